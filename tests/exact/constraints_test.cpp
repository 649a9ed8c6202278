// Budgets, quotas and distances under every bound, against brute force.
#include <gtest/gtest.h>

#include <cmath>
#include <numeric>

#include "exact/core/node_constraints.hpp"
#include "exact/search_harness.hpp"
#include "graph/random.hpp"
#include "mewc/points.hpp"
#include "search/incumbent.hpp"
#include "simd/dispatch.hpp"
#include "support/brute_force.hpp"
#include "support/random_problem.hpp"
#include "support/seeds.hpp"

namespace mewc::testing {
namespace {

Problem with_constraints(const Problem& problem, std::uint64_t seed) {
  Objective objective = problem.objective();
  objective.constraints = random_constraints(problem.vertex_count(), seed);
  return Problem(problem.graph(), objective);
}

/// Few steps leave rough multipliers, which must give valid bounds too.
Tuning rough_tuning(std::uint64_t seed) {
  Tuning tuning;
  tuning.hand_over = seed % 5 == 0;
  tuning.hand_over_vertices = 5;
  tuning.best_first_nodes = seed % 7;
  tuning.sdp_node_rounds = 2;
  tuning.size_limited_search = seed % 3 != 0;
  tuning.knapsack_round_steps = 1 + seed % 11;
  tuning.knapsack_root_window = 2;
  if (seed % 13 == 0) tuning.small_matrix = 4;
  if (seed % 13 == 0) tuning.matrix_density = 1;
  return tuning;
}

void expect_right_with(Bound bound, const Problem& problem, const Tuning& tuning,
                       std::uint64_t seed) {
  const std::size_t top = seed % 4 == 0 ? 3 : 1;
  SearchGoal goal = goal_for(problem, top);
  goal.breaks_ties = top == 1 && seed % 2 == 0;
  const std::vector<Simd> paths = available_simd();
  const SearchPlan plan(problem, goal, paths[seed / 4 % paths.size()], tuning, bound);
  expect_heaviest(problem, maker_of(plan), plan.root(kMinusInfinity), top, seed);
}

/// Points on a small grid, with many ties, or anywhere at some scale.
Problem random_points(std::uint64_t seed) {
  Random random(seed, 5);
  const std::size_t n = 3 + random.below(11);
  const std::size_t dimensions = 1 + random.below(4);
  const bool on_grid = random.chance(0.4);
  const double scale = std::pow(10.0, static_cast<double>(random.between(-12, 12)));
  std::vector<double> coordinates(n * dimensions);
  for (double& x : coordinates)
    x = on_grid ? static_cast<double>(1 + random.below(3)) : scale * (random.real() - 0.3);
  const GraphFile file = distance_graph(coordinates, dimensions, static_cast<Metric>(seed % 3));
  GraphData data = file.graph.copy_data();
  const Weight largest = std::ranges::max(data.edge_weights);
  for (std::size_t left = random.chance(0.3) ? n : 0; left > 0; --left)
    data.vertex_weights.push_back(random.between(seed % 2 == 0 ? 0 : -largest, largest));
  Objective objective;
  objective.distance_error = file.distance_error;
  objective.max_size = 1 + random.below(n - 1);
  if (random.chance(0.8)) objective.min_size = objective.max_size;
  if (random.chance(0.4)) objective.constraints = random_constraints(n, seed);
  return Problem(Graph(std::move(data)), objective);
}

/// The nodes of a whole proof, and the weight that it proves.
std::pair<std::uint64_t, Weight> proof_with(Bound bound, const Problem& problem) {
  const Tuning tuning{.hand_over = false};
  const SearchPlan plan(problem, goal_for(problem, 1), Simd::kScalar, tuning, bound);
  Incumbent incumbent(problem, 1);
  TechniqueLog log;
  const auto search = plan.make_search(incumbent, log);
  search->start(plan.root(kMinusInfinity));
  while (search->advance(TreeSearch::kUsualEffort)) {
  }
  return {search->counters().nodes, incumbent.best_weight()};
}

TEST(Constraints, HoldUnderEveryBound) {
  for (const std::uint64_t seed : seeds(400)) {
    const Problem problem = with_constraints(random_problem(seed, 7 + seed % 7), seed);
    for (const Bound bound : {Bound::kAuto, Bound::kSemidefinite, Bound::kLinear, Bound::kKnapsack})
      expect_right_with(bound, problem, rough_tuning(seed), seed);
    expect_heaviest(problem, /*pivoting=*/true, Simd::kScalar, 2, seed);
  }
}

TEST(Constraints, HoldOnLargerGraphsWithAnyTuning) {
  for (const std::uint64_t seed : seeds(100)) {
    expect_right_with(Bound::kAuto, with_constraints(random_problem(seed, 50), seed),
                      random_tuning(seed), seed);
  }
}

TEST(Constraints, PropagationLosesNoAllowedSet) {
  using Mark = NodeConstraints::Mark;
  for (const std::uint64_t seed : seeds(300)) {
    const Problem problem = with_constraints(Problem(random_graph(8, 1, seed)), seed);
    const std::vector<Vertex> candidates{7, 2, 5, 1, 3, 6, 4};
    NodeConstraints constraints;
    constraints.load(problem, std::vector<Vertex>{0}, candidates);
    const std::optional<SizeRange> sizes = constraints.propagate();
    for (const Clique& clique : all_cliques(problem)) {
      if (clique.vertices.front() != 0) continue;
      ASSERT_TRUE(sizes) << seed;
      EXPECT_GE(clique.vertices.size() - 1, sizes->least) << seed;
      EXPECT_LE(clique.vertices.size() - 1, sizes->most) << seed;
      for (std::size_t i = 0; i < candidates.size(); ++i) {
        EXPECT_TRUE(constraints.marks[i] == Mark::kOpen ||
                    std::ranges::count(clique.vertices, candidates[i]) == 0);
      }
    }
  }
}

TEST(KnapsackBound, IsRightWithoutConstraints) {
  for (const std::uint64_t seed : seeds(300))
    expect_right_with(Bound::kKnapsack, random_problem(seed, 13), rough_tuning(seed), seed);
}

TEST(KnapsackBound, IsRightWithAnyTuning) {
  for (const std::uint64_t seed : seeds(150)) {
    Tuning tuning = random_tuning(seed);
    tuning.knapsack_round_steps = std::min<std::size_t>(tuning.knapsack_round_steps, 10);
    tuning.knapsack_window = tuning.knapsack_root_window = 2;
    expect_right_with(Bound::kKnapsack, with_constraints(random_problem(seed, 12), seed), tuning,
                      seed);
  }
}

TEST(KnapsackBound, SparesMostNodesOfAQuadraticKnapsack) {
  GraphData data = signed_graph(28, 1, 100, 1).copy_data();
  for (Weight& weight : data.edge_weights) weight = std::max<Weight>(weight, 0);
  Objective objective;
  LinearConstraint& budget = objective.constraints.emplace_back();
  Random random(1);
  for (Vertex v = 0; v < 28; ++v) budget.terms.push_back({v, random.between(1, 50)});
  budget.most = 250;
  const Problem problem(Graph(std::move(data)), objective);
  const auto [nodes, weight] = proof_with(Bound::kKnapsack, problem);
  const auto [plain_nodes, plain_weight] = proof_with(Bound::kColouring, problem);
  EXPECT_EQ(weight, plain_weight);
  EXPECT_LT(5 * nodes, plain_nodes);
}

TEST(Constraints, TightenTheSemidefiniteBound) {
  Objective objective;
  LinearConstraint& budget = objective.constraints.emplace_back();
  Random random(2);
  for (Vertex v = 0; v < 30; ++v) budget.terms.push_back({v, random.between(1, 50)});
  budget.most = 200;
  const Problem problem(signed_graph(30, 1, 100, 2), objective);
  const SearchPlan plan(problem, goal_for(problem, 1), Simd::kScalar, kDefaultTuning,
                        Bound::kSemidefinite);
  Incumbent incumbent(problem, 1);
  TechniqueLog log;
  const auto search = plan.make_search(incumbent, log);
  const Subtree root = plan.root(kMinusInfinity);
  search->start(root);
  while (search->counters().nodes < 2 && search->advance(1)) {
  }
  // A root that knew only how many vertices fit could not get below this.
  const std::size_t fitting = tightest_size_cut(problem, {}, root.candidates).value().most;
  EXPECT_LT(search->bound(),
            proof_with(Bound::kColouring, Problem(problem.graph(), {{}, {}, 0, fitting})).second);
}

TEST(TangentBound, FindsTheHeaviestFew) {
  for (const std::uint64_t seed : seeds(1000))
    expect_right_with(Bound::kTangent, random_points(seed), rough_tuning(seed), seed);
}

// The rounding of the distances is all that sets these cliques apart.
TEST(TangentBound, AllowsForDistancesThatAreOff) {
  for (const std::uint64_t seed : seeds(200)) {
    GraphData data = signed_graph(10, 1, 10, seed).copy_data();
    for (Weight& weight : data.edge_weights) weight += 10;
    Objective objective{{}, {}, 4, 4};
    objective.distance_error = 1;
    expect_right_with(Bound::kTangent, Problem(Graph(std::move(data)), objective),
                      rough_tuning(seed), seed);
  }
}

TEST(TangentBound, SparesMostNodesOfADiverseSample) {
  Random random(1);
  std::vector<double> coordinates(80);
  for (double& x : coordinates) x = random.real();
  const GraphFile file = distance_graph(coordinates, 2, Metric::kEuclidean);
  Objective objective{{}, {}, 8, 8};
  objective.distance_error = file.distance_error;
  const Problem problem(file.graph, objective);
  const auto [nodes, weight] = proof_with(Bound::kTangent, problem);
  const auto [plain_nodes, plain_weight] = proof_with(Bound::kColouring, problem);
  EXPECT_EQ(weight, plain_weight);
  EXPECT_LT(5 * nodes, plain_nodes);
}

}  // namespace
}  // namespace mewc::testing
