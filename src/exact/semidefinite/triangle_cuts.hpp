// Inequalities that hold for any variables from 0 to 1, and that the semidefinite relaxation would
// break without being told: Padberg's triangle inequalities, and McCormick's for two variables.
// Each is linear in every variable and holds at the corners of the cube, so it holds inside too.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <tuple>
#include <vector>

#include "exact/semidefinite/matrix.hpp"

namespace mewc {

struct Cut {
  enum Kind : std::uint8_t {
    /// x_i - x_i x_j >= 0
    kProductBelow,
    /// 1 - x_i - x_j + x_i x_j >= 0
    kProductAbove,
    /// x_i - x_i x_j - x_i x_k + x_j x_k >= 0
    kApex,
    /// 1 - x_i - x_j - x_k + x_i x_j + x_i x_k + x_j x_k >= 0
    kSum,
  };

  /// A coefficient times x_a x_b, or times x_a if both are the same.
  struct Term {
    std::uint16_t a;
    std::uint16_t b;
    int coefficient;
  };
  static constexpr std::size_t kTerms = 6;

  /// Distinct variables. The kinds for two have k equal to j.
  std::uint16_t i = 0;
  std::uint16_t j = 0;
  std::uint16_t k = 0;
  Kind kind = kProductBelow;

  [[nodiscard]] int constant() const { return kind == kProductAbove || kind == kSum ? 1 : 0; }
  [[nodiscard]] std::array<Term, kTerms> terms() const {
    constexpr std::array<std::array<int, kTerms>, 4> kCoefficients{
        {{1, 0, 0, -1, 0, 0}, {-1, -1, 0, 1, 0, 0}, {1, 0, 0, -1, -1, 1}, {-1, -1, -1, 1, 1, 1}}};
    const auto& c = kCoefficients[kind];
    return {{{i, i, c[0]}, {j, j, c[1]}, {k, k, c[2]}, {i, j, c[3]}, {i, k, c[4]}, {j, k, c[5]}}};
  }

  /// Tells cuts apart, and orders them.
  [[nodiscard]] auto key() const { return std::tuple(i, j, k, kind); }
};

struct CutSearch {
  /// Lesser violations are ignored.
  float least_violation = 0;
  std::size_t most_cuts = 0;
  /// Triangles are sought among this many variables, those furthest from 0 and 1.
  std::size_t most_variables = 0;
};

/// The most violated cuts, most violated first. `products` has x_i x_j below its diagonal and x_i
/// on it.
std::vector<Cut> separate_cuts(const Matrix<float>& products, std::size_t variables,
                               const CutSearch& search);

}  // namespace mewc
