#include "parallel/threads/task_pool.hpp"

#include "parallel/threads/parallel_region.hpp"
#include "parallel/threads/task_pool_back_ends.hpp"

namespace mewc {
namespace {

class SingleThreadPool final : public TaskPool {
 public:
  explicit SingleThreadPool(std::optional<int> cpu) : pinning_({cpu}, /*keep_unpinned=*/false) {}

  [[nodiscard]] unsigned thread_count() const override { return 1; }

  void for_each(std::size_t count,
                const std::function<void(std::size_t, unsigned)>& task) override {
    for (std::size_t index = 0; index < count; ++index) task(index, 0);
  }

  void on_every_thread(const std::function<void(unsigned)>& body) override { body(0); }

 private:
  ThreadPinning pinning_;
};

}  // namespace

std::unique_ptr<TaskPool> make_task_pool(Backend backend,
                                         const std::vector<std::optional<int>>& cpus) {
  if (cpus.size() <= 1) {
    return std::make_unique<SingleThreadPool>(cpus.empty() ? std::nullopt : cpus.front());
  }
  require_threads(cpus.size());
  return backend == Backend::kTbb ? make_tbb_pool(cpus) : make_openmp_pool(cpus);
}

}  // namespace mewc
