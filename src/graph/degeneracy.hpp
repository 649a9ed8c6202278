#pragma once

#include <cstddef>
#include <vector>

#include "graph/stop_poll.hpp"
#include "mewc/graph.hpp"

namespace mewc {

struct DegeneracyOrder {
  /// Every vertex, by increasing core number.
  std::vector<Vertex> order;
  /// No vertex has more neighbours later in the order, so no clique has more than this plus one.
  std::size_t degeneracy = 0;
};

DegeneracyOrder degeneracy_order(const Graph& graph, const StopPoll& poll = {});

}  // namespace mewc
