#include "solve/warm_up.hpp"

#include <algorithm>
#include <utility>

#include "graph/reduction.hpp"

namespace mewc {

void warm_up(Run& run, PrimalHeuristics& heuristics, Scheduler* scheduler) {
  const auto all = static_cast<std::uint64_t>(run.ranks.sum(std::ssize(run.workers)));
  run.pool->on_every_thread([&](unsigned thread) {
    const TechniqueLog::Scope scope(run.logs[thread], Technique::kWarmStart);
    const auto tabu = heuristics.warm_start(worker_number(run.ranks, thread), all);
    const auto advance = [&] {
      if (scheduler == nullptr) return tabu->advance();
      if (scheduler->take_turn(thread) || scheduler->has_ended()) return !scheduler->has_ended();
      const double start = run.ranks.now();
      const bool goes_on = tabu->advance();
      scheduler->count_for_leader(thread, run.ranks.now() - start);
      return goes_on;
    };
    while (advance() && !run.stop_reason(run.ranks.now())) {
      if (thread == 0) run.monitor.progress(run.progress({}));
    }
  });
  run.merge_incumbents();
  run.monitor.end_phase("warm-start");
}

void warm_up_on_core(Run& run, std::vector<Vertex> core) {
  if (core.empty()) return;
  run.monitor.end_phase("search");
  std::ranges::sort(core);
  const Reduction reduction(run.problem, std::move(core));
  Incumbent found(reduction.problem(), 1,
                  [&](const Clique& clique, bool /*is_best*/, std::string_view found_by) {
                    const Clique whole = reduction.lift(clique.vertices, clique.weight);
                    run.incumbent.offer(whole.vertices, whole.weight, found_by);
                  });
  PrimalHeuristics heuristics(reduction.problem(), run.options, run.simd, found,
                              [&run] { return run.stop_reason(run.ranks.now()).has_value(); });
  warm_up(run, heuristics);
}

}  // namespace mewc
