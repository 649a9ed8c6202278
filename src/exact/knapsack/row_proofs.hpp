#pragma once

#include <span>
#include <string>
#include <vector>

#include "exact/knapsack/knapsack_program.hpp"

namespace mewc {

/// How a certificate gets the limits of a KnapsackProgram from those of the problem.
struct RowProofs {
  /// The program must be of a node that was loaded for a proof.
  RowProofs(const Problem& problem, std::span<const Vertex> clique,
            std::span<const Vertex> candidates, const KnapsackProgram& program);

  /// The lines that derive them, and the name of each side's row.
  std::string text;
  std::vector<std::string> names;
};

}  // namespace mewc
