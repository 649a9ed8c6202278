// OpenMP may grant a smaller team than asked for (OMP_THREAD_LIMIT, OMP_DYNAMIC, a caller that is
// itself in a parallel region). A loop just runs on fewer threads then; where all threads must run
// at once, plain threads take the empty slots.

#include <omp.h>

#include <chrono>

#include "parallel/threads/parallel_region.hpp"
#include "parallel/threads/task_pool_back_ends.hpp"

namespace mewc {
namespace {

class OpenMpPool final : public TaskPool {
 public:
  // Unpinned threads follow the user's OMP_PROC_BIND and OMP_PLACES.
  explicit OpenMpPool(const std::vector<std::optional<int>>& cpus)
      : pinning_(cpus, /*keep_unpinned=*/true) {}

  [[nodiscard]] unsigned thread_count() const override { return pinning_.count(); }

  void for_each(std::size_t count,
                const std::function<void(std::size_t, unsigned)>& task) override {
    ParallelRegion region(pinning_);
#pragma omp parallel for schedule(dynamic) num_threads(pinning_.count()) if (count > 1)
    for (std::size_t index = 0; index < count; ++index) {
      region.run_task(omp_get_thread_num(), task, index);
    }
    region.finish();
  }

  void on_every_thread(const std::function<void(unsigned)>& body) override {
    ParallelRegion region(pinning_);
#pragma omp parallel num_threads(pinning_.count())
    {
      if (omp_get_thread_num() == 0) {
        // The whole team is sure to come.
        region.lead(omp_get_num_threads() - 1, std::chrono::hours(1), body);
      } else {
        region.join(omp_get_thread_num(), body);
      }
    }
    region.finish();
  }

 private:
  ThreadPinning pinning_;
};

}  // namespace

std::unique_ptr<TaskPool> make_openmp_pool(const std::vector<std::optional<int>>& cpus) {
  return std::make_unique<OpenMpPool>(cpus);
}

}  // namespace mewc
