#include "solve/conflicts/list_run.hpp"

#include <algorithm>
#include <cmath>
#include <mutex>

#include "conflicts/elimination.hpp"
#include "conflicts/list_annealing.hpp"
#include "parallel/ranks/collectives.hpp"

namespace mewc {
namespace {

/// The workers meet this often, to agree whether to go on.
constexpr double kTurnSeconds = 0.1;
/// The ranks exchange their sets whenever the run has grown older by this factor.
constexpr double kExchangeGrowth = 1.25;
/// What a heuristic does if it has no limit.
constexpr std::uint64_t kDefaultSweeps = 1000;

class ListRun {
 public:
  ListRun(Run& run, const LinkModel& model, const Kernel& kernel, KernelState& state,
          std::size_t component)
      : run_(run),
        model_(model),
        state_(state),
        component_(component),
        first_(kernel.components()[component].first),
        slice_(first_ == 0 ? LinkGraph{} : kernel.graph().slice(first_, kernel.graph().size())),
        graph_(first_ == 0 ? kernel.graph() : slice_),
        proves_(run.options.algorithm == "exact"),
        budget_(run.options.iterations),
        walkers_(run.workers.size()) {
    if (!proves_ && !run.options.time_limit && !budget_) budget_ = kDefaultSweeps;
    if (proves_ && run.tuning.elimination && run.ranks.rank() == 0)
      elimination_.emplace(graph_, run.tuning);
  }

  StopReason search() {
    double exchange_due = kExchangeGrowth * seconds();
    double save_due = seconds() + run_.options.checkpoint_every;
    const std::uint64_t earlier_nodes = run_.ranks.sum(static_cast<std::int64_t>(state_.nodes()));
    while (true) {
      const double end = seconds() + kTurnSeconds;
      run_.pool->on_every_thread([&](unsigned thread) { take_turn(thread, end); });
      budget_ ? state_.publish() : state_.publish_if_due();
      state_.report();
      const std::uint64_t nodes = run_.ranks.sum(static_cast<std::int64_t>(state_.nodes()));
      bool is_proved =
          proves_ && model_.clique_bound(state_.bound()) <= run_.incumbent.best_weight();
      is_proved = is_proved || (elimination_ && elimination_->is_done());
      if (on_any_rank(run_.ranks, is_proved)) return StopReason::kFinished;
      const bool is_spent = budget_ && nodes - earlier_nodes >= *budget_;
      if (const auto stop =
              agreed_stop(run_, is_spent ? std::optional(StopReason::kIterations) : std::nullopt))
        return *stop;

      bool saves = run_.checkpoint && seconds() >= save_due;
      bool exchanges = run_.ranks.size() > 1 && (saves || seconds() >= exchange_due);
      broadcast_values(run_.ranks, saves, exchanges);
      if (exchanges) {
        state_.publish();
        run_.merge_incumbents();
        state_.adopt_incumbent();
        exchange_due = kExchangeGrowth * seconds();
      }
      if (saves) {
        state_.save(nodes);
        save_due = seconds() + run_.options.checkpoint_every;
      }
    }
  }

 private:
  struct Walker {
    std::optional<ListAnnealing> annealing;
    double sweeps = 0;
    double start = 0;
    /// If the round is to end by the clock.
    std::optional<double> end;
  };

  [[nodiscard]] double seconds() const { return run_.monitor.seconds(); }

  /// With a budget, a turn is one sweep, so that a run on one worker can be repeated.
  void take_turn(unsigned thread, double end) {
    Walker& walker = walkers_[thread];
    const double start = seconds();
    if (!walker.annealing) {
      const Random seeds(run_.options.seed, run_.earlier.counters.nodes);
      walker.annealing.emplace(graph_, run_.tuning,
                               Random(Random(seeds).next(), worker_number(run_.ranks, thread)));
      start_round(walker);
    }
    const std::uint64_t before = walker.annealing->sweeps();
    do {
      if (thread == 0 && elimination_ && elimination_->is_open() && eliminate()) break;
      anneal(thread);
    } while (!run_.stop_reason(run_.ranks.now()) &&
             (budget_ ? walker.annealing->sweeps() == before : seconds() < end));
    const std::uint64_t sweeps = walker.annealing->sweeps() - before;
    run_.logs[thread].count_nodes(Technique::kListAnnealing, sweeps);
    run_.workers[thread].nodes += sweeps;
    run_.workers[thread].busy_seconds += seconds() - start;
  }

  /// True once that has ended the search.
  bool eliminate() {
    const TechniqueLog::Scope scope(run_.logs[0], Technique::kElimination);
    for (std::size_t slice = 0; slice < run_.tuning.elimination_slices && elimination_->is_open();
         ++slice)
      elimination_->advance();
    if (!elimination_->is_done()) return false;
    const std::lock_guard lock(mutex_);
    state_.adopt(graph_, first_, elimination_->choice(), "elimination");
    state_.close_from(component_, graph_, "elimination");
    return true;
  }

  void anneal(unsigned thread) {
    const TechniqueLog::Scope scope(run_.logs[thread], Technique::kListAnnealing);
    Walker& walker = walkers_[thread];
    if (walker.annealing->advance(
            walker.end ? (seconds() - walker.start) / (*walker.end - walker.start) : 0))
      return;
    {
      const std::lock_guard lock(mutex_);
      state_.adopt(graph_, first_, walker.annealing->choice(), "list-annealing");
    }
    start_round(walker);
  }

  /// A round that is cut off is lost. So the last one that fits takes all the time that is left.
  void start_round(Walker& walker) {
    constexpr double kUsedTime = 0.97;
    const double growth = run_.tuning.list_growth;
    const double now = seconds();
    const double last = walker.sweeps > 0 ? now - walker.start : 0;
    const bool was_last = walker.end.has_value();
    walker.sweeps =
        walker.sweeps == 0 || was_last ? run_.tuning.list_sweeps : growth * walker.sweeps;
    walker.start = now;
    walker.end.reset();
    if (budget_) {
      const auto workers = static_cast<double>(walkers_.size() * run_.ranks.size());
      const double left = static_cast<double>(*budget_) / workers -
                          static_cast<double>(walker.annealing->sweeps()) - 1;
      if ((1 + growth) * walker.sweeps > left) walker.sweeps = std::max(left, 0.5);
    } else if (const double end = kUsedTime * run_.options.time_limit.value_or(INFINITY);
               !was_last && now < end && now + (1 + growth) * growth * last > end) {
      walker.end = end;
      walker.sweeps = INFINITY;
    }
    walker.annealing->start(walker.sweeps);
  }

  Run& run_;
  const LinkModel& model_;
  KernelState& state_;
  std::size_t component_;
  std::size_t first_;
  LinkGraph slice_;
  const LinkGraph& graph_;
  bool proves_;
  /// In sweeps of all workers.
  std::optional<std::uint64_t> budget_;
  std::vector<Walker> walkers_;
  std::optional<Elimination> elimination_;
  /// Guards the state during a turn.
  std::mutex mutex_;
};

}  // namespace

StopReason search_on_lists(Run& run, const LinkModel& model, const Kernel& kernel,
                           KernelState& state, std::size_t component) {
  return ListRun(run, model, kernel, state, component).search();
}

std::optional<StopReason> agreed_stop(Run& run, std::optional<StopReason> own) {
  if (const auto reason = run.stop_reason(run.ranks.now())) own = reason;
  if (!on_any_rank(run.ranks, own.has_value())) return std::nullopt;
  return std::ranges::max(gather_values(run.ranks, own));
}

}  // namespace mewc
