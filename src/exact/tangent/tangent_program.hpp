// Choosing `count` of a node's candidates, which are points, to maximise g.x + x'Dx / 2.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "exact/core/node_constraints.hpp"

namespace mewc {

struct TangentProgram {
  [[nodiscard]] std::size_t size() const { return vertices.size(); }

  /// Calls visit(i, distance) for every candidate i but j. It reads them from the complete graph,
  /// where a vertex's list lacks only itself.
  void for_each_distance(std::size_t j, const auto& visit) const {
    const Vertex v = vertices[j];
    const Weight* const row = graph.edge_weights.data() + graph.offsets[v];
    for (std::size_t i = 0; i < vertices.size(); ++i) {
      if (const Vertex u = vertices[i]; u != v) visit(i, row[u - (u > v ? 1 : 0)]);
    }
  }

  GraphArrays graph;
  std::span<const Vertex> vertices;
  std::span<const Weight> gains;
  std::size_t count = 0;
  /// Without the size limits.
  std::vector<ConstraintRow> rows;
};

/// Where the tangent touches, and for each row a multiplier: of its upper limit if it is positive,
/// and of its lower one if it is negative.
struct TangentPoint {
  std::vector<double> values;
  std::vector<double> multipliers;
};

}  // namespace mewc
