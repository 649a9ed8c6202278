#include "exact/knapsack/knapsack_program.hpp"

#include <algorithm>
#include <cstdlib>

namespace mewc {

void KnapsackProgram::assign(const ConstrainedNode& node) {
  size = node.size();
  gains = node.gains;
  weights.assign(size * size, kNoEdge);
  largest = 0;
  for (std::size_t j = 0; j < size; ++j) {
    largest = std::max(largest, std::abs(gains[j]));
    node.index.for_each_edge(node.index.vertices()[j], [&](Vertex i, Weight weight) {
      weights[j * size + i] = weight;
      largest = std::max(largest, std::abs(weight));
    });
  }
  rows = node.rows(/*with_sizes=*/true);
  sides = sides_of(rows);
}

}  // namespace mewc
