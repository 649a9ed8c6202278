#include "solve/tree_run.hpp"

#include <algorithm>
#include <array>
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
      plan_(run.problem, goal, run.simd, run.tuning),
      bron_kerbosch_(goal.bron_kerbosch),
      helpers_(helpers),
      portfolios_(run.workers.size()) {
  if (!run.options.known_optimum.empty()) check_.emplace(run.problem, run.options.known_optimum);
}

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
    // The runs before this one may have been there.
    if (check_ && run_.incumbent.best_weight() >= check_->clique().weight) check_->note_reached();
    check_open(run_.earlier.open, "the checkpoint that was resumed");
    parallel.add(std::exchange(run_.earlier.open, {}));
  } else {
    root_threshold_ = route.sink(0).threshold();
    std::vector<Subtree> root;
    if (run_.ranks.rank() == 0)
      root = {plan_.root(check_ ? check_->admitting(*root_threshold_) : *root_threshold_)};
    check_open(root, "the reduction of the root");
    parallel.add(std::move(root));
  }

  while (true) {
    if (run_.checkpoint) checkpoint_due_ = run_.ranks.now() + run_.options.checkpoint_every;
    parallel.run_until_pause();
    run_.monitor.end_phase("search");
    const Tally mine = parallel.settle();
    run_.merge_incumbents();
    const Outcome outcome = agree(mine);
    if (!run_.options.checkpoint.empty()) {
      std::vector<Subtree> open = parallel.collect_open_subtrees();
      check_open(open, "a checkpoint");
      run_.save(outcome.tally.counters, std::move(open));
      run_.monitor.end_phase("checkpoint");
    }
    if (!outcome.tally.busy) check_open({}, "the exchange of subtrees");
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

/// Collective. Rank 0 has all that is open.
void TreeRun::check_open(std::span<const Subtree> open, std::string_view step) {
  if (!check_) return;
  const auto reached = gather_values(run_.ranks, std::uint8_t{check_->is_reached()});
  if (run_.ranks.rank() == 0 && std::ranges::max(reached) == 0) check_->expect_in_one(open, step);
}

std::unique_ptr<TreeSearch> TreeRun::make_search(unsigned worker, CliqueSink& sink) {
  const auto make = [&](CliqueSink& to) {
    return plan_.make_search(to, run_.logs[worker], root_threshold_);
  };
  return check_ ? check_->watch(make, sink) : make(sink);
}

Subtree TreeRun::cut(Subtree& subtree) {
  const bool is_checked =
      check_ && check_->is_in(subtree) && subtree.bound >= check_->clique().weight;
  Subtree given = cut_in_two(subtree);
  if (is_checked) check_->expect_in_one(std::array{subtree, given}, "a split");
  return given;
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
  const TechniqueLog::Scope scope(run_.logs[worker], Technique::kPortfolio);
  std::unique_ptr<PrimalHeuristic>& portfolio = portfolios_[worker];
  if (!portfolio) portfolio = helpers_->portfolio(worker_number(run_.ranks, worker));
  portfolio->advance();
}

}  // namespace mewc
