#pragma once

#include <span>
#include <string>
#include <vector>

#include "exact/core/node_constraints.hpp"

namespace mewc {

/// How a certificate gets the limits of a node's rows from those of the problem.
struct RowProofs {
  /// The rows have a coefficient for each candidate. A largest size among them is the problem's or
  /// that of tightest_size_cut(). The block has declared `derived` rows before these.
  RowProofs(const Problem& problem, std::span<const Vertex> clique,
            std::span<const Vertex> candidates, std::span<const ConstraintRow> rows,
            std::size_t derived);

  /// The lines that derive them, and a name for each of sides_of().
  std::string text;
  std::vector<std::string> names;
};

}  // namespace mewc
