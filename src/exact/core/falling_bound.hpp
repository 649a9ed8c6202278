#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "mewc/types.hpp"

namespace mewc {

/// The bounds that the rounds of an iterative method have given one node.
class FallingBound {
 public:
  void clear() { bounds_.clear(); }

  /// Notes the lowest bound so far. Says whether the last `window` rounds, or the last third of
  /// all, have closed more than the `stall` part of what is left down to the target.
  bool goes_on(Weight bound, Weight target, std::size_t window, double stall) {
    bounds_.push_back(static_cast<double>(bound));
    window = std::max(window, bounds_.size() / 3);
    if (bounds_.size() <= window) return true;
    const double left = std::max(bounds_.back() - static_cast<double>(target), 0.0);
    return bounds_[bounds_.size() - 1 - window] - bounds_.back() > stall * left;
  }

 private:
  std::vector<double> bounds_;
};

}  // namespace mewc
