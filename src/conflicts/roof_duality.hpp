// The linear relaxation of a graph of links, solved as a maximum flow (Hammer, Hansen and Simeone's
// roof duality; Boros and Hammer's implication network). For independent sets it is the reduction
// of Nemhauser and Trotter, and it solves a bipartite graph of conflicts outright.
#pragma once

#include <vector>

#include "conflicts/link_graph.hpp"
#include "graph/stop_poll.hpp"
#include "search/tuning.hpp"

namespace mewc {

struct RoofDual {
  /// Any set is at least as heavy once it has these vertices and lacks those.
  std::vector<Vertex> taken;
  std::vector<Vertex> dropped;
  /// For each vertex. Over a component, they add up to twice a bound on its weight. Empty if the
  /// flow would cost too much.
  std::vector<WideWeight> doubled_bounds;
};

/// The flow's work is limited. If it is cut short, the bound is looser and few vertices are fixed.
RoofDual roof_dual(const LinkGraph& graph, const Tuning& tuning, const StopPoll& poll);

}  // namespace mewc
