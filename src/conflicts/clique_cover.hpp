#pragma once

#include <vector>

#include "conflicts/link_graph.hpp"
#include "graph/stop_poll.hpp"

namespace mewc {

/// For each vertex, a part of a bound: over a component they add up to one on its weight.
///
/// Each positive link is paid to one of its ends, and the negative ones are left out. The weights
/// are then split among cliques of conflicts. A set has at most one vertex of each.
std::vector<Weight> clique_cover_bounds(const LinkGraph& graph, const StopPoll& poll);

}  // namespace mewc
