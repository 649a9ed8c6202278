#include "schedule/scheduler.hpp"

#include <algorithm>
#include <numeric>

#include <gtest/gtest.h>
#include "schedule/threshold_ladder.hpp"

#include "exact/search_harness.hpp"
#include "search/incumbent.hpp"
#include "simd/dispatch.hpp"
#include "support/brute_force.hpp"
#include "support/random_problem.hpp"
#include "support/seeds.hpp"

namespace mewc::testing {
namespace {

/// One worker with all engines. Effort counts as time, so the outcome is repeatable.
struct LoneWorker {
  LoneWorker(const Problem& problem, const Tuning& tuning, std::optional<double> time_limit = {},
             std::size_t favoured_tree = kColouringTree, double favoured_seconds = 0)
      : plan(problem, {.repeatable = true}, available_simd().back(), tuning, Bound::kAuto),
        incumbent(problem),
        estimate(plan, incumbent, log, 1, {plan.root(kMinusInfinity)}),
        scheduler({.plan = plan,
                   .workers = {{incumbent, log, 0}},
                   .time_limit = time_limit,
                   .root_size = problem.vertex_count(),
                   .root = [this] { return plan.root(kMinusInfinity); },
                   .best_size = [this] { return incumbent.best_size(); },
                   .estimate = &estimate,
                   .favoured_tree = favoured_tree,
                   .favoured_seconds = favoured_seconds},
                  kColouringTree),
        leader(
            scheduler.timed(0, estimate.beside([&] { return plan.make_search(incumbent, log); }))) {
    leader->start(plan.root(kMinusInfinity));
  }

  bool advance(std::uint64_t effort = TreeSearch::kUsualEffort) {
    return (scheduler.take_turn(0) || leader->advance(effort)) && !scheduler.has_ended();
  }
  [[nodiscard]] bool used(const std::string& technique) const {
    return std::ranges::count(log.reports(), technique, &TechniqueReport::name) > 0;
  }

  SearchPlan plan;
  Incumbent incumbent;
  TechniqueLog log;
  RunningEstimate estimate;
  Scheduler scheduler;
  std::unique_ptr<TreeSearch> leader;
};

const Objective kMod200{WeightRule::kMod200, {}};

TEST(Scheduler, LetsTheSemidefiniteBoundProveASignedCompleteGraph) {
  const Problem problem(signed_graph(55, 1, 100, 1));
  LoneWorker worker(problem, kDefaultTuning);
  while (worker.advance()) ASSERT_LT(worker.leader->counters().nodes, 2'000'000);
  EXPECT_TRUE(worker.scheduler.has_ended());
  EXPECT_TRUE(worker.used("semidefinite"));
}

TEST(Scheduler, LeavesARandomGraphToTheColouring) {
  const Problem problem(random_graph(150, 0.7, 1), kMod200);
  LoneWorker worker(problem, kDefaultTuning);
  while (worker.advance()) {
  }
  EXPECT_FALSE(worker.scheduler.has_ended());
  EXPECT_FALSE(worker.used("semidefinite"));
}

TEST(Scheduler, GoesOnWithTheLastRunsChoiceUntilItIsMeasured) {
  const Problem problem(random_graph(150, 0.7, 1), kMod200);
  LoneWorker worker(problem, kDefaultTuning, std::nullopt, /*favoured_tree=*/1, 3600);
  while (worker.advance()) {
  }
  EXPECT_TRUE(worker.used("semidefinite"));
  EXPECT_FALSE(worker.scheduler.has_ended());
}

TEST(Scheduler, TightensTheBoundWhereNoProofIsInReach) {
  const Problem problem(random_graph(400, 0.8, 1), kMod200);
  Tuning tuning;
  tuning.semidefinite = tuning.linear = false;
  tuning.ladder_root_seconds = 0.001;
  LoneWorker worker(problem, tuning, 1);
  while (worker.leader->counters().nodes + worker.scheduler.followers().nodes < 400'000)
    ASSERT_TRUE(worker.advance());
  EXPECT_LT(worker.scheduler.followers().bound, worker.leader->bound() / 2);
}

TEST(Scheduler, IsRightWhicheverEngineEndsTheRun) {
  Tuning tuning;
  tuning.schedule_delay = 0;
  tuning.colouring_doubt = tuning.unmeasured_factor = 1e9;
  int ended_by_followers = 0;
  for (const std::uint64_t seed : seeds(60)) {
    const Problem problem = random_problem(seed, 20);
    const Weight best = optimum(problem);
    tuning.semidefinite = seed % 3 == 0;
    tuning.linear = seed % 3 == 1;
    LoneWorker worker(problem, tuning);
    while (worker.advance(1))
      ASSERT_GE(worker.scheduler.followers().bound, best) << "seed " << seed;
    EXPECT_EQ(worker.incumbent.best_weight(), best) << "seed " << seed;
    ended_by_followers += worker.scheduler.has_ended() ? 1 : 0;
  }
  EXPECT_GT(ended_by_followers, 0);
}

TEST(ThresholdLadder, NeverFallsBelowTheOptimumAndEndsThere) {
  for (const std::uint64_t seed : seeds(200)) {
    const Problem problem = random_problem(seed, 20);
    const Weight best = optimum(problem);
    if (best == kMinusInfinity) continue;
    const SearchPlan plan(problem, {.repeatable = true}, Simd::kScalar, kDefaultTuning);
    Incumbent incumbent(problem);
    TechniqueLog log;
    ThresholdLadder ladder(plan, plan.context(incumbent, log), nullptr,
                           [&] { return plan.root(kMinusInfinity); });
    while (ladder.bound() > incumbent.threshold()) {
      ladder.advance();
      ASSERT_GE(ladder.bound(), best) << "seed " << seed;
    }
    EXPECT_EQ(incumbent.best_weight(), best) << "seed " << seed;
  }
}

}  // namespace
}  // namespace mewc::testing
