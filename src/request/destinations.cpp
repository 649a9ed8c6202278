#include "request/destinations.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>

#include "io/atomic_file.hpp"
#include "system/option_mention.hpp"

namespace mewc {
namespace {

namespace fs = std::filesystem;

bool same_file(const fs::path& one, const fs::path& other) {
  if (other.empty() || other == "-") return false;
  if (is_stream(one) && is_stream(other)) return false;
  std::error_code ignored;
  if (fs::exists(one, ignored)) {
    return fs::is_regular_file(one, ignored) && fs::equivalent(one, other, ignored);
  }
  return fs::absolute(one).lexically_normal() == fs::absolute(other).lexically_normal();
}

void check_writable(const fs::path& path) {
  std::error_code ignored;
  if (fs::is_directory(path, ignored)) {
    throw InputError(fmt::format("{}: is a folder; name a file", path.string()));
  }
  const fs::path holder = fs::exists(path, ignored) ? path : fs::absolute(path).parent_path() / ".";
  if (is_stream(path) ? !can_write_stream(path) : access(holder.c_str(), W_OK) != 0) {
    throw InputError(fmt::format("{}: cannot be written: {}; choose another place", path.string(),
                                 std::strerror(errno)));
  }
}

}  // namespace

void check_destinations(const Request& request) {
  if (request.command == kEstimate) return;
  using Role = std::pair<std::string_view, fs::path>;
  const Role initial{MEWC_OPTION("initial"), request.initial};
  const Role checkpoint{MEWC_OPTION("checkpoint"), request.options.checkpoint};
  const Role output{MEWC_OPTION("output"), request.output};
  std::vector<Role> inputs{{"the graph", request.operands.front()},
                           {MEWC_OPTION("vertex-table"), request.vertex_table}};
  for (const auto* lists : {&request.include, &request.exclude}) {
    for (const std::string& list : *lists) {
      if (list.starts_with('@')) inputs.emplace_back("a list of vertices", list.substr(1));
    }
  }
  const auto check = [&](const Role& written, std::vector<Role> others) {
    const auto& [option, path] = written;
    if (path.empty()) return;
    if (path == "-") throw InputError(fmt::format("{} cannot be '-'; name a file", option));
    check_writable(path);
    others.insert(others.end(), inputs.begin(), inputs.end());
    for (const Role& other : others) {
      if (!same_file(path, other.second)) continue;
      throw InputError(fmt::format("{}: {} would overwrite {}; choose another name", path.string(),
                                   option, other.first));
    }
  };
  check(checkpoint, {initial});
  // The output may replace the initial clique: that is how a solution is improved in place.
  check(output, {checkpoint});
  const Role trace{MEWC_OPTION("trace"), request.trace};
  check(trace, {initial, checkpoint, output});
  const Role steps{"the steps beside the checkpoint",
                   checkpoint.second.empty() ? "" : checkpoint.second.string() + ".steps"};
  check({MEWC_OPTION("certificate"), request.options.certificate},
        {initial, checkpoint, steps, output, trace});
}

}  // namespace mewc
