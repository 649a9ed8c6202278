// A node's constraints as cuts of the semidefinite relaxation: the slack of each limit is not
// negative, and neither is its product with a candidate's variable (Helmberg, Rendl and
// Weismantel).
#pragma once

#include <cstddef>
#include <cstdint>

#include "exact/semidefinite/quadratic_program.hpp"

namespace mewc {

/// Each side has a cut for each candidate, and a last one for the constant 1.
inline std::size_t row_cut_count(const QuadraticProgram& program) {
  return program.sides.size() * (program.binaries() + 1);
}

/// Calls visit(a, b, coefficient) for the cut's terms in x_a x_b, or in x_a if both are the same.
/// Returns its constant.
std::int64_t for_each_row_term(const QuadraticProgram& program, std::size_t cut,
                               const auto& visit) {
  const std::size_t n = program.binaries();
  const auto [row, sign, limit] = program.sides[cut / (n + 1)];
  const std::vector<std::int64_t>& coefficients = program.rows[row].coefficients;
  const std::size_t j = cut % (n + 1);
  for (std::size_t i = 0; i < n; ++i) {
    const std::int64_t coefficient = sign * ((i == j ? limit : 0) - coefficients[i]);
    if (coefficient != 0) visit(i, j == n ? i : j, coefficient);
  }
  return j == n ? sign * limit : 0;
}

}  // namespace mewc
