// A pool's threads are known by their slot, a number from 0, and a slot may have a processor. TBB
// and OpenMP own the threads and may send a different one each time, so a thread is pinned anew
// before each piece of work.
#pragma once

#include <atomic>
#include <mutex>
#include <optional>
#include <set>
#include <vector>

#include "parallel/placement/affinity.hpp"

namespace mewc {

class ThreadPinning {
 public:
  /// Gives the caller slot 0. With `keep_unpinned`, a thread whose slot has no processor stays
  /// where its runtime put it; without, it may run on all usable processors.
  ThreadPinning(std::vector<std::optional<int>> cpus, bool keep_unpinned);
  /// Gives every thread that was moved the affinity that the caller had at first.
  ~ThreadPinning();
  ThreadPinning(const ThreadPinning&) = delete;
  ThreadPinning& operator=(const ThreadPinning&) = delete;

  [[nodiscard]] unsigned count() const { return cpus_.size(); }

  /// Moves the calling thread to the slot's processor; nearly free if it is there already.
  void take(unsigned slot);

 private:
  std::vector<std::optional<int>> cpus_;
  bool keep_unpinned_;
  CpuSet original_ = thread_affinity();
  CpuSet usable_ = usable_cpus();
  std::vector<std::atomic<pid_t>> occupants_;
  std::mutex mutex_;
  std::set<pid_t> moved_;
};

}  // namespace mewc
