#pragma once

#include <span>
#include <vector>

#include "exact/core/frame.hpp"
#include "mewc/graph.hpp"

namespace mewc {

/// Tells whether some vertex is adjacent to all of a set. For a clique, that means it is not
/// maximal; for a clique with its candidates, that none of the cliques below it is.
class Maximality {
 public:
  explicit Maximality(const Graph& graph);

  [[nodiscard]] bool has_common_neighbour(std::span<const Vertex> vertices) const;

 private:
  const Graph& graph_;
  /// The adjacency matrix; empty for a large graph.
  std::vector<Word> matrix_;
};

}  // namespace mewc
