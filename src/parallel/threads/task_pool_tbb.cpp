// A pool is a TBB arena whose slots are the thread numbers. TBB never promises that tasks run at
// the same time, so on_every_thread holds each worker at a gate until every slot is taken, and
// gives plain threads the slots that stay empty (the host program may have limited TBB).

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>
#include <oneapi/tbb/task_group.h>

#include <algorithm>
#include <chrono>
#include <condition_variable>

#include "parallel/threads/parallel_region.hpp"
#include "parallel/threads/task_pool_back_ends.hpp"

namespace mewc {
namespace {

// TBB obeys the least limit in the process, so each pool's must leave room for the other pools.
// Workers are only started on demand.
constexpr std::size_t kProcessThreadLimit = 1024;
constexpr std::chrono::milliseconds kPatience(20);

class Gate {
 public:
  explicit Gate(unsigned slots) : taken_(slots, false), missing_(slots - 1) {}

  /// For a worker: waits until the gate opens. False if it came too late for its slot.
  bool enter(unsigned slot) {
    std::unique_lock lock(mutex_);
    if (open_) return false;
    taken_[slot] = true;
    if (--missing_ == 0) all_here_.notify_one();
    opened_.wait(lock, [&] { return open_; });
    return true;
  }

  /// For thread 0: waits for the workers, lets them go and returns the empty slots.
  std::vector<unsigned> open() {
    std::unique_lock lock(mutex_);
    all_here_.wait_for(lock, kPatience, [&] { return missing_ == 0; });
    open_ = true;
    opened_.notify_all();
    std::vector<unsigned> empty;
    for (unsigned slot = 1; slot < taken_.size(); ++slot) {
      if (!taken_[slot]) empty.push_back(slot);
    }
    return empty;
  }

 private:
  std::mutex mutex_;
  std::condition_variable all_here_;
  std::condition_variable opened_;
  std::vector<bool> taken_;
  unsigned missing_;
  bool open_ = false;
};

unsigned my_slot() { return tbb::this_task_arena::current_thread_index(); }

class TbbPool final : public TaskPool {
 public:
  explicit TbbPool(const std::vector<std::optional<int>>& cpus)
      : limit_(tbb::global_control::max_allowed_parallelism,
               std::max(kProcessThreadLimit, cpus.size())),
        arena_(started_arena(cpus.size())),
        pinning_(cpus, /*keep_unpinned=*/false) {}

  [[nodiscard]] unsigned thread_count() const override { return pinning_.count(); }

  void for_each(std::size_t count,
                const std::function<void(std::size_t, unsigned)>& task) override {
    ParallelRegion region(pinning_);
    const auto run_one = [&](std::size_t index) {
      if (!region.failed()) region.run(my_slot(), [&](unsigned slot) { task(index, slot); });
    };
    arena_->execute(
        [&] { tbb::parallel_for(std::size_t{0}, count, run_one, tbb::simple_partitioner()); });
    region.finish();
  }

  void on_every_thread(const std::function<void(unsigned)>& body) override {
    ParallelRegion region(pinning_);
    Gate gate(pinning_.count());
    arena_->execute([&] {
      tbb::task_group workers;
      for (unsigned i = 1; i < pinning_.count(); ++i) {
        workers.run([&] {
          if (gate.enter(my_slot())) region.run(my_slot(), body);
        });
      }
      for (const unsigned slot : gate.open()) region.run_on_spare_thread(slot, body);
      region.run(0, body);
      workers.wait();
    });
    region.finish();
  }

 private:
  /// TBB reads the caller's affinity once for the whole process: it must do so before pinning.
  static std::unique_ptr<tbb::task_arena> started_arena(std::size_t threads) {
    auto arena = std::make_unique<tbb::task_arena>(static_cast<int>(threads));
    arena->initialize();
    return arena;
  }

  tbb::global_control limit_;
  std::unique_ptr<tbb::task_arena> arena_;
  ThreadPinning pinning_;
};

}  // namespace

std::unique_ptr<TaskPool> make_tbb_pool(const std::vector<std::optional<int>>& cpus) {
  return std::make_unique<TbbPool>(cpus);
}

}  // namespace mewc
