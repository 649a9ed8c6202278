// A node as a quadratic program, in exact weights. Variable i is 1 if candidate i is chosen, and 0
// if not. Under a size limit the choice also satisfies one linear equation; where several sizes are
// allowed, that takes one more variable, the slack, which lies anywhere from 0 to 1.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "exact/core/node_constraints.hpp"
#include "exact/semidefinite/matrix.hpp"
#include "graph/local_index.hpp"
#include "search/equal_weights.hpp"
#include "search/subtree.hpp"

namespace mewc {

struct QuadraticProgram {
  /// With `equal`, the value of a choice is its size, which relaxes more tightly than its weight.
  /// The node must have room for a candidate. The problem's constraints narrow the size limits,
  /// unless a certificate would have to say why.
  void assign(const Problem& problem, const Subtree& node, LocalIndex& index,
              const std::optional<EqualWeights>& equal, bool for_proof = false);

  /// Matrices have a row for each variable, and a last one for the constant 1.
  [[nodiscard]] std::size_t variables() const { return binaries() + (has_slack ? 1 : 0); }
  [[nodiscard]] std::size_t binaries() const { return vertices.size(); }
  [[nodiscard]] std::size_t order() const { return variables() + 1; }

  /// No clique whose choice has at most this value weighs more.
  [[nodiscard]] Weight weight_of(WideWeight value) const;
  /// The highest value for which weight_of() is within the weight.
  [[nodiscard]] WideWeight value_within(Weight weight) const;

  std::vector<Vertex> vertices;
  bool has_slack = false;
  /// The value of a choice x is the sum of values[i][j] x_i x_j over j <= i.
  Matrix<Weight> values;
  /// For j < i: whether both variables can be above 0.
  Matrix<std::uint8_t> compatible;
  /// How many candidates may be chosen.
  std::size_t least = 0;
  std::size_t most = 0;
  /// Empty, or coefficients whose product with (x, 1) is 0.
  std::vector<std::int64_t> equation;

  std::vector<ConstraintRow> rows;
  std::vector<RowSide> sides;

  std::size_t clique_size = 0;
  Weight clique_weight = 0;
  std::optional<EqualWeights> equal_weights;
};

}  // namespace mewc
