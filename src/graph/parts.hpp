// Runs the parts of one step on lent threads, for the layers that may start none of their own.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <span>
#include <utility>
#include <vector>

#include "graph/stop_poll.hpp"
#include "mewc/io.hpp"

namespace mewc {

class Parts {
 public:
  using Task = std::function<void(std::size_t part, const StopPoll& poll)>;

  Parts(LentThreads threads, ShouldStop should_stop)
      : threads_(std::move(threads)), should_stop_(std::move(should_stop)), poll_(should_stop_) {}

  /// How many threads are worth waking for this many items, which take some nanoseconds each.
  [[nodiscard]] std::size_t threads_for(std::size_t items) const {
    constexpr std::size_t kLeastItems = 1 << 16;
    if (!threads_.run || threads_.count <= 1) return 1;
    return std::clamp<std::size_t>(items / kLeastItems, 1, threads_.count);
  }

  /// How many parts to cut them into. A thread gets several, since some take longer than others.
  [[nodiscard]] std::size_t parts_for(std::size_t items) const {
    constexpr std::size_t kPartsForAThread = 16;
    const std::size_t threads = threads_for(items);
    return threads == 1 ? 1 : kPartsForAThread * threads;
  }

  /// Runs the parts of a step with that many items, and waits. It throws what the first part to
  /// fail would have thrown, had they run in turn.
  void run(std::size_t parts, std::size_t items, const Task& task) const;

  /// The same for even slices of the items: task(first, end, poll).
  template <class SliceTask>
  void run_slices(std::size_t items, SliceTask task) const {
    const std::size_t parts = parts_for(items);
    run(parts, items, [&](std::size_t part, const StopPoll& poll) {
      task(items * part / parts, items * (part + 1) / parts, poll);
    });
  }

  /// Has the kernel supply this fresh memory, which takes longer than filling it. It may
  /// overwrite any of the bytes.
  void touch(std::span<std::byte> memory) const;

  /// Gives an empty vector room for this many items, and touches it.
  template <class Item>
  void reserve(std::vector<Item>& items, std::size_t count) const {
    items.reserve(count);
    touch(std::as_writable_bytes(std::span(items.data(), count)));
  }

  /// The calling thread's.
  [[nodiscard]] const StopPoll& poll() const { return poll_; }

 private:
  LentThreads threads_;
  ShouldStop should_stop_;
  StopPoll poll_;
};

/// One of `parts` nearly equal runs of the items.
template <class Item>
std::span<Item> slice_of(std::span<Item> items, std::size_t part, std::size_t parts) {
  const std::size_t first = items.size() * part / parts;
  return items.subspan(first, items.size() * (part + 1) / parts - first);
}

}  // namespace mewc
