// Turns the ADMM's dual matrix, which is only nearly semidefinite, into multipliers. Adding a
// multiple of x_i² - x_i to it changes nothing at 0 and 1, and a large enough one lets Cholesky's
// method factor it. The objective is then a concave quadratic, whose maximum is the bound and whose
// curvature says what it costs to fix a variable (Helmberg). These floats only say when to ask the
// Certificate, and what.
#pragma once

#include <cstddef>
#include <cstdint>

#include <vector>

#include "exact/semidefinite/admm.hpp"
#include "exact/semidefinite/certificate.hpp"

namespace mewc {

class Convexification {
 public:
  Convexification(const OpenBlas& blas, const Tiles& tiles, const Tuning& tuning)
      : blas_(blas), tiles_(tiles), tuning_(tuning) {}

  /// Tries a few shifts. `best` becomes about the bound that the best would certify, or infinity.
  /// If that is below `to_beat`, its multipliers are kept.
  Stages propose(const QuadraticProgram& program, const Admm& admm, double to_beat, double& best);
  [[nodiscard]] const Multipliers& multipliers() const { return kept_; }

  /// Works out the curvature of the multipliers that are kept, for the two below.
  bool invert(const QuadraticProgram& program);
  /// About how much lower the bound is for the choices that hold a candidate, or do not.
  [[nodiscard]] double loss(std::size_t candidate, bool is_chosen) const;
  /// What Certificate::bound_if needs to show that.
  [[nodiscard]] std::vector<double> witness(std::size_t candidate, bool is_chosen) const;

 private:
  /// The bound is infinite if the shift is too small.
  Stages factor_with(const QuadraticProgram& program, const Admm& admm, double shift,
                     Multipliers& multipliers, double& bound) const;

  const OpenBlas& blas_;
  const Tiles& tiles_;
  const Tuning& tuning_;
  /// The last good one, as a fraction of the mean diagonal entry.
  double shift_ = 0.1;
  Multipliers candidate_;
  Multipliers best_;
  Multipliers kept_;

  /// Of the factor without its last row.
  Matrix<double> inverse_;
  /// Where the quadratic is highest, and the squared length of each column of the inverse.
  std::vector<double> peak_;
  std::vector<double> flatness_;
};

}  // namespace mewc
