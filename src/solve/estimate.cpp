// An estimate starts the real search, with all its engines, for most of the time limit.
// That finds a good clique, shows how the relaxations fare, and ends an easy proof. All workers
// then time and probe what the colouring search has left open.
#include "mewc/estimate.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <string_view>
#include <utility>

#include "exact/core/tree_estimator.hpp"
#include "exact/relaxation_table.hpp"
#include "parallel/ranks/collectives.hpp"
#include "solve/node_timing.hpp"
#include "solve/proof.hpp"
#include "system/option_mention.hpp"

namespace mewc {

void wire_fields(auto& wire, Like<ProbeSums> auto& sums) {
  wire(sums.probes, sums.walks, sums.nodes, sums.squares, sums.timed_nodes, sums.seconds);
}

namespace {

constexpr double kTrialFraction = 0.85;
/// Of the time after that, for measuring what a node costs.
constexpr double kTimingFraction = 0.2;
constexpr double kLeastTimedNodes = 100;

// The factors by which figures were seen to be off; bench/estimates.py checks the intervals.

/// Between two runs of the colouring search, and between two parts of its tree in a node's cost.
constexpr double kRunSpread = 1.25;
constexpr double kNodeCostSpread = 1.5;
/// A trial that has seen less than one part in this many of the tree may have missed a hidden
/// clique, which shrinks the tree by about this factor.
constexpr double kUnseenParts = 200;
constexpr double kBetterCliqueSpread = 3;
/// Probes of trees up to this depth are nearly right on average.
constexpr double kShallowDepth = 50;
/// A relaxation's figures: once it has ended, by its pace, and by its branchings.
constexpr double kEndedSpread = 3;
constexpr double kPaceSpread = 4;
constexpr double kBranchingSpread = 10;

struct Range {
  double middle = 0;
  double low = 0;
  double high = 0;

  static Range around(double middle, double factor) {
    return {middle, middle / factor, middle * factor};
  }
  Range operator+(const Range& other) const {
    return {middle + other.middle, low + other.low, high + other.high};
  }
  Range operator*(const Range& other) const {
    return {middle * other.middle, low * other.low, high * other.high};
  }
};

struct Work {
  Range nodes;
  /// By the wall clock, summed over the workers.
  Range seconds;
  Bound search = Bound::kColouring;
};

/// Probes miss rare large subtrees, and then their spread looks small too. So the interval reaches
/// further up than down, and most of all while they are few or the tree is deep.
Range range_of(const ProbeSums& sums, std::size_t depth) {
  // Most of a sparse graph's nodes may lie just below the root, however large its cliques are.
  const double below = sums.nodes > 0 ? 1 - sums.timed_nodes / sums.nodes : 1;
  const double deep = std::max(1.0, below * static_cast<double>(depth) / kShallowDepth);
  const double error = sums.relative_error();
  return {
      sums.mean(), sums.mean() / kRunSpread / std::exp(1.7 * error),
      sums.mean() * kRunSpread * std::exp(3 * error) * (1 + 400 / (sums.walks + 10)) * deep * deep};
}

/// One worker's.
struct Findings {
  ProbeSums probes;
  NodeTiming timing;
};

void wire_fields(auto& wire, Like<Findings> auto& findings) {
  wire(findings.probes, findings.timing.nodes, findings.timing.seconds);
}

/// What a trial spent, by kind of work.
struct Spent {
  TechniqueReport colouring;
  TechniqueReport relaxations;
  double other_seconds = 0;
  /// The relaxation that took longest.
  std::pair<double, Bound> longest{0, Bound::kColouring};

  explicit Spent(const Result& result) {
    for (const auto& [name, nodes, seconds] : result.techniques) {
      if (nodes == 0) {
        const bool is_needed =
            name == "warm-start" || name == "reductions" || name == "elimination";
        other_seconds += is_needed ? seconds : 0;
        continue;
      }
      const auto table = relaxation_table();
      const auto entry = std::ranges::find(
          table, name, [](const RelaxationEntry& one) { return name_of(one.technique); });
      if (entry != table.end()) longest = std::max(longest, {seconds, entry->bound});
      TechniqueReport& kind = entry == table.end() ? colouring : relaxations;
      kind.nodes += nodes;
      kind.seconds += seconds;
    }
  }
  [[nodiscard]] double nodes() const {
    return static_cast<double>(colouring.nodes + relaxations.nodes);
  }
  [[nodiscard]] Bound busiest() const {
    return colouring.seconds >= longest.first ? Bound::kColouring : longest.second;
  }
  [[nodiscard]] double seconds() const {
    return colouring.seconds + relaxations.seconds + other_seconds;
  }
};

/// The estimate for one Run.
class Sizing {
 public:
  explicit Sizing(Run& run) : run_(run), time_limit_(run.options.time_limit.value()) {}

  Result run_trial() {
    const double now = seconds();
    run_.options.time_limit = now + kTrialFraction * (time_limit_ - now);
    // Nobody waits for a bound.
    run_.tuning.ladder = false;
    const double processor_start = thread_seconds();
    Result result = prove(run_, std::bind_front(&Sizing::probe, this));
    double wall_seconds = 1e-9;
    for (const TechniqueReport& technique : run_.logs.front().reports())
      wall_seconds += technique.seconds;
    processor_part_ = std::min(1.0, (thread_seconds() - processor_start) / wall_seconds);
    return result;
  }

  /// On rank 0. In processor seconds, since the machine may have had other work.
  std::optional<Work> work_after(const Result& trial) {
    const Spent spent(trial);
    const bool has_ended =
        trial.stopped_by == StopReason::kFinished || trial.stopped_by == StopReason::kTarget;
    const std::optional<Work> left =
        has_ended
            ? Work{{}, {}, spent.busiest()}
            : least_left(spent, trial.cliques.empty() ? 0 : trial.cliques.front().vertices.size());
    if (!left) return std::nullopt;
    const double spread = left->search == Bound::kColouring ? kRunSpread : kEndedSpread;
    return Work{left->nodes + Range::around(spent.nodes(), spread),
                (left->seconds + Range::around(spent.seconds(), spread * kNodeCostSpread)) *
                    Range::around(processor_part_, 1),
                left->search};
  }

 private:
  [[nodiscard]] double seconds() const { return run_.monitor.limited_seconds(run_.ranks.now()); }

  /// Collective.
  void probe(const SearchPlan& plan, TreeRun::Rest rest) {
    rest_ = std::move(rest);
    run_.options.time_limit = time_limit_;
    if (!rest_.is_open) return;
    broadcast_values(run_.ranks, rest_.colouring);
    if (rest_.colouring.empty()) return;
    std::vector<Findings> findings(run_.workers.size());
    const double timing_end = std::lerp(seconds(), time_limit_, kTimingFraction);
    run_.pool->on_every_thread([&](unsigned thread) {
      if (run_.stop_reason(run_.ranks.now())) return;
      const TechniqueLog::Scope scope(run_.logs[thread], Technique::kEstimator);
      TechniqueLog unreported;
      const Random random(run_.options.seed, worker_number(run_.ranks, thread));
      findings[thread].timing =
          time_nodes(plan, rest_.colouring, run_.incumbent.threshold(), random,
                     [&] { return seconds() >= timing_end || run_.stop_reason(run_.ranks.now()); });
      const auto estimator =
          plan.make_estimator(run_.incumbent, unreported, rest_.colouring, random);
      while (!run_.stop_reason(run_.ranks.now())) estimator->step();
      findings[thread].probes = estimator->sums();
    });
    for (const std::vector<Findings>& theirs : gather_values(run_.ranks, findings)) {
      for (const auto& [probes, timing] : theirs) {
        probes_.add(probes);
        timing_ = {timing_.nodes + timing.nodes, timing_.seconds + timing.seconds};
      }
    }
    // The search's own probes are better than none.
    const auto own = std::ranges::find(rest_.trees, kColouringTree, &TreeReport::tree);
    const double nodes = own != rest_.trees.end() && own->left ? own->left->nodes : 0;
    if (probes_.probes == 0 && nodes > 0 && nodes < 1e90) probes_ = {1, 1, nodes, nodes * nodes};
    run_.monitor.end_phase("probes");
  }

  [[nodiscard]] std::optional<Work> left_by_probes(const Spent& spent, std::size_t depth) const {
    if (spent.colouring.nodes == 0 || probes_.probes == 0) return std::nullopt;
    Range nodes = range_of(probes_, depth);
    if (nodes.middle > kUnseenParts * spent.nodes()) nodes.low /= kBetterCliqueSpread;
    const double typical =
        timing_.nodes >= kLeastTimedNodes
            ? timing_.seconds / timing_.nodes / processor_part_
            : spent.colouring.seconds / static_cast<double>(spent.colouring.nodes);
    return Work{nodes, nodes * Range::around(probes_.node_seconds(typical), kNodeCostSpread)};
  }

  /// That of the tree with the shortest measured forecast, which the scheduler would end with.
  std::optional<Work> least_left(const Spent& spent, std::size_t depth) {
    std::optional<Work> best = left_by_probes(spent, depth);
    const auto seconds_of_best = [&] { return best ? best->seconds.middle : INFINITY; };
    for (const auto& [tree, outlook, left] : rest_.trees) {
      // So long a forecast is a relaxation's way of having none.
      constexpr double kLongestForecast = 1e9;
      if (tree == kColouringTree || !outlook.is_measured || !left ||
          left->seconds > kLongestForecast ||
          run_.tuning.relaxation_margin * left->seconds >= seconds_of_best())
        continue;
      const double spread = left->is_reliable ? kPaceSpread : kBranchingSpread;
      best = {Range::around(left->nodes, spread), Range::around(left->seconds, spread),
              relaxation_of(tree)->bound};
    }
    const Policy policy(run_.tuning, 1, std::nullopt);
    for (const auto& [tree, outlook, left] : rest_.trees) {
      if (tree == kColouringTree || outlook.is_measured ||
          policy.belief(outlook) >= seconds_of_best())
        continue;
      run_.monitor.note(fmt::format(
          "the {} bound had too little time to be measured, and might be faster; " MEWC_OPTION(
              "time-limit {:.0f}") " would tell more",
          name_of(relaxation_of(tree)->technique),
          std::ceil(std::max(5 * time_limit_, 50 * outlook.root) / 10) * 10));
    }
    return best;
  }

  Run& run_;
  double time_limit_;
  TreeRun::Rest rest_;
  ProbeSums probes_;
  NodeTiming timing_;
  double processor_part_ = 1;
};

void fill_in(Estimate& estimate, const Work& work, bool is_whole) {
  estimate.nodes_needed = work.nodes.middle;
  estimate.nodes_needed_low = work.nodes.low;
  estimate.core_seconds = work.seconds.middle;
  estimate.core_seconds_low = work.seconds.low;
  estimate.search = work.search;
  if (!is_whole) return;
  estimate.nodes_needed_high = work.nodes.high;
  estimate.core_seconds_high = work.seconds.high;
}

}  // namespace

Estimate estimate(const Problem& problem, const Options& options, const Controls& controls) {
  // What only concerns the course of one run has no place here.
  Options plain = options;
  plain.iterations.reset();
  plain.known_optimum.clear();
  if (!plain.time_limit) plain.time_limit = controls.seconds_spent + kEstimateSeconds;
  const Purpose purpose = purpose_of(plain);

  Estimate estimate;
  const auto body = [&](Call& call, Result& result) {
    if (purpose.kind == RunKind::kHeuristic) {
      throw InputError(
          "a heuristic gives no proof, so there is nothing to estimate; leave out " MEWC_OPTION(
              "algorithm"));
    }
    call.options.checkpoint.clear();
    if (!options.time_limit) call.monitor.limit_processor_time();
    // With Options::disjoint there is a search for each clique.
    std::optional<Work> total;
    bool is_whole = true;
    bool has_sized_rest = false;
    const auto size_up = [&](Run& run) {
      Sizing sizing(run);
      Result trial = sizing.run_trial();
      const std::optional<Work> work = sizing.work_after(trial);
      if (work && total) {
        total = {total->nodes + work->nodes, total->seconds + work->seconds, total->search};
      } else if (work) {
        total = work;
      }
      is_whole = is_whole && work.has_value();
      has_sized_rest = trial.stopped_by != StopReason::kFinished;
      return trial;
    };
    answer(call, size_up, result);
    if (plain.disjoint > result.cliques.size() && result.stopped_by != StopReason::kFinished)
      is_whole = false;
    // Reductions may leave no search at all, or a component too large for one.
    const bool has_ended = result.stopped_by == StopReason::kFinished;
    if (!total && has_ended) total = Work{{}, Range::around(Spent(result).seconds(), kRunSpread)};
    if (!has_ended && !has_sized_rest && plain.disjoint == 0 && !plain.target) total.reset();
    if (total) fill_in(estimate, *total, is_whole);
    broadcast_values(call.ranks, estimate.nodes_needed, estimate.nodes_needed_low,
                     estimate.nodes_needed_high, estimate.core_seconds, estimate.core_seconds_low,
                     estimate.core_seconds_high, estimate.search);
  };
  estimate.trial = make_call(problem, plain, controls, purpose, body, CheckpointUse::kReadOnly);
  return estimate;
}

}  // namespace mewc
