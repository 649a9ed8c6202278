#include "graph/paired_slices.hpp"

#include <gtest/gtest.h>

#include <numeric>
#include <thread>

#include "graph/random.hpp"
#include "support/seeds.hpp"

namespace mewc::testing {
namespace {

TEST(PairedSlices, ThePartsInTurnHoldEveryItemInOrderWhereverPairsMeet) {
  for (const std::uint64_t seed : seeds(40)) {
    Random random(seed);
    const std::size_t items = random.below(seed % 4 == 0 ? 10 : 300'000);
    const std::size_t parts = 1 + seed % 5;
    PairedSlices slices(items, parts);
    std::vector<std::vector<std::size_t>> taken(parts);
    {
      std::vector<std::jthread> threads;
      for (std::size_t part = parts; part-- > 0;) {
        threads.emplace_back([&, part] {
          slices.take_runs(part, StopPoll(), [&](std::size_t first, std::size_t end) {
            std::vector<std::size_t>& own = taken[part];
            const auto place = PairedSlices::goes_backwards(part) ? own.begin() : own.end();
            const auto run = own.insert(place, end - first, 0);
            std::iota(run, run + static_cast<std::ptrdiff_t>(end - first), first);
            std::this_thread::yield();
          });
        });
      }
    }
    std::vector<std::size_t> found;
    for (const auto& own : taken) found.insert(found.end(), own.begin(), own.end());
    std::vector<std::size_t> expected(items);
    std::iota(expected.begin(), expected.end(), 0);
    EXPECT_TRUE(found == expected) << "seed " << seed;
  }
}

}  // namespace
}  // namespace mewc::testing
