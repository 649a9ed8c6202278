#pragma once

#include <atomic>
#include <exception>
#include <functional>
#include <thread>
#include <vector>

#include "parallel/threads/thread_pinning.hpp"

namespace mewc {

/// One call of TaskPool::on_every_thread or for_each: keeps the first exception, and stands in
/// for threads that the back end does not supply.
class ParallelRegion {
 public:
  explicit ParallelRegion(ThreadPinning& pinning) : pinning_(pinning) {}

  template <class Work>
  void run(unsigned slot, const Work& work) noexcept {
    try {
      pinning_.take(slot);
      work(slot);
    } catch (...) {
      if (!failed_.exchange(true)) failure_ = std::current_exception();
    }
  }

  /// Runs `body`, which must outlive the region, on a thread of its own.
  void run_on_spare_thread(unsigned slot, const std::function<void(unsigned)>& body) {
    spares_.emplace_back([this, slot, &body] { run(slot, body); });
  }

  [[nodiscard]] bool failed() const { return failed_.load(std::memory_order_relaxed); }

  /// Waits for the spare threads and rethrows the first exception.
  void finish() {
    spares_.clear();
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  ThreadPinning& pinning_;
  std::atomic<bool> failed_ = false;
  std::exception_ptr failure_;
  std::vector<std::jthread> spares_;
};

}  // namespace mewc
