#include "mewc/solve.hpp"

#include <algorithm>
#include <numeric>

#include "graph/wide.hpp"
#include "mewc/cluster.hpp"
#include "parallel/cliques/clique_relay.hpp"
#include "parallel/cliques/clique_stream.hpp"
#include "parallel/ranks/collective_errors.hpp"
#include "parallel/ranks/lone_communicator.hpp"
#include "solve/check_options.hpp"
#include "solve/heuristic/run_heuristic.hpp"
#include "solve/run.hpp"
#include "solve/tree_run.hpp"

namespace mewc {
namespace {

/// Collective. For a run that was stopped while it was set up.
Result stopped_early(Communicator& ranks, const RunMonitor& monitor) {
  const auto reason = monitor.stop_reason(ranks.now(), kMinusInfinity);
  Result result;
  result.stopped_by =
      std::ranges::max(gather_values(ranks, reason.value_or(StopReason::kTimeLimit)));
  result.seconds = monitor.seconds();
  result.ranks = ranks.size();
  return result;
}

Result run_on_all_ranks(const Problem& problem, const Options& options, const Controls& controls,
                        const Purpose& purpose, const std::function<Result(Run&)>& body) {
  LoneCommunicator alone;
  Communicator& all = controls.cluster != nullptr ? controls.cluster->communicator() : alone;
  const RunMonitor monitor(all, options, controls);
  Result result;
  try {
    run_collectively(all, [&](Communicator& ranks) {
      check_options(problem, options);
      Run run(problem, options, controls, ranks, purpose);
      result = body(run);
      if (run.checkpoint) result.checkpoint_error = run.checkpoint->error();
    });
  } catch (const Stopped&) {
    return stopped_early(all, monitor);
  }
  return result;
}

void warm_up(Run& run, PrimalHeuristics& helpers) {
  const auto counts = gather_values(run.ranks, run.workers.size());
  const auto first = std::reduce(counts.begin(), counts.begin() + run.ranks.rank());
  const auto all = std::reduce(counts.begin(), counts.end());
  run.pool->on_every_thread([&](unsigned thread) {
    const TechniqueLog::Scope scope(run.logs[thread], Technique::kWarmStart);
    const auto tabu = helpers.warm_start(first + thread, all);
    while (tabu->advance() && !run.stop_reason(run.ranks.now())) {
      if (thread == 0) run.monitor.progress(run.progress({}));
    }
  });
  run.merge_incumbents();
  run.monitor.end_phase("warm-start");
}

Result prove(Run& run, bool pivoting) {
  std::optional<PrimalHeuristics> helpers;
  if (run.options.warm_start && !pivoting) {
    helpers.emplace(run.problem, run.options, run.simd, run.incumbent,
                    [&run] { return run.stop_reason(run.ranks.now()).has_value(); });
    if (!run.resumed) warm_up(run, *helpers);
  }
  CliqueRelay relay(run.incumbent);
  if (run.ranks.size() > 1) run.on_kept = std::bind_front(&CliqueRelay::note_kept, &relay);
  const SearchGoal goal{.bron_kerbosch = pivoting,
                        .maximal_only = run.options.top > 1 && run.problem.is_monotone(),
                        .heaviest_only = run.options.top == 1,
                        .breaks_ties = run.options.top == 1 && run.options.known_optimum.empty(),
                        .repeatable = run.options.iterations.has_value()};
  TreeRun tree(run, goal, helpers ? &*helpers : nullptr);
  const auto [stopped_by, tally, is_race_won] = tree.search(relay);

  const bool proved = tally.bound <= run.incumbent.threshold();
  Result result = run.finish(proved ? StopReason::kFinished : stopped_by);
  if (proved) result.status = result.cliques.empty() ? Status::kInfeasible : Status::kOptimal;
  if (result.status != Status::kInfeasible) {
    result.bound = std::max(tally.bound, run.incumbent.best_weight());
    result.size_bound = tree.size_bound(*result.bound);
    // The file's own weights may be heavier. A proof keeps its bound if that hardly shows.
    if (!proved || run.problem.rounding() >= Rounding::kCoarse) {
      result.bound = clamp_to_weight(WideWeight{*result.bound} + run.problem.tolerance());
    }
  }
  return result;
}

Result improve(Run& run) {
  double checkpoint_due = run.monitor.seconds() + run.options.checkpoint_every;
  const auto heartbeat = [&](std::uint64_t nodes) {
    run.monitor.progress(run.progress({.nodes = nodes}));
    if (!run.checkpoint || run.monitor.seconds() < checkpoint_due) return;
    run.save({.nodes = nodes});
    checkpoint_due = run.monitor.seconds() + run.options.checkpoint_every;
  };
  const StopReason stopped_by = run_heuristic({
      .problem = run.problem,
      .options = run.options,
      .simd = run.simd,
      .ranks = run.ranks,
      .pool = *run.pool,
      .incumbent = run.incumbent,
      .earlier_nodes = run.earlier.counters.nodes,
      .seconds = [&] { return run.monitor.seconds(); },
      .stop_reason = [&] { return run.stop_reason(run.ranks.now()); },
      .heartbeat = heartbeat,
      .workers = run.workers,
  });
  run.monitor.end_phase("search");
  run.merge_incumbents();
  Result result = run.finish(stopped_by);
  run.save({.nodes = result.nodes - run.earlier.counters.nodes});
  return result;
}

Result list_cliques(Run& run, const Enumeration& enumeration) {
  if (enumeration.min_weight) run.problem.check_weight(*enumeration.min_weight);
  const auto inspect = [&](const CliqueBatch& batch) {
    AnswerChecker checker(run.problem);
    batch.for_each(std::bind_front(&AnswerChecker::check, &checker));
  };
  CliqueStream::Reader reader;
  if (run.ranks.rank() == 0) {
    if (!enumeration.output.empty()) {
      run.list_file.emplace(enumeration.output, run.problem.graph().labels(),
                            run.checkpoint ? std::optional(run.earlier.list) : std::nullopt);
    }
    reader = [&](const CliqueBatch& batch) {
      const auto turn = run.monitor.take_turn();
      if (run.list_file) {
        batch.for_each(
            [&](std::span<const Vertex> vertices, Weight) { run.list_file->add(vertices); });
      }
      if (enumeration.on_clique) batch.for_each(enumeration.on_clique);
    };
  }
  const Weight least =
      std::max(enumeration.min_weight.value_or(kMinusInfinity), kMinusInfinity + 1);
  CliqueStream stream(run.pool->thread_count(), least - 1, inspect, reader);

  run.before_save = enumeration.before_checkpoint;

  // The callback and the file need only be set on rank 0.
  SearchGoal goal{.bron_kerbosch = !enumeration.min_weight,
                  .maximal_only = true,
                  .count_only = !enumeration.on_clique && !run.list_file};
  broadcast_values(run.ranks, goal.count_only);
  const auto [stopped_by, tally, is_race_won] = TreeRun(run, goal).search(stream);
  if (run.list_file) run.list_file->sync();

  Result result = run.finish(stopped_by);
  result.count = run.earlier.counters.cliques + tally.counters.cliques;
  if (tally.busy) {
    result.status = result.count > 0 ? Status::kFeasible : Status::kUnknown;
  } else {
    result.status = result.count > 0 ? Status::kOptimal : Status::kInfeasible;
  }
  return result;
}

}  // namespace

Result solve(const Problem& problem, const Options& options, const Controls& controls) {
  const RunKind kind = options.algorithm == "exact"           ? RunKind::kExact
                       : options.algorithm == "bron-kerbosch" ? RunKind::kBronKerbosch
                                                              : RunKind::kHeuristic;
  return run_on_all_ranks(problem, options, controls, {kind, options.top, {}}, [&](Run& run) {
    problem.check_weight();
    Result result =
        kind == RunKind::kHeuristic ? improve(run) : prove(run, kind == RunKind::kBronKerbosch);
    if (!result.cliques.empty()) problem.check_weight(result.cliques.back().weight);
    return result;
  });
}

Result enumerate(const Problem& problem, const Enumeration& enumeration, const Options& options,
                 const Controls& controls) {
  // A first clique would end up in the result.
  Options plain = options;
  plain.initial.clear();
  plain.known_optimum.clear();
  plain.bound = Bound::kColouring;
  const RunKind kind = !enumeration.output.empty() ? RunKind::kListToFile
                       : enumeration.on_clique     ? RunKind::kList
                                                   : RunKind::kCount;
  const Purpose purpose{kind, 1, enumeration.min_weight};
  return run_on_all_ranks(problem, plain, controls, purpose,
                          [&](Run& run) { return list_cliques(run, enumeration); });
}

}  // namespace mewc
