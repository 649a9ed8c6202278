// mewc-check. It needs only the standard library:
//
//   c++ -std=c++20 -O2 -pthread *.cpp -o mewc-check
#include <filesystem>
#include <fstream>
#include <iostream>
#include <optional>
#include <thread>

#include "certificate.hpp"

namespace checker {
namespace {

constexpr const char* kUsage = R"(usage: mewc-check GRAPH CERTIFICATE [OPTION...]

Checks a certificate that `mewc-par --certificate` wrote. GRAPH is DIMACS text.

  --edge-weights RULE     file, unit or mod200, as in the solve
  --vertex-weights RULE   the same for the vertices
  --vertex-table FILE     the costs and groups for a budget and quotas, as in the solve
  --threads N             by default, one for each core
  --part I/N              check only the I-th of N parts, from 1

The exit status is 0 if it is accepted, 1 if it is rejected, and 2 for any other failure.
)";

Rule rule_named(std::string_view name) {
  if (name == "file") return Rule::kFile;
  if (name == "unit") return Rule::kUnit;
  require(name == "mod200", "the rules are file, unit and mod200");
  return Rule::kMod200;
}

void set_option(Settings& settings, std::optional<std::string>& table, std::string_view name,
                std::string_view value) try {
  if (name == "--vertex-table") {
    table = value;
  } else if (name == "--edge-weights") {
    settings.rules.edges = rule_named(value);
  } else if (name == "--vertex-weights") {
    settings.rules.vertices = rule_named(value);
  } else if (name == "--threads") {
    settings.threads = integer_of(value).within(1, 4096);
  } else {
    require(name == "--part", "there is no such option; see --help");
    const std::size_t slash = value.find('/');
    require(slash != std::string_view::npos, "write it as I/N");
    settings.part = integer_of(value.substr(0, slash)).within(0, INT32_MAX);
    settings.parts = integer_of(value.substr(slash + 1)).within(1, INT32_MAX);
  }
} catch (const Rejection& fault) {
  throw std::runtime_error(excerpt(name) + ": " + fault.what());
}

std::ifstream open_file(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  if (!file || std::filesystem::is_directory(path))
    throw std::runtime_error(path + " cannot be opened as a file");
  return file;
}

int run(const std::vector<std::string>& words) {
  Settings settings{{}, std::max(1U, std::thread::hardware_concurrency())};
  std::vector<std::string> paths;
  std::optional<std::string> table_path;
  for (std::size_t i = 0; i < words.size(); ++i) {
    const std::string& word = words[i];
    if (word == "--help" || word == "-h") return (std::cout << kUsage) ? 0 : 2;
    if (!word.starts_with("--")) {
      paths.push_back(word);
    } else if (const std::size_t equals = word.find('='); equals != std::string::npos) {
      set_option(settings, table_path, word.substr(0, equals), word.substr(equals + 1));
    } else {
      set_option(settings, table_path, word, ++i < words.size() ? words[i] : "");
    }
  }
  if (paths.size() != 2) throw std::runtime_error("name a graph and a certificate; see --help");
  std::ifstream graph = open_file(paths[0]);
  std::ifstream certificate = open_file(paths[1]);
  std::ifstream table;
  if (table_path) settings.table = &(table = open_file(*table_path));
  std::error_code is_pipe;
  const std::uintmax_t size = std::filesystem::file_size(paths[1], is_pipe);
  settings.on_progress = [&](std::size_t bytes) {
    std::cerr << "at byte " << bytes << (is_pipe ? "" : " of " + std::to_string(size)) << '\n';
  };
  std::cout << check(graph, certificate, settings) << "accepted";
  if (settings.parts > 1) {
    std::cout << "    part " << settings.part << " of " << settings.parts
              << "; the claim holds once all parts are accepted";
  }
  return (std::cout << '\n' << std::flush) ? 0 : 2;
}

}  // namespace
}  // namespace checker

int main(int count, char** arguments) try {
  return checker::run({arguments + 1, arguments + count});
} catch (const checker::Rejection& fault) {
  std::cout << "rejected    " << fault.what() << '\n';
  return 1;
} catch (const std::bad_alloc&) {
  std::cerr << "mewc-check: there is too little memory; use fewer threads\n";
  return 2;
} catch (const std::exception& error) {
  std::cerr << "mewc-check: " << error.what() << '\n';
  return 2;
}
