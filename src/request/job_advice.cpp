#include "request/job_advice.hpp"

#include <dlfcn.h>
#include <fmt/format.h>
#include <link.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "request/text.hpp"

namespace mewc {
namespace {

/// How well one kind of tree has used so many cores.
struct Scaling {
  std::string_view kind;
  double cores;
  double efficiency;

  /// By Amdahl's law up to the measured cores. More are only advised for proofs that give each far
  /// more work than was measured, so the efficiency is taken to fall no further.
  [[nodiscard]] double efficiency_on(double used) const {
    return 1 / (1 + (1 / efficiency - 1) * (std::min(used, cores) - 1) / (cores - 1));
  }
};

// From "Simulated efficiency" in docs/internals/parallel.md, which bench/scaling_simulated.py
// measures. Even and skewed trees share the even one's row.
constexpr Scaling kBroadTree{"a broad tree", 1024, 0.77};
constexpr Scaling kDeepTree{"a deep tree", 64, 0.87};
constexpr Scaling kCostlyNodes{"a tree of costly nodes", 64, 0.79};
constexpr Scaling kSparseNetwork{"a sparse network", 64, 0.4};

const Scaling& scaling_of(const Answer& answer) {
  constexpr std::size_t kDeepClique = 100;
  constexpr double kSparseDensity = 0.01;
  if (answer.estimate.search != Bound::kColouring) return kCostlyNodes;
  if (!answer.problem.lists_conflicts() && answer.problem.graph().density() < kSparseDensity)
    return kSparseNetwork;
  const std::vector<Clique>& found = answer.estimate.trial.cliques;
  return !found.empty() && found.front().vertices.size() >= kDeepClique ? kDeepTree : kBroadTree;
}

/// For the launch, and for the scripts' stop before the wall time.
constexpr double kSpareSeconds = 300;
constexpr double kHandySeconds = 4 * 3600;
/// Where the site's limit is not given. Sites seldom give more than the usual nodes at once, so
/// more are named only where nothing else would do.
constexpr unsigned kUsualNodes = 64;
constexpr unsigned kMostNodes = 1024;
/// The default of MEWC_MAX_RESTARTS.
constexpr double kMostJobs = 100;
constexpr double kOneMachineSeconds = 600;
/// A job is sized for the interval's high end, but for no more than this many times the estimate.
constexpr double kMostReserve = 5;

std::string shell_word(const std::string& word) {
  constexpr std::string_view kPlain =
      "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=.,:/@%";
  if (!word.empty() && word.find_first_not_of(kPlain) == std::string::npos) return word;
  std::string quoted = "'";
  for (const char c : word) quoted += c == '\'' ? "'\\''" : std::string(1, c);
  return quoted + "'";
}

/// The graph and the options, less those that concern this run or this machine.
std::string solver_words(const Request& request, bool keeps_checkpoint) {
  constexpr std::array kDropped{"time-limit", "threads",    "pin",          "simd",    "json",
                                "quiet",      "verbose",    "output",       "trace",   "runs",
                                "iterations", "node-cores", "checkpoint",   "include", "exclude",
                                "check",      "max-nodes",  "max-wall-time"};
  const std::string& graph = request.operands.front();
  std::string words =
      graph == "-" ? "GRAPH" : shell_word((graph.starts_with('-') ? "./" : "") + graph);
  const auto add = [&](const std::string& name, const std::optional<std::string>& value) {
    words += " " + spelt_as_flag({name, value.value_or("")});
  };
  for (const auto& [name, value] : request.given) {
    if (std::ranges::count(kDropped, name) == 0) add(name, value);
  }
  for (const std::string& list : request.include) add("include", list);
  for (const std::string& list : request.exclude) add("exclude", list);
  if (keeps_checkpoint) add("checkpoint", request.options.checkpoint.string());
  return words;
}

/// Rounded up to five minutes, or to whole hours from two on, but not past the limit.
std::string wall_time(double seconds, double limit) {
  const double step = seconds > 7200 ? 60 : 5;
  const auto minutes =
      static_cast<long>(std::min(step * std::ceil(seconds / 60 / step), limit / 60));
  return fmt::format("{}:{:02}:00", minutes / 60, minutes % 60);
}

/// The job scripts that came with the program or the Python module that holds this code, as a path
/// from the current folder. They find the program from where they are.
std::filesystem::path jobs_folder() {
  namespace fs = std::filesystem;
  Dl_info symbol{};
  link_map* object = nullptr;
  dladdr1(&kBroadTree, &symbol, reinterpret_cast<void**>(&object), RTLD_DL_LINKMAP);
  // The program itself has no name there.
  const bool is_library = object != nullptr && *object->l_name != '\0';
  std::error_code error;
  const fs::path home =
      fs::canonical(is_library ? object->l_name : "/proc/self/exe", error).parent_path();
  for (const fs::path& folder : {home / "jobs", home.parent_path() / "share/mewc-par/jobs"}) {
    if (!fs::exists(folder / "solve.sbatch", error)) continue;
    const fs::path relative = fs::relative(folder, error);
    const bool is_below = !relative.empty() && !relative.native().starts_with('.') &&
                          !relative.native().starts_with('-');
    return is_below ? relative : folder;
  }
  return "jobs";
}

}  // namespace

std::string spelt_as_flag(const Setting& setting) {
  const std::string flag = fmt::format("--{}", setting.option);
  return setting.value.empty() ? flag : flag + " " + shell_word(std::string(setting.value));
}

JobAdvice advise(const Request& request, const Answer& answer, double setup_seconds) {
  const Estimate& estimate = answer.estimate;
  const auto has_annealed = [](const TechniqueReport& technique) {
    return technique.name == "list-annealing" && technique.nodes > 0;
  };
  if (!estimate.core_seconds && std::ranges::any_of(estimate.trial.techniques, has_annealed)) {
    return {std::nullopt,
            "What the reductions leave is too large for a proof. A run still finds a "
            "good set and a bound, so give it the time that you can spare."};
  }
  if (!estimate.core_seconds) {
    return {std::nullopt, "There was too little time for an estimate. Give a longer time limit."};
  }
  const double likely = *estimate.core_seconds;
  const double high = estimate.core_seconds_high.value_or(INFINITY);
  const double planned = std::min(high, kMostReserve * likely);
  const Scaling& scaling = scaling_of(answer);
  const auto efficiency_on = [&](unsigned nodes) {
    return scaling.efficiency_on(static_cast<double>(nodes) * request.node_cores);
  };
  const auto seconds_on = [&](unsigned nodes, double core_seconds) {
    return core_seconds / (efficiency_on(nodes) * nodes * request.node_cores);
  };
  const double longest = request.max_wall_seconds;
  const double overhead = 2 * setup_seconds + kSpareSeconds;
  if (overhead >= longest) {
    return {std::nullopt, "The longest job leaves no time to search after reading the graph."};
  }
  const auto needs_too_many_jobs = [&](unsigned nodes, double core_seconds) {
    return seconds_on(nodes, core_seconds) > kMostJobs * (longest - overhead);
  };
  const unsigned most_nodes = request.max_nodes.value_or(kMostNodes);
  if (needs_too_many_jobs(most_nodes, likely)) {
    const bool is_in_doubt =
        !needs_too_many_jobs(most_nodes, estimate.core_seconds_low.value_or(0));
    const bool is_limited = request.max_nodes || longest != Request{}.max_wall_seconds;
    return {std::nullopt,
            fmt::format("{} would finish this proof{}: {} of {} would need about {}. A run with a "
                        "time limit still gives a good clique and a bound.",
                        is_limited ? "Not even a hundred jobs within your limits" : "No cluster",
                        is_in_doubt ? ", unless the low end is right" : "",
                        counted(most_nodes, "node", "nodes"),
                        counted(request.node_cores, "core", "cores"),
                        rough_time(seconds_on(most_nodes, likely)))};
  }

  const auto wants_more = [&](unsigned nodes) {
    if (nodes >= request.max_nodes.value_or(kUsualNodes))
      return needs_too_many_jobs(nodes, planned);
    return seconds_on(nodes, planned) > std::min(kHandySeconds, longest - overhead);
  };
  unsigned nodes = 1;
  while (nodes < most_nodes && wants_more(nodes)) nodes = std::min(2 * nodes, most_nodes);
  const double wall = std::min(seconds_on(nodes, planned) + overhead, longest);
  const bool may_outlast = seconds_on(nodes, high) + kSpareSeconds / 2 > wall;

  // requeue.sbatch keeps a checkpoint of its own, under this name.
  const std::filesystem::path& checkpoint = request.options.checkpoint;
  const bool is_a_jobs = checkpoint.filename() == "checkpoint";
  const bool requeues = is_a_jobs || (may_outlast && checkpoint.empty());
  const std::string folder = checkpoint.has_parent_path() ? checkpoint.parent_path().string() : ".";
  const std::filesystem::path script =
      jobs_folder() / (requeues ? "requeue.sbatch" : "solve.sbatch");
  const std::string sbatch = fmt::format(
      "{}sbatch --nodes={} --time={} {} {}",
      is_a_jobs ? "MEWC_OUT=" + shell_word(folder) + " " : "", nodes, wall_time(wall, longest),
      shell_word(script.string()), solver_words(request, !checkpoint.empty() && !is_a_jobs));

  std::string text = high < kOneMachineSeconds ? "This proof needs no cluster. " : "";
  text +=
      fmt::format("On {} of {} it would take about {}, at the {:.0f}% efficiency expected of {}.",
                  counted(nodes, "node", "nodes"), counted(request.node_cores, "core", "cores"),
                  rough_time(seconds_on(nodes, likely) + setup_seconds), 100 * efficiency_on(nodes),
                  scaling.kind);
  if (may_outlast) {
    text += requeues ? " The job requeues itself until it is done."
                     : " Submit the job again until it is done.";
  }
  const bool needs_objects =
      request.graph || !request.named.include.empty() || !request.named.exclude.empty();
  return {needs_objects ? std::nullopt : std::optional(sbatch), text};
}

}  // namespace mewc
