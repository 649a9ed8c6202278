#include "search/shared_loops.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <stdexcept>
#include <thread>
#include <vector>

namespace mewc {
namespace {

Stages count_down(std::uint64_t from) {
  if (from == 0) throw std::range_error("zero");
  co_yield from;
  if (from != 3) co_yield count_down(from - 1);
  co_yield 10 * from;
}

TEST(Stages, RunsInnerStagesInTheirPlace) {
  Stages stages = count_down(5);
  std::vector<std::uint64_t> efforts;
  while (const auto effort = stages.advance()) efforts.push_back(*effort);
  EXPECT_EQ(efforts, (std::vector<std::uint64_t>{5, 4, 3, 30, 40, 50}));
}

TEST(Stages, PassesOnWhatAnInnerOneThrows) {
  Stages stages = count_down(1);
  EXPECT_EQ(stages.advance(), 1);
  EXPECT_THROW(stages.advance(), std::range_error);
}

TEST(SharedLoops, DoesEachPartOnceWhoeverTakesIt) {
  SharedLoops loops;
  const std::jthread helper([&](const std::stop_token& stop) {
    TechniqueLog log;
    while (!stop.stop_requested()) {
      if (!loops.help(log)) std::this_thread::yield();
    }
  });
  for (std::size_t parts = 0; parts < 200; ++parts) {
    std::vector<int> times(parts);
    loops.run(Technique::kSemidefinite, parts, 1, [&](std::size_t i) { ++times[i]; }).finish();
    EXPECT_EQ(times, std::vector<int>(parts, 1));
  }
}

TEST(SharedLoops, ADroppedLoopLeavesNothingToHelpWith) {
  SharedLoops loops;
  TechniqueLog log;
  int done = 0;
  {
    Stages loop = loops.run(Technique::kSemidefinite, 5, 1, [&](std::size_t) { ++done; });
    loop.advance();
    EXPECT_TRUE(loops.help(log));
  }
  EXPECT_FALSE(loops.has_parts());
  EXPECT_FALSE(loops.help(log));
  EXPECT_EQ(done, 2);
}

}  // namespace
}  // namespace mewc
