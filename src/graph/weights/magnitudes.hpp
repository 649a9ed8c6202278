// How large a graph's weights are, by powers of ten. This tells the weights that must keep their
// digits from those, like -1e30 for a forbidden edge, that must not choose the unit.
#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <vector>

#include "graph/weights/decimal.hpp"

namespace mewc {

/// All results are orders, as Decimal::order gives them.
class Magnitudes {
 public:
  /// Zeros are left out.
  void add(const Decimal& weight);
  /// Leaves out the orders from `cut` up.
  [[nodiscard]] Magnitudes below(int cut) const;

  /// The median weight's order, or the median positive weight's if that is lower.
  [[nodiscard]] int typical() const;
  /// The same or lower: huge weights cannot raise it, even if they are most of the weights.
  [[nodiscard]] int significant() const;
  /// Whether rounding to units of 10^unit leaves the significant weights plenty of digits.
  [[nodiscard]] bool can_round_to(int unit) const;
  /// Falling: the orders that stand above a gap and from which all weights are negative.
  [[nodiscard]] std::vector<int> negative_cuts() const;

 private:
  /// Stands for the order of no weight at all.
  static constexpr int kNone = std::numeric_limits<int>::max() / 2;

  struct Bucket {
    std::uint64_t count = 0;
    std::uint64_t positive = 0;
    Decimal first;
    bool all_equal = true;
  };

  [[nodiscard]] int median(const std::function<std::uint64_t(const Bucket&)>& count) const;

  int lowest_ = 0;
  std::vector<Bucket> buckets_;
};

}  // namespace mewc
