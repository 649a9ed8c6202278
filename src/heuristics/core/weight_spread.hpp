#pragma once

#include "heuristics/core/search_graph.hpp"

namespace mewc {

/// The variances of a fixed sample of the weights. They steer searches and decide nothing else.
struct WeightSpread {
  double edges = 0;
  double vertices = 0;

  explicit WeightSpread(const SearchGraph& graph);
  /// If not, cliques of one size all seem to weigh the same.
  [[nodiscard]] bool matters() const { return edges + vertices > 0; }
};

}  // namespace mewc
