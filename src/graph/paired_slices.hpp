// Divides the items of one pass of a counting sort. Each part needs its own counters, so there can
// be no more parts than threads, yet some items take longer than others. So two parts share a
// slice, and take runs from its two ends until they meet.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <vector>

#include "graph/stop_poll.hpp"

namespace mewc {

class PairedSlices {
 public:
  PairedSlices(std::size_t items, std::size_t parts)
      : items_(items), parts_(parts), taken_((parts + 1) / 2) {}

  [[nodiscard]] static bool goes_backwards(std::size_t part) { return part % 2 == 1; }

  /// Calls visit(first, end) for the runs that fall to this part. Parts may call it at once.
  template <class Visit>
  void take_runs(std::size_t part, const StopPoll& poll, Visit visit) {
    const std::size_t pair = part / 2;
    const std::size_t first = start_of(2 * pair);
    const std::size_t size = start_of(2 * pair + 2) - first;
    for (std::size_t done = 0;;) {
      const std::size_t taken = taken_[pair].fetch_add(kRun, std::memory_order_relaxed);
      if (taken >= size) return;
      const std::size_t length = std::min(kRun, size - taken);
      const std::size_t start = first + (goes_backwards(part) ? size - done - length : done);
      visit(start, start + length);
      done += length;
      poll.advance(length);
    }
  }

 private:
  static constexpr std::size_t kRun = 1 << 14;

  [[nodiscard]] std::size_t start_of(std::size_t part) const {
    return items_ * std::min(part, parts_) / parts_;
  }

  std::size_t items_;
  std::size_t parts_;
  /// By both parts of each pair together.
  std::vector<std::atomic<std::size_t>> taken_;
};

}  // namespace mewc
