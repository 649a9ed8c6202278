// The only part of the semidefinite bound that has to be right. It turns any multipliers, however
// they were found, into a true bound, in integers.
//
// Let z = (x, 1) be a choice. For any matrix L, any vector m and any multipliers t >= 0,
//
//   value(x) <= value(x) + |Lᵀz|² + (equation · z)(m · z) + sum over cuts of t cut(x) = g(x),
//
// since a square and a cut are never negative and the equation gives 0. Now g is a polynomial of
// degree two in variables from 0 to 1, and products of incompatible variables are 0. So g is at
// most its constant term plus its positive coefficients, and good multipliers leave none of those.
//
// More follows from value(x) <= g(x) - |Lᵀz|². For any vector u, |Lᵀz|² >= 2 (Lu) · z - |u|², and
// if that is large whenever some variable is 1, or 0, then the choices with that setting are light.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "exact/semidefinite/integer_dot.hpp"
#include "exact/semidefinite/quadratic_program.hpp"
#include "exact/semidefinite/tiles.hpp"
#include "exact/semidefinite/triangle_cuts.hpp"

namespace mewc {

/// In units of the program's value. The numbers may be anything at all.
struct Multipliers {
  /// L: lower triangular, of the program's order.
  Matrix<double> factor;
  /// m: one for each coefficient of the equation.
  std::vector<double> equation;
  std::vector<Cut> cuts;
  /// t: one for each cut.
  std::vector<double> of_cuts;
  /// The same for each of row_cut_count().
  std::vector<double> of_rows{};
};

class Certificate {
 public:
  explicit Certificate(Simd simd) : dot_(integer_dot(simd)) {}

  /// It takes about order³ / 6 multiplications. The program must last until the next call, and
  /// nothing else may be asked before the last stage.
  Stages assign(const QuadraticProgram& program, const Multipliers& multipliers,
                const Tiles& tiles);

  /// No choice has a higher value.
  [[nodiscard]] WideWeight bound() const { return to_value(total_); }

  /// The same for the choices in which a candidate is chosen, or is not. `witness` is u, of the
  /// program's order. It takes about order² / 2 multiplications.
  [[nodiscard]] WideWeight bound_if(std::size_t candidate, bool is_chosen,
                                    std::span<const double> witness) const;

  /// The same terms as the lines of a step `multipliers`, and u as the end of a line `exclude`.
  /// The program must count weights, and not the size.
  [[nodiscard]] std::string text(const Problem& problem, std::span<const Vertex> clique) const;
  [[nodiscard]] std::string text_of(std::span<const double> witness) const;

 private:
  [[nodiscard]] std::string name_of(std::size_t variable) const;
  void derive_equation(std::string& text) const;
  void write_equation(std::string& text) const;
  Stages multiply_factor(const Tiles& tiles);
  void add_up(const Multipliers& multipliers);
  void add_row_cuts(const Multipliers& multipliers);
  void choose_unit(const Multipliers& multipliers);
  /// An entry of a row of L or of u. A row that is too long for 64-bit sums becomes zero.
  void round_row(std::span<const double> row, std::int32_t* rounded) const;
  [[nodiscard]] std::int64_t round_multiplier(double multiplier) const;
  [[nodiscard]] WideWeight to_value(WideWeight sum) const { return sum >> value_shift_; }

  IntegerDot dot_;
  const QuadraticProgram* program_ = nullptr;
  /// L is counted in units of 2^exponent, and the other multipliers in its square. To add them to
  /// values, either those or these are shifted up.
  int exponent_ = 0;
  int value_shift_ = 0;
  int multiplier_shift_ = 0;

  Matrix<std::int32_t> factor_;
  std::vector<WideWeight> of_equation_;
  std::vector<std::pair<Cut, WideWeight>> cuts_;
  /// Of g, for j <= i. The last row has the linear terms, and then the constant.
  Matrix<WideWeight> coefficients_;
  /// What each variable's terms of degree one may add to g, if that is negative.
  std::vector<WideWeight> reduced_costs_;
  std::vector<WideWeight> of_rows_;
  WideWeight total_ = 0;
};

}  // namespace mewc
