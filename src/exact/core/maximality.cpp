#include "exact/core/maximality.hpp"

#include "graph/neighbourhood.hpp"

namespace mewc {

Maximality::Maximality(const Graph& graph) : graph_(graph) {
  const std::size_t n = graph.vertex_count();
  if (n > kMostFrameVertices) return;
  matrix_.resize(n * words_for(n));
  for (Vertex v = 0; v < n; ++v) {
    for (const Vertex u : graph.neighbours(v)) set_bit(&matrix_[v * words_for(n)], u);
  }
}

bool Maximality::has_common_neighbour(std::span<const Vertex> vertices) const {
  if (vertices.empty()) return graph_.vertex_count() > 0;
  if (matrix_.empty()) return !common_neighbours(graph_, vertices).empty();
  const std::size_t words = words_for(graph_.vertex_count());
  for (std::size_t w = 0; w < words; ++w) {
    Word common = ~Word{0};
    for (auto v = vertices.begin(); v != vertices.end() && common != 0; ++v) {
      common &= matrix_[*v * words + w];
    }
    if (common != 0) return true;
  }
  return false;
}

}  // namespace mewc
