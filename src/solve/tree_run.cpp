#include "solve/tree_run.hpp"

#include <algorithm>
#include <utility>

#include "parallel/stealing/parallel_search.hpp"
#include "solve/portfolio_time.hpp"

namespace mewc {
namespace {

struct Standing {
  Tally tally;
  std::optional<StopReason> stop_reason;
};

void wire_fields(auto& wire, Like<Standing> auto& standing) {
  wire(standing.tally, standing.stop_reason);
}

}  // namespace

TreeRun::TreeRun(Run& run, SearchGoal goal, PrimalHeuristics* helpers)
    : run_(run),
      plan_(run.problem, goal, run.simd),
      bron_kerbosch_(goal.bron_kerbosch),
      helpers_(helpers),
      portfolios_(run.workers.size()) {}

Pace TreeRun::pace() const {
  Pace pace{.oversubscribed = run_.placement.oversubscribed};
  if (const auto budget = run_.options.iterations) {
    pace.fixed_effort = std::clamp<std::uint64_t>(*budget / 16, 1, TreeSearch::kUsualEffort);
  }
  if (run_.options.eager_stealing) pace.fixed_effort = 1;
  return pace;
}

TreeRun::Outcome TreeRun::search(CliqueRoute& route) {
  start_seconds_ = run_.monitor.seconds();
  ParallelSearch parallel(run_.ranks, *run_.pool, run_.placement.localities, *this, route, pace());
  if (run_.resumed) {
    parallel.add(std::exchange(run_.earlier.open, {}));
  } else {
    root_threshold_ = route.sink(0).threshold();
    if (run_.ranks.rank() == 0) parallel.add({plan_.root(*root_threshold_)});
  }

  while (true) {
    if (run_.checkpoint) checkpoint_due_ = run_.ranks.now() + run_.options.checkpoint_every;
    parallel.run_until_pause();
    run_.monitor.end_phase("search");
    const Tally mine = parallel.settle();
    run_.merge_incumbents();
    const Outcome outcome = agree(mine);
    if (!run_.options.checkpoint.empty()) {
      run_.save(outcome.tally.counters, parallel.collect_open_subtrees());
      run_.monitor.end_phase("checkpoint");
    }
    if (!outcome.tally.busy || outcome.stopped_by != StopReason::kFinished) {
      parallel.report(run_.workers);
      return outcome;
    }
  }
}

TreeRun::Outcome TreeRun::agree(const Tally& mine) {
  Standing own{mine, run_.stop_reason(run_.ranks.now())};
  if (!own.stop_reason && out_of_nodes_) own.stop_reason = StopReason::kIterations;
  Outcome outcome;
  for (const Standing& theirs : gather_values(run_.ranks, own)) {
    outcome.tally.add(theirs.tally);
    outcome.stopped_by = std::max(outcome.stopped_by, theirs.stop_reason.value_or(StopReason{}));
  }
  if (!outcome.tally.busy) outcome.stopped_by = StopReason::kFinished;
  return outcome;
}

std::unique_ptr<TreeSearch> TreeRun::make_search(CliqueSink& sink) {
  return plan_.make_search(sink, root_threshold_);
}

bool TreeRun::wants_pause(double now, std::uint64_t nodes) {
  if (const auto budget = run_.options.iterations;
      budget && nodes * run_.workers.size() * run_.ranks.size() >= *budget) {
    out_of_nodes_ = true;
    return true;
  }
  return run_.stop_reason(now) || (checkpoint_due_ && now >= *checkpoint_due_);
}

void TreeRun::on_tally(const Tally& tally) {
  Progress progress = run_.progress(tally.counters);
  if (progress.best && tally.bound != kPlusInfinity) {
    progress.bound = std::max(*progress.best, tally.bound);
  }
  run_.monitor.progress(progress);
  // A budget of nodes promises a run that does not depend on the clock.
  if (helpers_ == nullptr || run_.options.iterations) return;

  const double seconds = run_.monitor.seconds();
  portfolio_time_ratio_ = portfolio_time_ratio({
      .seconds = seconds,
      .seconds_to_best = run_.monitor.seconds_to_best(),
      .time_limit = run_.options.checkpoint.empty() ? run_.options.time_limit : std::nullopt,
      .seconds_searched = seconds - start_seconds_,
      .fraction_done = tally.counters.fraction_done,
      .fraction_open = 1 - progress.share_done.value_or(0),
  });
}

void TreeRun::side_work(unsigned worker) {
  std::unique_ptr<PrimalHeuristic>& portfolio = portfolios_[worker];
  if (!portfolio) portfolio = helpers_->portfolio(worker_number(run_.ranks, worker));
  portfolio->advance();
}

}  // namespace mewc
