#include "parallel/placement/placement.hpp"

#include <gtest/gtest.h>
#include <unistd.h>

#include <fstream>
#include <numeric>
#include <set>

#include "parallel/placement/core_assignment.hpp"
#include "parallel/placement/cpu_quota.hpp"
#include "parallel/ranks/lone_communicator.hpp"
#include "parallel/threads/task_pool.hpp"

namespace mewc {
namespace {

// Processor p is on core p / 2, in L3 group p / 8 and on socket p / 32.
const Topology& epyc() {
  static const Topology topology = load_topology("pack:2 l3:4 core:4 pu:2");
  return topology;
}

CpuSet span_of(int first, int count) {
  CpuSet cpus(count);
  std::iota(cpus.begin(), cpus.end(), first);
  return cpus;
}

NodeAssignment share(std::vector<CpuSet> masks, unsigned threads,
                     std::optional<unsigned> quota = {}) {
  return assign_cores(epyc(), {std::move(masks), threads, quota});
}

/// For each rank its threads' processors, -1 for one that is not pinned.
std::vector<CpuSet> pins(const NodeAssignment& node) {
  std::vector<CpuSet> all;
  for (const RankCores& rank : node.ranks) {
    all.emplace_back();
    for (const auto cpu : rank.cpus) all.back().push_back(cpu.value_or(-1));
  }
  return all;
}

using Pins = std::vector<CpuSet>;

TEST(Topology, ReadsCoresAndCaches) {
  ASSERT_EQ(epyc().size(), 64U);
  for (const Processor& processor : epyc()) {
    EXPECT_EQ(processor.core, processor.cpu / 2);
    EXPECT_EQ(processor.l3_group, processor.cpu / 8);
  }
  EXPECT_EQ(load_topology("pack:2 core:2 pu:1").back().l3_group, 1);
  EXPECT_GE(load_topology().size(), usable_cpus().size());
}

TEST(CoreAssignment, RanksOfOneMaskGetDisjointCoresAndWholeCoresFirst) {
  for (unsigned ranks = 1; ranks <= 64; ++ranks) {
    for (unsigned threads = 0; ranks * threads <= 64; ++threads) {
      SCOPED_TRACE(testing::Message() << ranks << " ranks of " << threads);
      const NodeAssignment node = share(Pins(ranks, span_of(0, 64)), threads);
      EXPECT_FALSE(node.oversubscribed);
      std::set<int> cpus;
      std::set<int> cores;
      std::size_t cores_by_rank = 0;
      for (const CpuSet& rank : pins(node)) {
        EXPECT_TRUE(threads == 0 ? !rank.empty() : rank.size() == threads);
        std::set<int> own_cores;
        for (const int cpu : rank) {
          EXPECT_TRUE(cpu >= 0 && cpus.insert(cpu).second);
          own_cores.insert(cpu / 2);
        }
        cores_by_rank += own_cores.size();
        cores.merge(own_cores);
      }
      EXPECT_EQ(cores.size(), std::min<std::size_t>(cpus.size(), 32));
      if (ranks * std::max(1U, (threads + 1) / 2) <= 32) {
        EXPECT_EQ(cores_by_rank, cores.size());
      }
      if (threads == 0 && ranks <= 32) {
        EXPECT_EQ(cpus.size(), 64U);
      }
    }
  }
}

TEST(CoreAssignment, NeighboursShareAnL3) {
  const CpuSet all = span_of(0, 64);
  EXPECT_EQ(pins(share(Pins(3, all), 2)), (Pins{{0, 2}, {4, 6}, {8, 10}}));
  EXPECT_EQ(pins(share(Pins(2, all), 3)), (Pins{{0, 2, 4}, {8, 10, 12}}));
  EXPECT_EQ(pins(share(Pins(8, all), 0))[1], (CpuSet{8, 10, 12, 14, 9, 11, 13, 15}));
}

TEST(CoreAssignment, SixteenRanksBoundToAlternateSockets) {
  Pins masks;
  for (int rank = 0; rank < 16; ++rank) masks.push_back(span_of(rank % 2 * 32, 32));
  const NodeAssignment node = share(masks, 0);
  for (int rank = 0; rank < 16; ++rank) {
    const int first = rank % 2 * 32 + rank / 2 * 4;
    EXPECT_EQ(pins(node)[rank], (CpuSet{first, first + 2, first + 1, first + 3}));
    EXPECT_EQ(node.ranks[rank].l3_group, first / 8);
  }
}

TEST(CoreAssignment, FollowsLinuxNumberingOfSiblings) {
  const Topology topology = load_topology("pack:1 l3:1 core:2 pu:2(indexes=0,2,1,3)");
  EXPECT_EQ(pins(assign_cores(topology, {Pins(2, span_of(0, 4)), 0, {}})), (Pins{{0, 2}, {1, 3}}));
}

TEST(CoreAssignment, LeavesToTheKernelWhatCannotBePinnedEvenly) {
  const NodeAssignment crowded = share(Pins(3, {0, 2}), 0);
  EXPECT_TRUE(crowded.oversubscribed);
  EXPECT_EQ(pins(crowded), Pins(3, {-1}));
  EXPECT_TRUE(share({{0}, span_of(8, 8)}, 2).oversubscribed);

  const NodeAssignment overlapping = share({span_of(0, 4), span_of(2, 4)}, 0);
  EXPECT_FALSE(overlapping.oversubscribed);
  EXPECT_EQ(pins(overlapping), Pins(2, {-1, -1, -1}));
}

TEST(CoreAssignment, AQuotaLimitsTheThreads) {
  const Pins masks(2, span_of(0, 64));
  EXPECT_EQ(pins(share(masks, 0, 3)), (Pins{{-1, -1}, {-1}}));
  EXPECT_FALSE(share(masks, 0, 3).oversubscribed);
  EXPECT_TRUE(share(masks, 2, 3).oversubscribed);
  EXPECT_EQ(pins(share(masks, 1, 64)), (Pins{{0}, {2}}));
}

TEST(Placement, OneRankOfOneThreadStartsNoOther) {
  const auto thread_count = [] {
    return std::distance(std::filesystem::directory_iterator("/proc/self/task"), {});
  };
  const auto before = thread_count();
  LoneCommunicator alone;
  const Placement placement = place_threads(alone, 1, Pinning::kAuto);
  ASSERT_EQ(placement.cpus.size(), 1U);
  for (const Backend backend : {Backend::kTbb, Backend::kOpenMp}) {
    make_task_pool(backend, placement.cpus)->for_each(100, [&](std::size_t, unsigned) {
      EXPECT_LE(thread_count(), before);
    });
  }
}

TEST(CpuQuota, TakesTheLeastLimitOfAGroupAndItsAncestors) {
  const auto root =
      std::filesystem::path(testing::TempDir()) / ("mewc-quota-" + std::to_string(getpid()));
  const auto write = [&](const char* name, const char* text) {
    std::filesystem::create_directories((root / name).parent_path());
    std::ofstream(root / name) << text;
  };
  write("proc/self/cgroup", "0::/job/step\n");
  write("sys/fs/cgroup/job/step/cpu.max", "max 100000\n");
  EXPECT_EQ(cpu_quota(root), std::nullopt);
  write("sys/fs/cgroup/job/cpu.max", "250000 100000\n");
  write("sys/fs/cgroup/cpu.max", "800000 100000\n");
  EXPECT_EQ(cpu_quota(root), 3U);

  write("proc/self/cgroup", "3:cpuset:/job\n2:cpu,cpuacct:/docker/hidden\n");
  write("sys/fs/cgroup/cpu/cpu.cfs_period_us", "100000\n");
  write("sys/fs/cgroup/cpu/cpu.cfs_quota_us", "-1\n");
  EXPECT_EQ(cpu_quota(root), std::nullopt);
  write("sys/fs/cgroup/cpu/cpu.cfs_quota_us", "50000\n");
  EXPECT_EQ(cpu_quota(root), 1U);
  std::filesystem::remove_all(root);
}

}  // namespace
}  // namespace mewc
