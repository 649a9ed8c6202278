// The linear program of the knapsack bound, the first level of Adams and Sherali's linearisation.
//
// It maximises the gains of the x_j plus the weights of the y_ij, which stand for x_i x_j:
//
//   y_ij <= x_j,  x_i + x_j - 1 <= y_ij,  y_ij = 0 for a pair that is no edge,
//
// and each limit a.x <= b of a row as it is, and multiplied by each x_j and 1 - x_j. That gives
// every vertex a knapsack of its own for its edges, as in Caprara, Pisinger and Toth's upper
// planes.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "exact/core/constrained_node.hpp"

namespace mewc {

struct KnapsackProgram {
  static constexpr Weight kNoEdge = kMinusInfinity;

  void assign(const ConstrainedNode& node);

  std::size_t size = 0;
  std::vector<Weight> gains;
  /// A row for each candidate.
  std::vector<Weight> weights;
  /// Of the gains and weights, by size.
  Weight largest = 0;
  std::vector<ConstraintRow> rows;
  std::vector<RowSide> sides;
};

/// Any values give a valid bound, and those of an optimal dual solution the lowest. They are in
/// units of weight.
struct KnapsackMultipliers {
  /// For the pair (j, i), at j * stride + i, in multiples of `unit`: those of y_ij <= x_j, of
  /// y_ij <= x_i, and of the lower limit of y_ij.
  std::size_t stride = 0;
  double unit = 1;
  const float* own = nullptr;
  const float* other = nullptr;
  const float* lower = nullptr;
  /// For each side: one for its product with each x_j, then with each 1 - x_j, then its own.
  std::vector<std::vector<double>> sides;
};

}  // namespace mewc
