// Dynamic local search (Pullan and Hoos, 2006), for cliques that hide among vertices which greedy
// choices avoid. The walk grows a clique and swaps along its plateau, always taking a vertex with
// the least penalty; it then penalises the members and starts again from the newest one. Weights
// play no part in the choices: the largest cliques are scored by them.
#pragma once

#include <cstdint>
#include <memory>

#include "heuristics/core/walk.hpp"

namespace mewc {

/// For a dense graph. All penalties fall by one after every `delay` plateaus. With a delay of 1
/// there are none, and a plateau ends by pushing a random vertex in, which suits random graphs.
/// With 0, the delay is steered by how many vertices have a penalty, as in Pullan's phased search.
std::unique_ptr<Walk> make_penalty_walk(const SearchGraph& graph, std::uint64_t delay);

}  // namespace mewc
