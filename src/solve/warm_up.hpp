// The first cliques of an exact search.
#pragma once

#include <vector>

#include "heuristics/portfolio/primal_heuristics.hpp"
#include "schedule/scheduler.hpp"
#include "solve/run.hpp"

namespace mewc {

/// Collective. A short tabu search on all workers; afterwards the incumbents are merged. With a
/// scheduler it counts as the leader's time, so a relaxation that suits the problem need not wait.
void warm_up(Run& run, PrimalHeuristics& heuristics, Scheduler* scheduler = nullptr);

/// Collective. The same among these vertices, if there are any. On a sparse graph's lists a move
/// costs as much as a hub has neighbours, so warm_up() may not even reach a maximal clique there.
/// Many workers would then search much of the tree before any has found a good one.
void warm_up_on_core(Run& run, std::vector<Vertex> core);

}  // namespace mewc
