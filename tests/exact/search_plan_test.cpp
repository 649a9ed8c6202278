#include "exact/search_plan.hpp"

#include <gtest/gtest.h>

#include "exact/search_harness.hpp"
#include "support/random_problem.hpp"
#include "support/seeds.hpp"
#include "support/simd_paths.hpp"

namespace mewc::testing {
namespace {

using SearchPlanOnPath = SimdTest;
MEWC_ON_EVERY_SIMD_PATH(SearchPlanOnPath);

TEST_P(SearchPlanOnPath, IsRightWithAnyTuning) {
  for (const std::uint64_t seed : seeds(500)) {
    expect_heaviest(random_problem(seed, 8 + seed % 60), seed % 11 == 0, GetParam(), 1 + seed % 3,
                    seed, random_tuning(seed));
  }
}

TEST(Tuning, RefusesUnknownNamesAndValuesOutOfRange) {
  EXPECT_EQ(tuning_with({{"message-classes", "7"}}).message_classes, 7);
  EXPECT_THROW(tuning_with({{"message_classes", "7"}}), InputError);
  EXPECT_THROW(tuning_with({{"message-classes", "7.5"}}), InputError);
  EXPECT_THROW(tuning_with({{"message-passing", "2"}}), InputError);
}

TEST(Tuning, HasEveryDefaultInItsRange) {
  for (const ParameterInfo& row : tuning_table()) {
    EXPECT_GE(std::stod(row.default_value), row.min) << row.name;
    EXPECT_LE(std::stod(row.default_value), row.max) << row.name;
  }
}

// Whoever runs the search looks at the clock only between slices.
TEST(SearchPlan, CountsTheWeighingOfALargeCliqueAsEffort) {
  struct CountingSink final : CliqueSink {
    [[nodiscard]] Weight threshold() const override { return kMinusInfinity; }
    void offer(std::span<const Vertex>, Weight, std::string_view) override { ++offers; }
    int offers = 0;
  } sink;
  const Problem problem(random_graph(520, 0.9999, 1));
  const SearchPlan plan(problem, goal_for(problem, 2), Simd::kScalar, kDefaultTuning);
  const SearchMaker make = maker_of(plan);
  const auto search = make(sink);
  search->start(plan.root(kMinusInfinity));
  while (sink.offers < 5) {
    const int before = sink.offers;
    ASSERT_TRUE(search->advance(TreeSearch::kUsualEffort));
    ASSERT_LE(sink.offers, before + 1);
  }
}

}  // namespace
}  // namespace mewc::testing
