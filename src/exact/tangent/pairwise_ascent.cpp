// Each step moves weight from one point to another, as far as that gains: sequential minimal
// optimisation, with Fan, Chen and Lin's choice of the pair. The sum stays as it is, and a step
// reads two rows of distances. The other constraints are kept by the method of multipliers.
#include "exact/tangent/pairwise_ascent.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace mewc {

void PairwiseAscent::load(const TangentProgram& program, TangentPoint start, double penalty) {
  program_ = &program;
  const std::size_t n = program.size();
  point_ = {std::vector<double>(n), std::move(start.multipliers)};
  slopes_.assign(program.gains.begin(), program.gains.end());
  sums_.assign(program.rows.size(), 0);
  double typical = 1;
  program.for_each_distance(0, [&](std::size_t, Weight distance) {
    typical += static_cast<double>(distance) / static_cast<double>(n);
  });
  tolerance_ = 1e-11 * typical * static_cast<double>(program.count);
  penalties_.clear();
  for (const ConstraintRow& row : program.rows) {
    const auto largest = static_cast<double>(std::ranges::max(row.coefficients));
    penalties_.push_back(penalty * typical / (largest * largest));
  }

  auto missing = static_cast<double>(program.count);
  for (std::size_t j = 0; j < n; ++j) {
    if (start.values[j] > 0) add(j, start.values[j]);
    missing -= start.values[j];
  }
  // The best points fill up the sum, or the worst ones give way.
  while (std::abs(missing) > 1e-9) {
    update_gradient();
    const double sign = missing > 0 ? 1 : -1;
    const auto room = [&](std::size_t j) {
      return sign > 0 ? 1 - point_.values[j] : point_.values[j];
    };
    std::size_t best = n;
    for (std::size_t j = 0; j < n; ++j) {
      if (room(j) > 0 && (best == n || sign * gradient_[j] > sign * gradient_[best])) best = j;
    }
    if (best == n) break;
    const double amount = sign * std::min(room(best), sign * missing);
    add(best, amount);
    missing -= amount;
  }
}

void PairwiseAscent::add(std::size_t j, double amount) {
  double& value = point_.values[j];
  value += amount;
  if (value < 1e-12 || value > 1 - 1e-12) value = std::round(value);
  program_->for_each_distance(j, [&](std::size_t i, Weight distance) {
    slopes_[i] += amount * static_cast<double>(distance);
  });
  for (std::size_t r = 0; r < sums_.size(); ++r)
    sums_[r] += amount * static_cast<double>(program_->rows[r].coefficients[j]);
}

double PairwiseAscent::multiplier_now(std::size_t r) const {
  const ConstraintRow& row = program_->rows[r];
  const auto beyond = [&](std::int64_t limit) {
    return point_.multipliers[r] + penalties_[r] * (sums_[r] - static_cast<double>(limit));
  };
  return (row.most ? std::max(beyond(*row.most), 0.0) : 0) +
         (row.least ? std::min(beyond(*row.least), 0.0) : 0);
}

void PairwiseAscent::update_gradient() {
  gradient_ = slopes_;
  for (std::size_t r = 0; r < sums_.size(); ++r) {
    const double price = multiplier_now(r);
    const std::vector<std::int64_t>& a = program_->rows[r].coefficients;
    for (std::size_t j = 0; price != 0 && j < a.size(); ++j)
      gradient_[j] -= price * static_cast<double>(a[j]);
  }
}

bool PairwiseAscent::step() {
  const std::size_t n = program_->size();
  const std::vector<double>& values = point_.values;
  update_gradient();
  std::size_t to = n;
  for (std::size_t j = 0; j < n; ++j) {
    if (values[j] < 1 && (to == n || gradient_[j] > gradient_[to])) to = j;
  }
  if (to == n) return false;

  std::size_t from = n;
  double best_gain = 0;
  double best_amount = 0;
  program_->for_each_distance(to, [&](std::size_t j, Weight distance) {
    const double slope = gradient_[to] - gradient_[j];
    if (values[j] == 0 || slope <= tolerance_) return;
    double curvature = 2 * static_cast<double>(distance) + tolerance_;
    for (std::size_t r = 0; r < sums_.size(); ++r) {
      const std::vector<std::int64_t>& a = program_->rows[r].coefficients;
      const auto change = static_cast<double>(a[to] - a[j]);
      curvature += penalties_[r] * change * change;
    }
    if (slope * slope / curvature <= best_gain) return;
    from = j;
    best_gain = slope * slope / curvature;
    best_amount = slope / curvature;
  });
  if (from == n) return false;
  const double amount = std::min({best_amount, 1 - values[to], values[from]});
  add(to, amount);
  add(from, -amount);
  return true;
}

bool PairwiseAscent::advance(std::size_t steps) {
  bool has_moved = false;
  for (; steps > 0 && step(); --steps) has_moved = true;
  for (std::size_t r = 0; r < sums_.size(); ++r) {
    const double multiplier = multiplier_now(r);
    has_moved = std::exchange(point_.multipliers[r], multiplier) != multiplier || has_moved;
  }
  return has_moved;
}

}  // namespace mewc
