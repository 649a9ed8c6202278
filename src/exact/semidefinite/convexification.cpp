#include "exact/semidefinite/convexification.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "search/tuning.hpp"

namespace mewc {
namespace {

/// Only the points that satisfy the equation matter. So the matrix is replaced by its value at the
/// nearest such point, plus the square of the equation times `stiffness`. Returns the multipliers
/// that undo this.
std::vector<double> restrict_to_equation(const QuadraticProgram& program,
                                         const std::vector<float>& scales, double stiffness,
                                         Matrix<double>& matrix) {
  const std::size_t order = program.order();
  const std::vector<double> normal(program.equation.begin(), program.equation.end());
  std::vector<double> direction(order);
  for (std::size_t i = 0; i + 1 < order; ++i) direction[i] = normal[i] / (scales[i] * scales[i]);
  const double length = std::inner_product(normal.begin(), normal.end(), direction.begin(), 0.0);
  for (double& entry : direction) entry /= length;

  std::vector<double> image(order);
  for (std::size_t i = 0; i < order; ++i) {
    image[i] = std::inner_product(matrix[i], matrix[i] + i + 1, direction.begin(), 0.0);
    for (std::size_t j = 0; j < i; ++j) image[j] += matrix[i][j] * direction[i];
  }
  const double along =
      std::inner_product(image.begin(), image.end(), direction.begin(), stiffness / length);
  for (std::size_t i = 0; i < order; ++i) image[i] -= along / 2 * normal[i];
  for (std::size_t i = 0; i < order; ++i) {
    for (std::size_t j = 0; j <= i; ++j)
      matrix[i][j] -= normal[i] * image[j] + image[i] * normal[j];
  }
  for (double& entry : image) entry *= 2;
  return image;
}

}  // namespace

Stages Convexification::factor_with(const QuadraticProgram& program, const Admm& admm, double shift,
                                    Multipliers& multipliers, double& bound) const {
  const AdmmPoint& point = admm.point();
  const std::size_t one = program.variables();
  Matrix<double>& matrix = multipliers.factor;
  matrix.assign(one + 1);
  double mean = 0;
  for (std::size_t i = 0; i <= one; ++i) {
    std::copy_n(point.dual[i], i + 1, matrix[i]);
    if (i < program.binaries()) mean += std::abs(matrix[i][i]);
  }
  mean = mean / static_cast<double>(program.binaries()) + 1e-3;
  matrix[one][one] = 0;
  for (std::size_t i = 0; i < one; ++i) {
    const double amount = shift * mean * admm.scales()[i] * admm.scales()[i];
    matrix[i][i] += amount;
    matrix[one][i] -= amount / 2;
  }
  multipliers.equation.clear();
  if (!program.equation.empty()) {
    multipliers.equation = restrict_to_equation(program, admm.scales(), 4 * mean, matrix);
  }
  bool exists = false;
  co_yield tiles_.factor(one, matrix, exists);
  bound = INFINITY;
  if (!exists) co_return;

  // The last row of the factor has no diagonal entry, which makes the constant term least.
  double* const last = matrix[one];
  bound = -std::exchange(last[one], 0);
  for (std::size_t i = 0; i < one; ++i) {
    last[i] = (last[i] - std::inner_product(last, last + i, matrix[i], 0.0)) / matrix[i][i];
    bound += last[i] * last[i];
  }
  for (std::size_t c = 0; c < point.cuts.size(); ++c) {
    bound += point.cuts[c].constant() * point.cut_multipliers[c];
  }
  multipliers.of_rows = point.row_multipliers;
  for (std::size_t s = 0; s < program.sides.size(); ++s) {
    bound += static_cast<double>(program.sides[s].sign * program.sides[s].limit) *
             point.row_multipliers[(s + 1) * (program.binaries() + 1) - 1];
  }
  if (!std::isfinite(bound)) bound = INFINITY;
}

// The bound is a convex function of the shift, and the best shift falls as the ADMM converges.
Stages Convexification::propose(const QuadraticProgram& program, const Admm& admm, double to_beat,
                                double& best) {
  constexpr double kLeastShift = 1e-7;
  constexpr double kMostShift = 1e4;
  constexpr int kMostFactorings = 8;
  const std::size_t order = program.order();
  const std::uint64_t effort = order * order * (order + 300) / 16000;
  best = INFINITY;
  // Rise to a shift that works. From there go down, or else up, for as long as that gains.
  double step = 1 / tuning_.admm_shift_step;
  bool may_turn = true;
  for (int factoring = 0; factoring < kMostFactorings; ++factoring) {
    const double shift = std::isinf(best) ? shift_ : shift_ * step;
    double bound = INFINITY;
    if (shift >= kLeastShift && shift <= kMostShift) {
      co_yield factor_with(program, admm, shift, candidate_, bound);
      co_yield effort;
    }
    if (bound < best) {
      may_turn = std::isinf(best);
      best = bound;
      shift_ = shift;
      std::swap(candidate_, best_);
    } else if (std::isinf(best)) {
      shift_ = std::min(3 * shift_, kMostShift);
    } else if (std::exchange(may_turn, false)) {
      step = 1 / step;
    } else {
      break;
    }
  }

  if (best < to_beat) {
    std::swap(best_, kept_);
    kept_.cuts = admm.point().cuts;
    kept_.of_cuts = admm.point().cut_multipliers;
  }
}

bool Convexification::invert(const QuadraticProgram& program) {
  const std::size_t one = program.variables();
  // It would hold up a stop, and so large a node is far from fixing anything.
  if (tiles_.cuts(one)) return false;
  inverse_ = kept_.factor;
  if (!blas_.trtri(static_cast<int>(one), inverse_.data(), inverse_.lead())) return false;
  peak_.assign(one, 0);
  flatness_.assign(one, 0);
  for (std::size_t k = 0; k < one; ++k) {
    for (std::size_t i = 0; i <= k; ++i) {
      peak_[i] -= inverse_[k][i] * inverse_[one][k];
      flatness_[i] += inverse_[k][i] * inverse_[k][i];
    }
  }
  return true;
}

double Convexification::loss(std::size_t candidate, bool is_chosen) const {
  const double distance = (is_chosen ? 1 : 0) - peak_[candidate];
  return distance * distance / flatness_[candidate];
}

// With this u, the product Lu is zero but for the candidate and the constant.
std::vector<double> Convexification::witness(std::size_t candidate, bool is_chosen) const {
  const double length = ((is_chosen ? 1 : 0) - peak_[candidate]) / flatness_[candidate];
  std::vector<double> u(peak_.size() + 1);
  for (std::size_t k = candidate; k < peak_.size(); ++k) u[k] = length * inverse_[k][candidate];
  return u;
}

}  // namespace mewc
