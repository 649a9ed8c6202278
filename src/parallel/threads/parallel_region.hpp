#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

#include "parallel/threads/thread_pinning.hpp"

namespace mewc {

/// One call of TaskPool::on_every_thread or for_each: keeps the first exception, and stands in
/// for threads that the back end does not supply.
class ParallelRegion {
 public:
  using Body = std::function<void(unsigned)>;
  using Task = std::function<void(std::size_t, unsigned)>;

  explicit ParallelRegion(ThreadPinning& pinning);

  /// Does nothing once a task has failed.
  void run_task(unsigned slot, const Task& task, std::size_t index) noexcept;

  /// For a thread of the back end. Waits until thread 0 lets all go, and runs `body`, unless it
  /// came too late for its slot.
  void join(unsigned slot, const Body& body) noexcept;
  /// For thread 0. Waits this long for `expected` threads to join, gives each empty slot a plain
  /// thread, and runs `body`. Bodies may wait for each other, so none runs if a thread is missing.
  void lead(unsigned expected, std::chrono::milliseconds patience, const Body& body) noexcept;

  /// Waits for the plain threads and rethrows the first exception.
  void finish();

 private:
  enum class Stage { kGathering, kRunning, kCancelled };

  void run(unsigned slot, const Body& body) noexcept;
  void keep_exception() noexcept;

  ThreadPinning& pinning_;
  std::atomic<bool> failed_ = false;
  std::exception_ptr failure_;

  std::mutex mutex_;
  std::condition_variable joined_;
  std::condition_variable decided_;
  Stage stage_ = Stage::kGathering;
  std::vector<bool> taken_;
  unsigned joined_count_ = 0;
  std::vector<std::jthread> plain_threads_;
};

/// TBB and OpenMP end the process if they cannot start a thread. This tries whether the system
/// allows so many, the caller included, and throws a std::runtime_error if not.
void require_threads(unsigned count);

}  // namespace mewc
