#include <gtest/gtest.h>

#include "heuristics/core/walk.hpp"

namespace mewc::testing {
namespace {

TEST(Walk, LengthsFollowTheLubySequence) {
  std::vector<std::uint64_t> lengths;
  for (std::uint64_t i = 0; i < 15; ++i) lengths.push_back(luby(i));
  EXPECT_EQ(lengths, (std::vector<std::uint64_t>{1, 1, 2, 1, 1, 2, 4, 1, 1, 2, 1, 1, 2, 4, 8}));
}

}  // namespace
}  // namespace mewc::testing
