// Every option, declared once. The parsers of both front ends, the help, the man page and the
// completion are all made from these tables.
#include "mewc/request.hpp"

#include <fmt/format.h>

#include "mewc/estimate.hpp"
#include "mewc/generate.hpp"
#include "mewc/integer_program.hpp"
#include "mewc/solve.hpp"
#include "request/job_advice.hpp"
#include "request/values.hpp"

namespace mewc {
namespace {

constexpr unsigned kProofs = kSolve | kEstimate;
constexpr unsigned kReaders = kSearches | kVerify | kInfo | kConvert;
constexpr unsigned kGraphCommands = kReaders | kGenerate;
constexpr unsigned kReporters = kSearches | kVerify | kInfo;
constexpr unsigned kSized = kSearches | kVerify | kConvert;

using Text = const std::string&;

std::vector<std::string> format_names(bool FormatInfo::*able) {
  std::vector<std::string> names;
  for (const FormatInfo& format : formats()) {
    if (format.*able) names.push_back(format.name);
  }
  return names;
}

std::vector<std::string> output_format_names() {
  std::vector<std::string> names = format_names(&FormatInfo::writable);
  names.emplace_back(kIntegerProgramFormat);
  return names;
}

std::vector<std::string> algorithm_names() {
  std::vector<std::string> names;
  for (const AlgorithmInfo& method : algorithms()) names.push_back(method.name);
  return names;
}

// clang-format off
OptionGroup problem_options() {
  return {"The problem", {
    {"edge-weights", "RULE", "mod200 is ((i+j) mod 200)+1", kGraphCommands,
     [](Request& r, Text v) { r.objective.edge_weights = kWeightRules.value_of(v); },
     kWeightRules.all()},
    {"vertex-weights", "RULE", "mod200 is (i mod 200)+1; a matrix has them on its diagonal", kGraphCommands,
     [](Request& r, Text v) { r.objective.vertex_weights = kWeightRules.value_of(v); },
     kWeightRules.all()},
    {"size", "K", "exactly K vertices", kSized,
     [](Request& r, Text v) { r.objective.min_size = r.objective.max_size = parse_count(v, 1); }},
    {"min-size", "K", "at least K vertices", kSized,
     [](Request& r, Text v) { r.objective.min_size = parse_count(v, 1); }},
    {"max-size", "K", "at most K vertices", kSized,
     [](Request& r, Text v) { r.objective.max_size = parse_count(v, 1); }},
    {"min-weight", "W", "only the cliques that weigh at least W", kEnumerate,
     [](Request& r, Text v) { r.min_weight = checked_decimal(v); }},
    {"top", "K", "the K heaviest cliques", kProofs,
     [](Request& r, Text v) { r.options.top = parse_count(v, 1); }},
    {"all-optimal", "", "every clique of the best weight", kProofs,
     [](Request& r, Text) { r.options.all_optimal = true; }},
    {"disjoint", "K|all", "the heaviest clique, then that of the rest, and so on", kProofs,
     [](Request& r, Text v) { r.options.disjoint = parse_count_or_all(v); }},
    {"minimize", "", "the lightest clique", kReaders & ~kEnumerate,
     [](Request& r, Text) { r.objective.minimize = true; }},
    {"all", "", "every clique, not only the maximal ones", kEnumerate,
     [](Request& r, Text) { r.all = true; }},
    {"limit", "N", "stop after N cliques", kEnumerate,
     [](Request& r, Text v) { r.limit = parse_count(v, 1); }},
    {"complement", "", "work on the complement graph: independent sets", kGraphCommands,
     [](Request& r, Text) { r.objective.complement = true; }},
  }};
}

OptionGroup selection_options() {
  return {"Edges and vertices", {
    {"min-edge-weight", "X", "keep only the edges of at least X in the file", kReaders,
     [](Request& r, Text v) { r.objective.min_edge_weight = checked_decimal(v); }},
    {"max-edge-weight", "X", "keep only those of at most X", kReaders,
     [](Request& r, Text v) { r.objective.max_edge_weight = checked_decimal(v); }},
    {"absolute", "", "first take the magnitudes of the edge weights", kReaders,
     [](Request& r, Text) { r.objective.absolute = true; }},
    {"vertex-table", "FILE", "vertices with columns for weight, group or cost", kReaders,
     [](Request& r, Text v) { r.vertex_table = v; }},
    {"one-per-group", "", "at most one vertex of each group", kReaders,
     [](Request& r, Text) { r.one_per_group = true; }},
    {"quota", "GROUP=MIN:MAX", "how many come from that group; may be repeated", kSized,
     [](Request& r, Text v) { add_quotas(v, r.quotas); }},
    {"budget", "B", "the vertices' costs add up to at most B", kSized,
     [](Request& r, Text v) { r.budget = checked_decimal(v); }},
    {"include", "A,B", "vertices that the clique must hold; or @FILE", kReaders,
     [](Request& r, Text v) { r.include.push_back(v); }},
    {"exclude", "A,B", "vertices that it must not hold; or @FILE", kReaders,
     [](Request& r, Text v) { r.exclude.push_back(v); }},
  }};
}

OptionGroup reading_options() {
  return {"Reading", {
    {"format", "NAME", "detected by default", kReaders,
     [](Request& r, Text v) { r.read.format = v; }, format_names(&FormatInfo::readable)},
    {"metric", "NAME", "for a table of points", kReaders,
     [](Request& r, Text v) { r.read.metric = kMetrics.value_of(v); }, kMetrics.all()},
    {"duplicates", "RULE", "for an edge with two weights", kReaders,
     [](Request& r, Text v) { r.read.duplicates = kDuplicates.value_of(v); }, kDuplicates.all()},
    {"columns", "A,B[,W]", "an edge's ends and weight, or a point's coordinates", kReaders,
     [](Request& r, Text v) { r.read.columns = parse_list(v); }},
    {"weight-attribute", "NAME", "the edges' attribute that is their weight, or none", kReaders,
     [](Request& r, Text v) { r.read.weight_attribute = v; }},
    {"vertex-attribute", "NAME", "the same for the vertices, also in a vertex table", kReaders,
     [](Request& r, Text v) { r.read.vertex_attribute = v; }},
    {"header", "WORD", "whether the first row holds headings", kReaders,
     [](Request& r, Text v) { r.read.header = v == "yes"; }, {"yes", "no"}},
    {"delimiter", "CHAR", "between cells: a character, tab or space", kReaders,
     [](Request& r, Text v) { r.read.delimiter = parse_character(v); }},
    {"decimal-mark", "WORD", "the other may group thousands", kReaders,
     [](Request& r, Text v) { r.read.decimal_mark = v == "point" ? '.' : ','; },
     {"point", "comma"}},
    {"encoding", "NAME", "as iconv calls it; UTF-8 by default", kReaders,
     [](Request& r, Text v) { r.read.encoding = v; }},
    {"member", "NAME", "the file to read from an archive of several", kReaders,
     [](Request& r, Text v) { r.read.member = v; }},
    {"zero-is-edge", "", "a 0 in a square matrix is an edge, not a gap", kReaders,
     [](Request& r, Text) { r.read.zero_is_edge = true; }},
    {"no-edge", "VALUE", "a weight that means no edge, such as 0, -1 or inf", kReaders,
     [](Request& r, Text v) { r.read.no_edge = v; }},
    {"missing-weight", "W", "for an edge that has none, where others have", kReaders,
     [](Request& r, Text v) { r.read.missing_weight = checked_decimal(v); }},
    {"relation", "NAME|all", "which relation of a Pajek or SIF file to read", kReaders,
     [](Request& r, Text v) { r.read.relation = v; }},
    {"ignore-counts", "", "read a file with fewer edges than its header declares", kReaders,
     [](Request& r, Text) { r.read.ignore_counts = true; }},
  }};
}

OptionGroup search_options() {
  const auto set_limit = [](Request& r, Text v) { r.options.time_limit = parse_seconds(v); };
  const auto set_checkpoint = [](Request& r, Text v) { r.options.checkpoint = v; };
  return {"The search", {
    {"algorithm", "NAME", "exact by default", kProofs,
     [](Request& r, Text v) { r.options.algorithm = v; }, algorithm_names(), 'a'},
    {"time-limit", "TIME", "wall time: seconds, or 90s, 5m, 2h", kSolve | kEnumerate, set_limit, {}, 't'},
    {"time-limit", "TIME", fmt::format("for the estimate; {}s after reading by default", kEstimateSeconds),
     kEstimate, set_limit, {}, 't'},
    {"target", "W", "stop at a clique that weighs at least W", kProofs,
     [](Request& r, Text v) { r.target = checked_decimal(v); }},
    {"iterations", "N", "a budget that does not depend on the clock", kSolve,
     [](Request& r, Text v) { r.options.iterations = parse_count(v, 1); }},
    {"runs", "N", "repeat with N seeds in a row, and give statistics", kSolve,
     [](Request& r, Text v) { r.runs = parse_count(v, 1); }},
    {"seed", "N", "for random choices; 1 by default", kProofs | kGenerate,
     [](Request& r, Text v) { r.options.seed = parse_count(v, 0); }},
    {"initial", "FILE", "start from this solution", kProofs,
     [](Request& r, Text v) { r.initial = v; }},
    {"no-warm-start", "", "run the exact search without help from heuristics", kProofs,
     [](Request& r, Text) { r.options.warm_start = false; }},
    {"bound", "NAME", "what the exact search prunes with", kProofs,
     [](Request& r, Text v) { r.options.bound = kBounds.value_of(v); }, kBounds.all()},
    {"tune", "NAME=VALUE", "change a number that `help tuning` lists", kSearches,
     [](Request& r, Text v) { add_settings(v, r.options.tuning); }},
    {"check", "FILE", "fail at the first step that cuts this optimum off", kSolve,
     [](Request& r, Text v) { r.known_optimum = v; }},
    {"certificate", "FILE", "write a proof there that mewc-check can check", kSolve,
     [](Request& r, Text v) { r.options.certificate = v; }},
    {"checkpoint", "FILE", "save the search there; resume if it exists", kSolve | kEnumerate,
     set_checkpoint},
    {"checkpoint", "FILE", "estimate what it has left; it is only read", kEstimate, set_checkpoint},
    {"checkpoint-every", "TIME", fmt::format("{}s by default", Options{}.checkpoint_every),
     kSolve | kEnumerate,
     [](Request& r, Text v) { r.options.checkpoint_every = parse_seconds(v); }},
  }};
}

OptionGroup machine_options() {
  return {"The machine", {
    {"threads", "N", "for each rank; by default its part of the cores", kSearches,
     [](Request& r, Text v) { r.options.threads = parse_count(v, 1, kMostThreads); }},
    {"backend", "NAME", "what runs the threads", kSearches,
     [](Request& r, Text v) { r.options.backend = kBackends.value_of(v); }, kBackends.all()},
    {"pin", "HOW", "whether threads are pinned to cores", kSearches,
     [](Request& r, Text v) { r.options.pinning = kPinnings.value_of(v); }, kPinnings.all()},
    {"simd", "SET", "vector instructions", kSearches,
     [](Request& r, Text v) { r.options.simd = kSimds.value_of(v); }, kSimds.all()},
    {"node-cores", "N", fmt::format("of a node in the sbatch line; {} by default", Request{}.node_cores),
     kEstimate, [](Request& r, Text v) { r.node_cores = parse_count(v, 1, kMostThreads); }},
    {"max-nodes", "N", "the most that your site gives a job", kEstimate,
     [](Request& r, Text v) { r.max_nodes = parse_count(v, 1, 1'000'000); }},
    {"max-wall-time", "TIME", "the longest job that it allows; a day by default", kEstimate,
     [](Request& r, Text v) { r.max_wall_seconds = parse_wall_time(v, kShortestJobSeconds); }},
    {"eager-stealing", "", "split subtrees at every chance, for tests", kSearches,
     [](Request& r, Text) { r.options.tuning["eager-stealing"] = "1"; }},
  }};
}

OptionGroup output_options() {
  const auto set_format = [](Request& r, Text v) { r.output_format = v; };
  return {"Output", {
    {"count", "", "print only the number of cliques", kEnumerate,
     [](Request& r, Text) { r.count = true; }},
    {"by-size", "", "print the count for each size of clique", kEnumerate,
     [](Request& r, Text) { r.by_size = true; }},
    {"json", "", "print the result as JSON", kReporters, [](Request& r, Text) { r.json = true; }},
    {"output", "FILE", "the solution file, rewritten at each improvement", kSolve,
     [](Request& r, Text v) { r.output = v; }, {}, 'o'},
    {"output", "FILE", "write the list there; kills and resumes repeat no line", kEnumerate,
     [](Request& r, Text v) { r.output = v; }, {}, 'o'},
    {"output", "FILE", "the same as OUT; standard output by default", kGenerate,
     [](Request& r, Text v) { r.operands.push_back(v); }, {}, 'o'},
    {"trace", "FILE", "a CSV of the clique and the bound over time", kSolve,
     [](Request& r, Text v) { r.trace = v; }},
    {"output-format", "NAME", "by default from OUT's extension", kConvert, set_format,
     output_format_names()},
    {"format", "NAME", "by default from OUT's extension", kGenerate, set_format,
     format_names(&FormatInfo::writable)},
    {"highlight", "FILE", "the solution to mark in Graphviz or GraphML", kConvert,
     [](Request& r, Text v) { r.highlight = v; }},
    {"planted", "FILE", "write the hidden clique there, as a solution", kGenerate,
     [](Request& r, Text v) { r.planted = v; }},
    {"quiet", "", "no progress and no notes", kGraphCommands,
     [](Request& r, Text) { r.quiet = true; }, {}, 'q'},
    {"verbose", "", "also tables of the threads and the phases", kSearches,
     [](Request& r, Text) { r.verbose = true; }, {}, 'v'},
    {"version", "", "print the version", kGraphCommands | kHelp,
     [](Request& r, Text) { r.version = true; }},
    {"help", "", "print this help", kGraphCommands | kHelp,
     [](Request& r, Text) { r.help = true; }, {}, 'h'},
  }};
}

/// So that a command line of `solve` can be estimated as it stands.
OptionGroup unused_options() {
  const auto ignore = [](Request&, Text) {};
  return {"Options of solve that do not change the estimate", {
    {"checkpoint-every", "TIME", "passed on to the sbatch line", kEstimate, ignore},
    {"certificate", "FILE", "passed on to the sbatch line", kEstimate, ignore},
    {"check", "FILE", "ignored", kEstimate, ignore},
    {"iterations", "N", "ignored", kEstimate, ignore},
    {"runs", "N", "ignored", kEstimate, ignore},
    {"output", "FILE", "ignored; no file is written", kEstimate, ignore, {}, 'o'},
    {"trace", "FILE", "ignored", kEstimate, ignore},
  }};
}
// clang-format on

template <class Info>
std::vector<OptionGroup> parameter_groups(const std::vector<Info>& owners, unsigned commands) {
  std::vector<OptionGroup> groups;
  for (const Info& owner : owners) {
    groups.push_back({owner.name + ": " + owner.summary, {}});
    for (const ParameterInfo& parameter : owner.parameters) {
      const char* const number = parameter.whole_number ? "N" : "X";
      groups.back().options.push_back({parameter.name, parameter.choices.empty() ? number : "NAME",
                                       parameter.help + " [" + parameter.default_value + "]",
                                       commands, nullptr, parameter.choices});
    }
  }
  return groups;
}

}  // namespace

std::vector<OptionGroup> option_table() {
  return {problem_options(), selection_options(), reading_options(), search_options(),
          machine_options(), output_options(),    unused_options()};
}

std::vector<OptionGroup> method_options() { return parameter_groups(algorithms(), kProofs); }

std::vector<OptionGroup> generator_options() { return parameter_groups(generators(), kGenerate); }

const std::vector<OptionSpec>& all_options() {
  // Making the tables takes longer than solving a small graph.
  static const std::vector<OptionSpec> options = [] {
    std::vector<OptionSpec> all;
    for (const auto table : {option_table, method_options, generator_options}) {
      for (OptionGroup& group : table()) {
        for (OptionSpec& option : group.options) all.push_back(std::move(option));
      }
    }
    return all;
  }();
  return options;
}

const OptionSpec* find_option(std::string_view name, unsigned commands) {
  for (const OptionSpec& option : all_options()) {
    if (option.name == name && (option.commands & commands) != 0) return &option;
  }
  return nullptr;
}

}  // namespace mewc
