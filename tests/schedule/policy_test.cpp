#include "schedule/policy.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <vector>

#include "graph/random.hpp"
#include "support/seeds.hpp"

namespace mewc::testing {
namespace {

/// An engine that ends after `needs` seconds, and forecasts `error` times what is left.
struct Script {
  double needs = INFINITY;
  double error = 1;
  Outlook outlook{};
};

/// Runs them in short slices until one ends or the time is up, and returns the time.
double play(std::vector<Script>& scripts, std::optional<double> time_limit = {}) {
  const Policy policy(kDefaultTuning, 1, time_limit);
  for (double now = 0;;) {
    std::vector<Outlook> outlooks;
    for (Script& script : scripts) {
      Outlook& outlook = script.outlook;
      if (outlook.spent >= script.needs || now >= time_limit.value_or(INFINITY)) return now;
      if (outlook.spent >= outlook.root)
        outlook.forecast = script.error * (script.needs - outlook.spent);
      outlooks.push_back(outlook);
    }
    const double slice = 1e-3 * (1 + now);
    scripts[policy.next(outlooks)].outlook.spent += slice;
    now += slice;
  }
}

TEST(Policy, DoesNotGiveUpATreeForWantOfAForecast) {
  const Policy policy(kDefaultTuning, 1, 10.0);
  const double forecast = kDefaultTuning.unmeasured_factor * 6;
  EXPECT_EQ(
      policy.belief({.spent = 6, .forecast = forecast, .doubt = 30, .helps_without_proof = false}),
      forecast);
}

TEST(Policy, LetsManyWorkersWaitOnlyForAShortRoot) {
  const Policy policy(kDefaultTuning, 1000, std::nullopt);
  // The leader needs a twentieth of a second on all workers.
  const Outlook leader{.spent = 50, .forecast = 50, .doubt = 30};
  EXPECT_EQ(policy.next(std::vector{leader, Outlook{.root = 0.01, .doubt = 100}}), 0);
  EXPECT_EQ(policy.next(std::vector{leader, Outlook{.root = 0.001, .doubt = 100}}), 1);
}

TEST(Policy, GivesARightForecastNearlyAllTheTime) {
  std::vector<Script> scripts{{100, 1, {.doubt = 30}}, {1e9, 1, {.root = 0.01, .doubt = 100}}};
  EXPECT_LT(play(scripts), 102);
  EXPECT_GT(scripts[1].outlook.spent, 0);
}

TEST(Policy, DoesNotStartAnEngineWhoseRootCostsTooMuch) {
  std::vector<Script> scripts{{100, 1, {.doubt = 30}}, {2, 1, {.root = 2, .doubt = 100}}};
  play(scripts);
  EXPECT_EQ(scripts[1].outlook.spent, 0);
}

TEST(Policy, LosesABoundedFactorToAnyForecastThatIsTooLong) {
  for (const std::uint64_t seed : seeds(100)) {
    Random random(seed);
    std::vector<Script> scripts(3);
    for (Script& script : scripts) {
      script = {std::pow(10, 6 * random.real()),
                std::pow(10, 9 * random.real()),
                {.root = 0.01, .doubt = 30}};
    }
    const double best = std::ranges::min(scripts, {}, &Script::needs).needs;
    EXPECT_LT(play(scripts), 33 * best) << "seed " << seed;
  }
}

TEST(Policy, SharesEndlessTimeInInverseProportionToTheDoubts) {
  std::vector<Script> scripts{{.outlook = {.doubt = 30}}, {.outlook = {.doubt = 90}}};
  play(scripts, 100);
  EXPECT_NEAR(scripts[0].outlook.spent / scripts[1].outlook.spent, 3, 0.05);
}

TEST(Policy, FollowsAHunchUntilItIsOutlasted) {
  const Script leader{50, 1, {.doubt = 30}};
  std::vector<Script> right{leader, {1, 1e9, {.root = 0.1, .doubt = 100, .hunch = 1}}};
  EXPECT_LT(play(right), 1.2);
  std::vector<Script> wrong{leader, {1e9, 1, {.root = 0.1, .doubt = 100, .hunch = 1}}};
  EXPECT_LT(play(wrong), 53);
}

TEST(Policy, TurnsToTheCliqueAndTheBoundWhereNoProofIsInReach) {
  std::vector<Script> scripts{{1e9, 1, {.doubt = 30, .helps_without_proof = false}},
                              {.outlook = {.doubt = 100}}};
  play(scripts, 100);
  EXPECT_GT(scripts[1].outlook.spent, 70);

  const Policy unlimited(kDefaultTuning, 1, {});
  const Outlook proof{.spent = 30, .forecast = 1e6, .doubt = 30, .helps_without_proof = false};
  Outlook endless = proof;
  endless.forecast = 1e9;
  EXPECT_EQ(unlimited.belief(endless), kDefaultTuning.reach_doubt * unlimited.belief(proof));
}

TEST(Policy, DoesNotStartARootThatOutlastsTheTimeLimit) {
  const Policy policy(kDefaultTuning, 64, 10);
  EXPECT_TRUE(std::isinf(policy.belief({.root = 11, .doubt = 100})));
  EXPECT_FALSE(std::isinf(policy.belief({.root = 9, .doubt = 100})));
}

TEST(Policy, HandsAllWorkersOnlyToAMeasuredAndClearlyBetterForecast) {
  const Policy policy(kDefaultTuning, 8, {});
  const Outlook leader{.spent = 8, .forecast = 1000, .doubt = 30};
  Outlook follower{.spent = 1, .forecast = 100, .doubt = 100, .is_measured = true};
  EXPECT_TRUE(policy.should_lead(follower, leader, 8));
  EXPECT_FALSE(policy.should_lead(follower, leader, 0.1));
  EXPECT_FALSE(Policy(kDefaultTuning, 1, {}).should_lead(follower, leader, 8));
  follower.forecast = 700;
  EXPECT_FALSE(policy.should_lead(follower, leader, 8));
  follower.forecast = 100;
  follower.is_measured = false;
  EXPECT_FALSE(policy.should_lead(follower, leader, 8));
}

TEST(Policy, HandsAllWorkersToAHunchOnceItsRootIsDone) {
  const Policy policy(kDefaultTuning, 8, {});
  const Outlook leader{.spent = 8, .forecast = 1000, .doubt = 30};
  Outlook follower{.spent = 1, .forecast = 100, .doubt = 100, .hunch = 4};
  EXPECT_FALSE(policy.should_lead(follower, leader, 8));
  follower.has_branched = true;
  EXPECT_TRUE(policy.should_lead(follower, leader, 8));
  follower.hunch = 0;
  EXPECT_FALSE(policy.should_lead(follower, leader, 8));
}

}  // namespace
}  // namespace mewc::testing
