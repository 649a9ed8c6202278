#include "exact/colouring/lane_scale.hpp"

#include <gtest/gtest.h>

#include "search/tuning.hpp"

namespace mewc::testing {
namespace {

LaneScale scale_of(Weight heaviest, Weight typical, std::size_t colours, std::size_t greedy_size) {
  return {{.lightest_edge = 1,
           .heaviest_edge = heaviest,
           .typical = typical,
           .colours = colours,
           .greedy_size = greedy_size},
          kDefaultTuning};
}

TEST(LaneScale, RoundsCoarselyOnlyWhereTheColouringIsLoose) {
  EXPECT_EQ(scale_of(1'000'000, 70'000, 70, 10).lane_bytes(), 2);
  EXPECT_EQ(scale_of(1'000'000, 70'000, 70, 68).lane_bytes(), 4);
  EXPECT_EQ(scale_of(1'000'000, 5'000, 70, 10).lane_bytes(), 4);
}

TEST(LaneScale, LeavesRoomForMessagesWithWeightsOfAnySize) {
  constexpr std::int64_t kCandidates = 256;
  for (Weight heaviest = 2; heaviest < Weight{1} << 50; heaviest = 3 * heaviest + 1) {
    const auto scale = scale_of(heaviest, heaviest / 2, 128, 128).for_messages(kCandidates);
    if (!scale) FAIL() << heaviest;
    EXPECT_LE(scale->lane_bytes(), 4);
    EXPECT_LE(scale->edge_lane(heaviest) * kCandidates, LaneScale::kMostMessageLanes);
    EXPECT_TRUE(scale->weight_of(scale->edge_lane(heaviest)) >= heaviest);
  }
}

TEST(LaneScale, GivesUpMessagesThatWouldRoundTypicalWeightsAway) {
  EXPECT_FALSE(scale_of(1'000'000, 100, 128, 128).for_messages(256));
}

}  // namespace
}  // namespace mewc::testing
