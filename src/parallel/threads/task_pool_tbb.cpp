// A pool is a TBB arena whose slots are the thread numbers. TBB never promises that tasks run at
// the same time, so on_every_thread holds each worker back until every slot is taken, and
// gives plain threads the slots that stay empty (the host program may have limited TBB).

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>
#include <oneapi/tbb/task_group.h>

#include <algorithm>
#include <chrono>

#include "parallel/threads/parallel_region.hpp"
#include "parallel/threads/task_pool_back_ends.hpp"

namespace mewc {
namespace {

// TBB obeys the least limit in the process, so each pool's must leave room for the other pools.
// Workers are only started on demand.
constexpr std::size_t kProcessThreadLimit = 1024;
constexpr std::chrono::milliseconds kPatience(20);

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
    const auto run_one = [&](std::size_t index) { region.run_task(my_slot(), task, index); };
    arena_->execute(
        [&] { tbb::parallel_for(std::size_t{0}, count, run_one, tbb::simple_partitioner()); });
    region.finish();
  }

  void on_every_thread(const std::function<void(unsigned)>& body) override {
    ParallelRegion region(pinning_);
    arena_->execute([&] {
      tbb::task_group workers;
      for (unsigned i = 1; i < pinning_.count(); ++i)
        workers.run([&] { region.join(my_slot(), body); });
      region.lead(pinning_.count() - 1, kPatience, body);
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
