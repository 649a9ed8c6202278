#pragma once

#include <cmath>
#include <cstddef>

namespace mewc {

/// The estimated part of a node's work that lies in the `last` of its `branches`. A tree grows
/// about as a power of its candidates, so the first branches, which have the most, cost the most.
inline double fraction_of_last(std::size_t last, std::size_t branches,
                               std::size_t other_candidates) {
  const auto work = [&](std::size_t count) {
    const auto candidates = static_cast<double>(other_candidates + count);
    const double cube = candidates * candidates * candidates;
    return cube * cube;
  };
  return last == 0 ? 0 : (work(last) - work(0)) / (work(branches) - work(0));
}

/// How many of the last branches come nearest to half of the work: at least one, and not all
/// unless there is only one.
inline std::size_t last_half(std::size_t branches, std::size_t other_candidates) {
  const auto distance = [&](std::size_t last) {
    return std::abs(fraction_of_last(last, branches, other_candidates) - 0.5);
  };
  std::size_t last = 1;
  while (last + 1 < branches && distance(last + 1) <= distance(last)) ++last;
  return last;
}

}  // namespace mewc
