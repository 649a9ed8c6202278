#pragma once

#include <cstdint>
#include <limits>

#include "graph/wide.hpp"
#include "mewc/problem.hpp"

namespace mewc {

/// How the size-limited search maps a problem's weights to lanes. Small weights are multiplied, so
/// that parts of them can be spread out; those that 64 bits could not add up are rounded up.
class SizeLimitScale {
 public:
  explicit SizeLimitScale(const Problem& problem);

  [[nodiscard]] bool fits_32_bits() const { return fits_32_bits_; }

  /// Not less than the weight's worth. For an edge or a gain, it is within +-kLargestGain.
  [[nodiscard]] WideWeight to_lanes(WideWeight weight) const {
    return unit_ == 1 ? weight * factor_ : divide_up<WideWeight>(weight, unit_);
  }
  /// The heaviest weight that is worth no more than these lane units.
  [[nodiscard]] WideWeight to_weight(WideWeight lanes) const {
    return divide_down<WideWeight>(lanes * unit_, factor_);
  }

 private:
  Weight factor_ = 1;
  Weight unit_ = 1;
  bool fits_32_bits_ = false;
};

/// Marks a pair that is not an edge. Anything below half of it is such a mark plus a gain.
template <class Lane>
inline constexpr Lane kNoEdgeLane = std::numeric_limits<Lane>::min() / 2;

/// A score is made of at most six times this much, which keeps it clear of the marks.
template <class Lane>
inline constexpr Lane kLargestGain = -(kNoEdgeLane<Lane> / 16);

}  // namespace mewc
