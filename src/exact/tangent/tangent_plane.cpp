// Distances D are of negative type if z'Dz <= 0 whenever z adds up to 0. Let x be a choice of k
// candidates, y any numbers from 0 to 1 that add up to k, and z = x - y. Then
//
//   x'Dx / 2 = y'Dx - y'Dy / 2 + z'Dz / 2,
//
// and without the last term the right side is a plane that lies above the left. Its highest point
// takes the k largest slopes.
//
// Our distances are rounded, each by at most e. The entries of z add up to at most 2m in size,
// where m is the lesser of k and the number of other candidates. So z'Dz / 2 is at most 2 e m^2,
// which is added. So is a non-negative multiple of the slack of each constraint.
//
// y is rounded to multiples of 2^-20 that add up to k exactly. All else is counted in units of
// 2^-41.
#include "exact/tangent/tangent_plane.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "graph/weights/decimal.hpp"
#include "system/assert.hpp"

namespace mewc {
namespace {

constexpr int kPointBits = 20;
constexpr int kTangentBits = 2 * kPointBits + 1;

std::vector<std::int64_t> rounded_point(std::span<const double> values, std::size_t count) {
  constexpr std::int64_t kOne = 1 << kPointBits;
  std::vector<std::int64_t> point;
  auto missing = static_cast<std::int64_t>(count) * kOne;
  for (const double value : values)
    missing -= point.emplace_back(value > 0 ? std::llround(std::min(value, 1.0) * kOne) : 0);
  // The fractional values take up the difference if they can.
  for (const bool takes_any : {false, true}) {
    for (std::int64_t& value : point) {
      if (!takes_any && (value == 0 || value == kOne)) continue;
      const std::int64_t change = std::clamp(missing, -value, kOne - value);
      value += change;
      missing -= change;
    }
  }
  MEWC_ASSERT(missing == 0);
  return point;
}

}  // namespace

TangentPlane::TangentPlane(const TangentProgram& program, const TangentPoint& point, int error)
    : slopes_(program.size()) {
  const std::size_t n = program.size();
  const std::size_t count = program.count;
  MEWC_ASSERT(count >= 1 && count <= n && error <= 9);
  const std::vector<std::int64_t> y = rounded_point(point.values, count);
  for (std::size_t j = 0; j < n; ++j) {
    if (y[j] == 0) continue;
    program.for_each_distance(
        j, [&](std::size_t i, Weight distance) { slopes_[i] += WideWeight{distance} * y[j]; });
  }
  for (std::size_t j = 0; j < n; ++j) {
    highest_ -= slopes_[j] * y[j];
    slopes_[j] = (slopes_[j] << (kPointBits + 1)) + (WideWeight{program.gains[j]} << kTangentBits);
  }

  const WideWeight m = std::min(count, n - count);
  const WideWeight slack = (2 * m * m) << kTangentBits;
  highest_ += error >= 0 ? slack * power_of_ten(error)
                         : divide_up(slack, power_of_ten(std::min(-error, 30)));

  for (std::size_t r = 0; r < program.rows.size(); ++r) {
    const ConstraintRow& row = program.rows[r];
    const double wanted = std::ldexp(point.multipliers[r], kTangentBits);
    const std::optional<std::int64_t> limit = wanted > 0 ? row.most : row.least;
    if (!limit || std::isnan(wanted)) continue;
    const double most = 0x1p98 / static_cast<double>(std::ranges::max(row.coefficients));
    const auto price = static_cast<WideWeight>(std::clamp(wanted, -most, most));
    highest_ += price * *limit;
    for (std::size_t j = 0; j < n; ++j) slopes_[j] -= price * row.coefficients[j];
  }

  std::vector<WideWeight> sorted = slopes_;
  const auto end = sorted.begin() + static_cast<std::ptrdiff_t>(count);
  std::ranges::nth_element(sorted, end - 1, std::greater{});
  highest_ = std::accumulate(sorted.begin(), end, highest_);
  last_in_ = end[-1];
  // Where all are chosen, this says nothing of a choice without one.
  first_out_ = *std::max_element(count < n ? end : sorted.begin(), sorted.end());
}

WideWeight TangentPlane::bound() const { return highest_ >> kTangentBits; }

WideWeight TangentPlane::bound_with(std::size_t j) const {
  return (highest_ - std::max<WideWeight>(last_in_ - slopes_[j], 0)) >> kTangentBits;
}

WideWeight TangentPlane::bound_without(std::size_t j) const {
  return (highest_ - std::max<WideWeight>(slopes_[j] - first_out_, 0)) >> kTangentBits;
}

}  // namespace mewc
