#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "mewc/options.hpp"

namespace mewc {

/// One rank's threads. The calling thread is thread 0, and with one thread there is no other.
/// The first exception of a task is rethrown to the caller. Tasks must not call their own pool.
class TaskPool {
 public:
  virtual ~TaskPool() = default;

  [[nodiscard]] virtual unsigned thread_count() const = 0;

  /// Runs task(index, thread) for each index below `count`, balancing the load, and waits.
  virtual void for_each(std::size_t count,
                        const std::function<void(std::size_t, unsigned)>& task) = 0;

  /// Runs body(thread) on all threads at the same time, so they may wait for each other.
  virtual void on_every_thread(const std::function<void(unsigned)>& body) = 0;
};

/// A pool with one thread for each entry of `cpus`, pinned there if the entry has a value. The
/// caller's own affinity is restored when the pool ends. Throws std::runtime_error if the system
/// does not allow so many threads.
std::unique_ptr<TaskPool> make_task_pool(Backend backend,
                                         const std::vector<std::optional<int>>& cpus);

}  // namespace mewc
