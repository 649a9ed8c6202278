#pragma once

#include <algorithm>
#include <chrono>
#include <cstdint>

#include "exact/core/search_context.hpp"

namespace mewc {

/// What a unit of effort takes on a usual core; see TreeSearch::advance.
inline constexpr double kSecondsPerEffort = 2e-7;

/// What a TreeSearch spent of the effort that it was given. One that is still open has used it up.
inline std::uint64_t effort_of_slice(std::uint64_t given, std::uint64_t nodes, bool is_open) {
  return is_open ? std::max(given, nodes) : nodes;
}

/// Measures a piece of work by the clock or, where a run must be repeatable, by its effort.
class WorkTimer {
 public:
  explicit WorkTimer(const SearchContext& context) : counts_effort_(context.goal.repeatable) {}

  /// Since it was made, in which time this effort was spent.
  [[nodiscard]] double seconds(std::uint64_t effort) const {
    if (counts_effort_) return static_cast<double>(effort + 1) * kSecondsPerEffort;
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }

 private:
  bool counts_effort_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

}  // namespace mewc
