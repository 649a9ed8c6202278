// What a user asks for, with its options set by name. The program and the Python package both fill
// a Request, and hand it to answer().
#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "mewc/io.hpp"
#include "mewc/options.hpp"
#include "mewc/problem.hpp"

namespace mewc {

/// One bit each, so that an option can name the commands that take it.
enum Command : unsigned {
  kSolve = 1U << 0,
  kEnumerate = 1U << 1,
  kVerify = 1U << 2,
  kInfo = 1U << 3,
  kConvert = 1U << 4,
  kGenerate = 1U << 5,
  kHelp = 1U << 6,
  kEstimate = 1U << 7,
};

/// Those that run on all ranks.
inline constexpr unsigned kSearches = kSolve | kEstimate | kEnumerate;

/// Vertices as VertexLabels::text calls them.
struct NamedVertices {
  std::vector<std::string> include;
  std::vector<std::string> exclude;
  std::vector<std::string> initial;
};

struct Request {
  Command command = kSolve;
  /// The first is the graph's file, or a name for `graph`.
  std::vector<std::string> operands;
  /// In place of the file, on every rank.
  std::optional<GraphFile> graph;

  /// Sets an option of the table that `command` takes; a flag has no value. Throws InputError.
  void set(const std::string& option, const std::string& value = "");
  /// Throws InputError for options that do not go together.
  void check() const;

  /// Every option that was set, as it was written. A flag has no value.
  std::map<std::string, std::optional<std::string>> given;

  ReadOptions read;
  Objective objective;
  /// Its `parameters` also hold those of `generate`.
  Options options;

  /// Weights stay text until the graph has fixed their scale.
  std::optional<std::string> target;
  std::optional<std::string> min_weight;
  std::optional<std::size_t> runs;
  /// For the job that `estimate` suggests.
  unsigned node_cores = 32;
  std::optional<unsigned> max_nodes;
  double max_wall_seconds = 24 * 3600;
  bool count = false;
  bool by_size = false;
  bool all = false;
  std::optional<std::uint64_t> limit;

  /// Vertices stay text until the graph is read: a list, or "@FILE", for each time it is given.
  std::vector<std::string> include;
  std::vector<std::string> exclude;
  /// Beside those lists, and in place of the file `initial`.
  NamedVertices named;
  std::filesystem::path vertex_table;
  /// In place of that table, for a `graph`.
  VertexColumns vertex_columns;
  bool one_per_group = false;
  std::optional<std::string> budget;
  std::vector<Quota> quotas;

  std::filesystem::path initial;
  std::filesystem::path known_optimum;
  std::filesystem::path output;
  std::filesystem::path trace;
  std::filesystem::path highlight;
  std::filesystem::path planted;
  std::string output_format;

  bool json = false;
  bool quiet = false;
  bool verbose = false;
  bool help = false;
  bool version = false;

  [[nodiscard]] bool has(const std::string& option) const { return given.contains(option); }
  /// Whether the result is a list of cliques.
  [[nodiscard]] bool wants_several() const {
    return has("top") || has("all-optimal") || has("disjoint");
  }
};

struct OptionSpec {
  std::string name;
  /// What the help calls its value; empty for a flag.
  std::string_view value;
  std::string help;
  /// The commands that take it.
  unsigned commands = 0;
  /// Null for a parameter of a method or a generator, which goes to Options::parameters.
  void (*apply)(Request&, const std::string& value) = nullptr;
  /// The values that it allows, if they can be listed.
  std::vector<std::string> choices{};
  char letter = 0;
};

struct OptionGroup {
  std::string title;
  std::vector<OptionSpec> options;
};

std::vector<OptionGroup> option_table();
/// A group for each method, and for each kind of graph, whose title is "name: summary".
std::vector<OptionGroup> method_options();
std::vector<OptionGroup> generator_options();
/// The options of all three tables. A name may come more than once, for different commands.
const std::vector<OptionSpec>& all_options();
/// Null if the command takes no option of that name.
const OptionSpec* find_option(std::string_view name, unsigned commands);

}  // namespace mewc
