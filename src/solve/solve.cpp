#include "mewc/solve.hpp"

#include <algorithm>

#include "graph/fixed_size.hpp"
#include "graph/wide.hpp"
#include "parallel/cliques/clique_relay.hpp"
#include "solve/certificate/certified_answer.hpp"
#include "solve/conflicts/kernel_run.hpp"
#include "solve/disjoint.hpp"
#include "solve/heuristic/run_heuristic.hpp"
#include "solve/proof.hpp"
#include "system/assert.hpp"

namespace mewc {
namespace {

/// Whether a greedy clique is optimal, so that the heuristics need not even be set up.
bool greedy_suffices(Run& run) {
  const auto clique = run.options.top == 1 ? run.core_bound().greedy_optimum() : std::nullopt;
  if (!clique) return false;
  run.incumbent.offer(clique->vertices, clique->weight, "greedy");
  run.monitor.end_phase("warm-start");
  return true;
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

}  // namespace

Purpose purpose_of(const Options& options) {
  const RunKind kind = options.algorithm == "exact"           ? RunKind::kExact
                       : options.algorithm == "bron-kerbosch" ? RunKind::kBronKerbosch
                                                              : RunKind::kHeuristic;
  return {kind, options.top, {}, options.all_optimal, options.disjoint};
}

Result prove(Run& run, const TreeRun::AtEnd& at_end) {
  const bool pivoting = purpose_of(run.options).kind == RunKind::kBronKerbosch;
  try {
    // Then a bound can show that no clique is large enough.
    const StopPoll poll([&run] { return run.stop_reason(run.ranks.now()).has_value(); });
    if (const auto least = least_weight(run.problem, poll)) run.incumbent.ignore_below(*least);
  } catch (const Stopped&) {
    // The search sees the stop too, and ends on all ranks together.
  }
  std::optional<PrimalHeuristics> helpers;
  if (run.options.warm_start && !pivoting && !greedy_suffices(run)) {
    helpers.emplace(run.problem, run.options, run.simd, run.incumbent,
                    [&run] { return run.stop_reason(run.ranks.now()).has_value(); });
  }
  CliqueRelay relay(run.incumbent);
  if (run.ranks.size() > 1) run.on_kept = std::bind_front(&CliqueRelay::note_kept, &relay);
  const SearchGoal goal{.bron_kerbosch = pivoting,
                        .maximal_only = run.options.top > 1 && run.problem.is_monotone(),
                        .heaviest_only = run.options.top == 1,
                        .breaks_ties = run.options.top == 1 && run.options.known_optimum.empty(),
                        .repeatable = run.options.iterations.has_value(),
                        .proofs = run.proofs};
  TreeRun tree(run, goal, helpers ? &*helpers : nullptr);
  const auto [stopped_by, tally] = tree.search(relay, at_end);

  const bool proved = tally.bound <= run.incumbent.threshold();
  // A search that nothing stopped has left no subtree that could hold a better clique.
  MEWC_ASSERT(proved || stopped_by != StopReason::kFinished);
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

void answer(Call& call, const Algorithm& search, Result& result) {
  const Algorithm algorithm = [&](Run& run) { return run_on_kernel(run, search); };
  const Problem& problem = call.problem;
  const Options& options = call.options;
  problem.check_weight();
  if (options.disjoint > 0)
    return peel_cliques(call, algorithm, purpose_of(options).kind != RunKind::kHeuristic, result);
  const auto wanted = options.all_optimal                    ? Reduction::Wanted::kTies
                      : widens_ranking(problem, options.top) ? Reduction::Wanted::kEveryClique
                                                             : Reduction::Wanted::kAsUsual;
  Reduction reduction(problem, {}, wanted, call.poll);
  if (purpose_of(options).kind == RunKind::kExact) reduction.normalise(call.poll);
  result = run_reduced(call, reduction, options, call.controls, algorithm);
  if (!result.cliques.empty()) problem.check_weight(result.cliques.back().weight);
}

Result solve(const Problem& problem, const Options& options, const Controls& controls) {
  const Purpose purpose = purpose_of(options);
  const Algorithm algorithm = [&](Run& run) {
    return purpose.kind == RunKind::kHeuristic ? improve(run) : prove(run);
  };
  return make_call(problem, options, controls, purpose, [&](Call& call, Result& result) {
    if (!options.certificate.empty()) return answer_certified(call, result);
    answer(call, algorithm, result);
  });
}

}  // namespace mewc
