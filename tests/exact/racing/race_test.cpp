#include "exact/racing/race.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>

#include "exact/search_harness.hpp"
#include "search/incumbent.hpp"
#include "simd/dispatch.hpp"
#include "support/brute_force.hpp"
#include "support/random_problem.hpp"
#include "support/seeds.hpp"

namespace mewc::testing {
namespace {

/// One worker's search with a race beside it. Effort counts as time, so the outcome is repeatable.
struct Racer {
  Racer(const Problem& problem, const Tuning& tuning, std::optional<double> time_limit = {},
        std::size_t workers = 1)
      : plan(problem, {.repeatable = true}, available_simd().back(), tuning, Bound::kAuto),
        incumbent(problem),
        estimate(plan, incumbent, log, workers, {plan.root(kMinusInfinity)}),
        race(plan,
             {.workers = workers,
              .time_limit = time_limit,
              .root = [&] { return plan.root(kMinusInfinity); },
              .best_size = [&] { return incumbent.best_size(); }},
             estimate, incumbent, log),
        search(race.beside(estimate.beside([&] { return plan.make_search(incumbent, log); }))) {
    search->start(plan.root(kMinusInfinity));
  }

  bool advance() { return search->advance(TreeSearch::kUsualEffort) && !race.is_won(); }
  [[nodiscard]] bool used(const std::string& technique) const {
    return std::ranges::count(log.reports(), technique, &TechniqueReport::name) > 0;
  }

  SearchPlan plan;
  Incumbent incumbent;
  TechniqueLog log;
  RunningEstimate estimate;
  Race race;
  std::unique_ptr<TreeSearch> search;
};

const Objective kMod200 = [] {
  Objective objective;
  objective.edge_weights = WeightRule::kMod200;
  return objective;
}();

TEST(Race, IsWonByTheSemidefiniteBoundOnASignedCompleteGraph) {
  const Problem problem(signed_graph(55, 1, 100, 1));
  Racer racer(problem, kDefaultTuning);
  while (racer.advance()) ASSERT_LT(racer.search->counters().nodes, 2'000'000);
  EXPECT_TRUE(racer.race.is_won());
  EXPECT_TRUE(racer.used("semidefinite"));
}

TEST(Race, StartsSoonerWhereManyWorkersWaitForIt) {
  const Problem problem(signed_graph(90, 1, 100, 1));
  Tuning tuning;
  tuning.race_delay = tuning.estimator_loads = 0;
  tuning.linear = false;
  const auto seconds_before = [&](std::size_t workers) {
    Racer racer(problem, tuning, {}, workers);
    while (!racer.used("semidefinite") && racer.advance()) {
    }
    return racer.estimate.search_seconds();
  };
  EXPECT_LT(2 * seconds_before(64), seconds_before(1));
}

TEST(Race, TriesTheSemidefiniteRootWhereTheBestCliqueStandsOut) {
  const Graph graph = random_graph(130, 0.9, 1);
  // These are the best clique, but not so heavy that the colouring proves it at once.
  std::vector<Vertex> planted(44);
  std::iota(planted.begin(), planted.end(), 15);
  std::vector<Edge> edges;
  for (Vertex v = 0; v < graph.vertex_count(); ++v) {
    for (Vertex u = 0; u < v; ++u) {
      const bool is_planted = u >= planted.front() && v <= planted.back();
      if (is_planted || graph.adjacent(u, v)) edges.push_back({u, v});
    }
  }
  const Problem problem(Graph(Graph::lists_of(graph.vertex_count(), edges, false)), kMod200);
  Tuning tuning;
  tuning.race_fraction = tuning.race_margin = tuning.race_delay = 0;
  const auto is_tried = [&](double outstanding_ratio) {
    tuning.sdp_outstanding_ratio = outstanding_ratio;
    Racer racer(problem, tuning);
    racer.incumbent.offer(planted, problem.weigh(planted).value(), "test");
    bool has_guess = false;
    while (racer.advance()) {
      for (const Race::Prospect& prospect : racer.race.prospects())
        has_guess = has_guess || prospect.seconds_to_close;
    }
    EXPECT_EQ(has_guess, racer.used("semidefinite"));
    return racer.used("semidefinite");
  };
  EXPECT_TRUE(is_tried(kDefaultTuning.sdp_outstanding_ratio));
  EXPECT_FALSE(is_tried(2));
}

TEST(Race, IsNotWonByTheFirstForecastsOfARelaxationThatDoesNotSuit) {
  constexpr Vertex kClassSize = 7;
  const Graph graph = random_graph(std::size_t{45} * kClassSize, 0.92, 1);
  std::vector<Edge> edges;
  std::vector<Vertex> planted;
  for (Vertex v = 0; v < graph.vertex_count(); ++v) {
    if (v % kClassSize == 0) planted.push_back(v);
    for (Vertex u = 0; u < v - v % kClassSize; ++u) {
      if (graph.adjacent(u, v) || u % kClassSize + v % kClassSize == 0) edges.push_back({u, v});
    }
  }
  const Problem problem(Graph(Graph::lists_of(graph.vertex_count(), edges, false)), kMod200);
  Tuning tuning;
  tuning.semidefinite = tuning.ladder = false;
  tuning.race_least_root_seconds = 0.05;
  tuning.estimator_loads = 0;
  // Any forecast that counts as measured wins.
  tuning.race_margin = 0;
  tuning.race_retry_margin = tuning.race_trial_parts = tuning.race_longest_forecast = 1e300;
  Racer racer(problem, tuning);
  racer.incumbent.offer(planted, problem.weigh(planted).value(), "test");
  while (racer.advance()) ASSERT_LT(racer.search->counters().nodes, 2'000'000);
  ASSERT_EQ(racer.race.winner(), Bound::kLinear);
  EXPECT_GE(racer.race.prospects().front().seconds_spent, tuning.race_least_root_seconds);
}

TEST(Race, LeavesARandomGraphToTheColouring) {
  const Problem problem(random_graph(150, 0.7, 1), kMod200);
  Racer racer(problem, kDefaultTuning);
  while (racer.advance()) {
  }
  EXPECT_FALSE(racer.race.is_won());
  EXPECT_FALSE(racer.used("semidefinite"));
}

TEST(Race, TightensTheBoundOfAHopelessSearchByTheLadder) {
  const Problem problem(random_graph(400, 0.8, 1), kMod200);
  Tuning tuning;
  tuning.semidefinite = tuning.linear = false;
  tuning.ladder_delay = 0.01;
  Racer racer(problem, tuning, 10);
  while (racer.search->counters().nodes < 300'000) ASSERT_TRUE(racer.advance());
  EXPECT_EQ(racer.race.spare_time_ratio(), tuning.tightening_portfolio_ratio);
  EXPECT_LT(racer.race.bound(), racer.search->bound() / 2);
}

TEST(RunningEstimate, FollowsASearchToItsEnd) {
  const Problem problem(random_graph(190, 0.72, 2), kMod200);
  Tuning tuning;
  tuning.semidefinite = tuning.linear = false;
  tuning.estimator_delay = tuning.estimator_loads = 0;
  tuning.estimator_tree_fraction = 0.2;
  Racer racer(problem, tuning);
  std::vector<std::pair<double, double>> done_and_left;
  int renewals = 0;
  while (racer.advance()) {
    const std::uint64_t nodes = racer.search->counters().nodes;
    if (racer.estimate.wants_renewal()) {
      racer.estimate.renew(racer.search->open_subtrees(), nodes);
      ++renewals;
    }
    const auto left = racer.estimate.left();
    if (left && left->is_reliable) done_and_left.emplace_back(nodes, left->nodes);
  }
  const auto all = static_cast<double>(racer.search->counters().nodes);
  EXPECT_GE(renewals, 2);
  ASSERT_FALSE(done_and_left.empty());
  EXPECT_LT(done_and_left.front().first, all / 2);
  EXPECT_GT(done_and_left.back().first, 0.8 * all);
  for (const auto& [done, left] : done_and_left) {
    EXPECT_GT(left, 0);
    if (done > all / 2) {
      EXPECT_NEAR(done / (done + left), done / all, 0.2);
    }
  }
}

// As on a tree whose work lies in rare subtrees that no probe meets.
TEST(RunningEstimate, ShowsNothingOnceTheSearchHasFarOutlastedIt) {
  const Problem problem(random_graph(190, 0.72, 2), kMod200);
  Tuning tuning;
  tuning.estimator_delay = tuning.estimator_loads = 0;
  tuning.estimator_tree_fraction = tuning.estimator_fraction = 1;
  const SearchPlan plan(problem, {.repeatable = true}, available_simd().back(), tuning);
  Incumbent incumbent(problem);
  TechniqueLog log;
  const auto solved = plan.make_search(incumbent, log);
  solved->start(plan.root(kMinusInfinity));
  while (solved->advance(TreeSearch::kUsualEffort)) {
  }
  const std::uint64_t all = solved->counters().nodes;

  const std::vector<Subtree> seen{whole_space(125)};
  RunningEstimate estimate(plan, incumbent, log, 1, seen);
  const auto search = estimate.beside([&] { return plan.make_search(incumbent, log); });
  search->start(plan.root(kMinusInfinity));
  std::uint64_t last_shown = 0;
  while (search->advance(100)) {
    const std::uint64_t nodes = search->counters().nodes;
    if (estimate.wants_renewal()) estimate.renew(seen, nodes);
    if (const auto left = estimate.left(); left && left->is_reliable) last_shown = nodes;
  }
  EXPECT_GT(last_shown, 0U);
  EXPECT_LT(last_shown, all / 3);
}

TEST(ThresholdLadder, NeverFallsBelowTheOptimumAndEndsThere) {
  for (const std::uint64_t seed : seeds(200)) {
    const Problem problem = random_problem(seed, 20);
    const Weight best = optimum(problem);
    if (best == kMinusInfinity) continue;
    const SearchPlan plan(problem, {.repeatable = true}, Simd::kScalar, kDefaultTuning);
    Incumbent incumbent(problem);
    TechniqueLog log;
    const SearchMaker make = maker_of(plan);
    ThresholdLadder ladder(plan.context(incumbent, log), make, plan.root(kMinusInfinity));
    while (ladder.bound() > incumbent.threshold()) {
      ladder.advance();
      ASSERT_GE(ladder.bound(), best) << "seed " << seed;
    }
    EXPECT_EQ(incumbent.best_weight(), best) << "seed " << seed;
  }
}

}  // namespace
}  // namespace mewc::testing
