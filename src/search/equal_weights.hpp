#pragma once

#include <cstddef>
#include <optional>

#include "graph/wide.hpp"
#include "mewc/problem.hpp"

namespace mewc {

/// The weights of a problem in which only a clique's size counts: all vertices weigh the same, all
/// edges too, and each further vertex adds something.
struct EqualWeights {
  Weight vertex = 0;
  Weight edge = 0;

  /// It stops at the first weight that differs.
  static std::optional<EqualWeights> of(const Problem& problem) {
    if (problem.vertex_count() == 0 || problem.has_negative_weight()) return std::nullopt;
    std::optional<Weight> edge;
    bool differs = false;
    for (Vertex v = 0; v < problem.vertex_count(); ++v) {
      if (problem.edges_count()) {
        problem.for_each_edge(v, [&](Vertex, Weight weight) {
          differs |= edge.value_or(weight) != weight;
          edge = weight;
        });
      }
      if (differs || problem.vertex_weight(v) != problem.vertex_weight(0)) return std::nullopt;
    }
    if (problem.vertex_weight(0) == 0 && edge == 0) return std::nullopt;
    if (problem.vertex_weight(0) == 0 && !problem.edges_count()) return std::nullopt;
    return EqualWeights{problem.vertex_weight(0), edge.value_or(problem.edges_count() ? 1 : 0)};
  }

  [[nodiscard]] Weight weight_of(std::size_t size) const {
    const WideWeight count = size;
    return clamp_to_weight(count * vertex + count * (count - 1) / 2 * edge);
  }

  /// The most vertices, up to `most`, that weigh no more than this; 0 for a negative weight too.
  [[nodiscard]] std::size_t size_within(Weight weight, std::size_t most) const {
    std::size_t size = 0;
    for (std::size_t step = std::size_t{1} << 31; step > 0; step /= 2) {
      if (size + step <= most && weight_of(size + step) <= weight) size += step;
    }
    return size;
  }
};

}  // namespace mewc
