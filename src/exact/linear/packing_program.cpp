#include "exact/linear/packing_program.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace mewc {

std::size_t PackingProgram::entries() const {
  std::size_t count = 0;
  for (const Row& row : rows) count += row.columns.size();
  return count;
}

PackingBound::PackingBound(const PackingProgram& program, std::span<const char> is_open,
                           std::span<const double> multipliers)
    : reduced_(program.weights.size()) {
  // No multiplier needs to pass the largest weight. With this one, 2^38 entries fit in the sums.
  constexpr double kLargest = 0x1p64;
  for (std::size_t r = 0; r < program.rows.size(); ++r) {
    // NaN fails this test too.
    if (!(multipliers[r] > 0)) continue;
    const auto y = static_cast<WideWeight>(
        std::round(std::ldexp(std::min(multipliers[r], kLargest), kFractionBits)));
    std::size_t open = 0;
    for (const std::uint32_t column : program.rows[r].columns) {
      reduced_[column] -= y;
      open += is_open[column] != 0 ? 1 : 0;
    }
    total_ += y * std::min(open, program.rows[r].limit);
  }
  for (std::size_t column = 0; column < reduced_.size(); ++column) {
    if (is_open[column] == 0) continue;
    reduced_[column] += program.weights[column] * (WideWeight{1} << kFractionBits);
    total_ += std::max<WideWeight>(reduced_[column], 0);
    if (divisor_ != 1) divisor_ = std::gcd(divisor_, program.weights[column]);
  }
  divisor_ = std::max<Weight>(divisor_, 1);
}

}  // namespace mewc
