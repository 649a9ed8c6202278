#include "parallel/threads/task_pool.hpp"

#include <gtest/gtest.h>

#include <atomic>
#include <latch>
#include <stdexcept>
#include <thread>

#include "parallel/placement/affinity.hpp"

namespace mewc {
namespace {

class TaskPoolTest : public testing::TestWithParam<Backend> {
 protected:
  static std::unique_ptr<TaskPool> unpinned(unsigned threads) {
    return make_task_pool(GetParam(), std::vector<std::optional<int>>(threads));
  }
};

TEST_P(TaskPoolTest, RunsEachTaskOnceAndNeverTwoUnderOneThreadNumber) {
  for (const unsigned threads : {1, 3, 5}) {
    const auto pool = unpinned(threads);
    ASSERT_EQ(pool->thread_count(), threads);
    for (const std::size_t count : {0, 1, 2, 500}) {
      std::vector<std::atomic<int>> runs(count);
      std::vector<std::atomic<bool>> busy(threads);
      pool->for_each(count, [&](std::size_t index, unsigned thread) {
        EXPECT_FALSE(busy.at(thread).exchange(true));
        ++runs[index];
        busy[thread] = false;
      });
      for (const auto& times : runs) EXPECT_EQ(times, 1);
    }
  }
}

TEST_P(TaskPoolTest, AllThreadsOfTwoPoolsRunAtOnceWithTheCallersAsThreadZero) {
  const unsigned threads = usable_cpus().size() + 5;
  std::latch everyone(2 * threads);
  const auto use_a_pool = [&] {
    const auto caller = std::this_thread::get_id();
    std::vector<std::atomic<int>> runs(threads);
    unpinned(threads)->on_every_thread([&](unsigned thread) {
      EXPECT_EQ(thread == 0, std::this_thread::get_id() == caller);
      ++runs.at(thread);
      everyone.arrive_and_wait();
    });
    for (const auto& times : runs) EXPECT_EQ(times, 1);
  };
  const std::jthread other(use_a_pool);
  use_a_pool();
}

TEST_P(TaskPoolTest, RethrowsAndStaysUsable) {
  const auto pool = unpinned(3);
  const auto fail_at_two = [](std::size_t number, unsigned = 0) {
    if (number == 2) throw std::range_error("two");
  };
  EXPECT_THROW(pool->for_each(9, fail_at_two), std::range_error);
  EXPECT_THROW(pool->on_every_thread(fail_at_two), std::range_error);
  std::atomic<int> runs = 0;
  pool->for_each(9, [&](std::size_t, unsigned) { ++runs; });
  EXPECT_EQ(runs, 9);
}

TEST_P(TaskPoolTest, PinsItsThreadsAndRestoresTheCaller) {
  const CpuSet before = thread_affinity();
  const CpuSet usable = usable_cpus();
  const std::vector<int> cpus = {usable.back(), usable.front(), usable.back()};
  {
    const auto pool = make_task_pool(GetParam(), {cpus.begin(), cpus.end()});
    const auto check = [&](unsigned thread) { EXPECT_EQ(thread_affinity(), CpuSet{cpus[thread]}); };
    pool->on_every_thread(check);
    pool->for_each(50, [&](std::size_t, unsigned thread) { check(thread); });
  }
  EXPECT_EQ(thread_affinity(), before);
}

TEST_P(TaskPoolTest, ALoneUnpinnedThreadMayRunAnywhere) {
  const CpuSet usable = usable_cpus();
  unpinned(1)->on_every_thread([&](unsigned) { EXPECT_EQ(thread_affinity(), usable); });
}

INSTANTIATE_TEST_SUITE_P(BackEnds, TaskPoolTest, testing::Values(Backend::kTbb, Backend::kOpenMp),
                         [](const auto& test) {
                           return test.param == Backend::kTbb ? "Tbb" : "OpenMp";
                         });

}  // namespace
}  // namespace mewc
