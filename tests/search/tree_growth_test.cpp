#include "search/tree_growth.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "graph/random.hpp"
#include "support/seeds.hpp"

namespace mewc::testing {
namespace {

TEST(PowerLaw, CutsNearestToTheHalf) {
  for (const std::uint64_t seed : seeds(500)) {
    Random random(seed);
    const PowerLaw law(1 + random.below(1 + random.below(1100)));
    const std::size_t branches = 2 + random.below(60);
    const std::size_t others = random.below(1 + random.below(4000));
    const auto fraction = [&](std::size_t last) {
      return law.fraction_of_last(last, branches, others);
    };
    const std::size_t cut = law.last_half(branches, others);
    ASSERT_TRUE(cut >= 1 && cut < branches) << "seed " << seed;
    EXPECT_DOUBLE_EQ(fraction(branches), 1);
    for (std::size_t last = 1; last < branches; ++last) {
      ASSERT_GT(fraction(last), fraction(last - 1)) << "seed " << seed;
      ASSERT_LE(std::abs(fraction(cut) - 0.5), std::abs(fraction(last) - 0.5) + 1e-12)
          << "seed " << seed;
    }
  }
}

TEST(TreeGrowth, HasALawForEachDepth) {
  TreeGrowth growth;
  growth.set({1, 2, 6, 1000});
  EXPECT_EQ(growth.at(0).last_half(100, 0), 50U);
  EXPECT_EQ(growth.at(1).last_half(100, 0), 71U);
  EXPECT_EQ(growth.at(50).last_half(100, 0), 99U);
  EXPECT_EQ(growth.at(0).last_half(1, 7), 1U);
}

}  // namespace
}  // namespace mewc::testing
