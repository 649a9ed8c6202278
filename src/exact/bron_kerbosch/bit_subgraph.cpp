#include "exact/bron_kerbosch/bit_subgraph.hpp"

namespace mewc {
namespace {

/// A table of 8 MB.
constexpr std::size_t kMostWeighedCandidates = 1024;

}  // namespace

void BitSubgraph::assign(const Problem& problem, const LocalIndex& index, const Subtree& subtree,
                         bool with_weights) {
  const std::size_t n = index.vertices().size();
  words = n == 0 ? 1 : words_for(n);
  vertices.assign(index.vertices().begin(), index.vertices().end());
  rows.assign((n + subtree.excluded.size()) * words, 0);
  const auto join = [&](std::size_t row, Vertex column) { set_bit(&rows[row * words], column); };

  has_weights = with_weights && n <= kMostWeighedCandidates;
  if (has_weights) {
    if (edge_weights.size() < n * n) edge_weights.resize(n * n);
    gains.clear();
    for (const Vertex v : vertices) gains.push_back(problem.vertex_weight(v));
    for (const Vertex v : subtree.clique) {
      index.for_each_edge(v, [&](Vertex u, Weight weight) { gains[u] += weight; });
    }
  }
  for (std::size_t v = 0; v < n; ++v) {
    index.for_each_edge(vertices[v], [&](Vertex u, Weight weight) {
      join(v, u);
      if (has_weights) edge_weights[v * n + u] = weight;
    });
  }
  for (const Vertex x : subtree.excluded) {
    // With no candidates, it is the subtree's own clique that x extends.
    bool matters = n == 0;
    index.for_each_edge(x, [&](Vertex u, Weight) {
      join(vertices.size(), u);
      matters = true;
    });
    if (matters) vertices.push_back(x);
  }
}

}  // namespace mewc
