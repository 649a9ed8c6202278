#include "parallel/threads/thread_pinning.hpp"

#include <fmt/format.h>
#include <sched.h>
#include <unistd.h>

namespace mewc {

ThreadPinning::ThreadPinning(std::vector<std::optional<int>> cpus, bool keep_unpinned)
    : cpus_(std::move(cpus)), keep_unpinned_(keep_unpinned), occupants_(cpus_.size()) {
  take(0);
}

ThreadPinning::~ThreadPinning() {
  for (const pid_t thread : moved_) {
    // The number of a thread that has ended may belong to another process by now.
    const bool ours = access(fmt::format("/proc/self/task/{}", thread).c_str(), F_OK) == 0;
    if (ours || thread == gettid()) set_thread_affinity(original_, thread);
  }
}

void ThreadPinning::take(unsigned slot) {
  thread_local const pid_t self = gettid();
  const std::optional<int> cpu = cpus_[slot];
  // The same thread may have been pinned elsewhere by another pool in the meantime.
  if (occupants_[slot].load(std::memory_order_relaxed) == self &&
      (!cpu || *cpu == sched_getcpu())) {
    return;
  }
  occupants_[slot].store(self, std::memory_order_relaxed);
  if (!cpu && (keep_unpinned_ || thread_affinity() == usable_)) return;
  set_thread_affinity(cpu ? CpuSet{*cpu} : usable_);
  const std::scoped_lock lock(mutex_);
  moved_.insert(self);
}

}  // namespace mewc
