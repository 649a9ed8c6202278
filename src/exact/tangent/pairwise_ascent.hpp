#pragma once

#include <vector>

#include "exact/tangent/tangent_program.hpp"

namespace mewc {

/// Looks for the best fractional choice of a TangentProgram, whose tangent is the lowest.
class PairwiseAscent {
 public:
  /// The start's values are from 0 to 1, with any sum. The program must last until the next load.
  void load(const TangentProgram& program, TangentPoint start, double penalty);
  /// Takes up to so many steps, then moves the multipliers. False if neither changed anything.
  bool advance(std::size_t steps);

  [[nodiscard]] const TangentPoint& point() const { return point_; }

 private:
  void add(std::size_t j, double amount);
  [[nodiscard]] double multiplier_now(std::size_t r) const;
  void update_gradient();
  bool step();

  const TangentProgram* program_ = nullptr;
  TangentPoint point_;
  /// Of the weight alone, and less the rows' prices.
  std::vector<double> slopes_;
  std::vector<double> gradient_;
  /// For each row.
  std::vector<double> sums_;
  std::vector<double> penalties_;
  /// Smaller gains are rounding errors.
  double tolerance_ = 0;
};

}  // namespace mewc
