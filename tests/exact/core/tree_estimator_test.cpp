#include "exact/core/tree_estimator.hpp"

#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <set>

#include "exact/core/random_descent.hpp"
#include "exact/search_harness.hpp"
#include "mewc/generate.hpp"
#include "search/incumbent.hpp"
#include "support/random_problem.hpp"

namespace mewc::testing {
namespace {

std::uint64_t nodes_of(const SearchMaker& make, const std::vector<Subtree>& open,
                       CliqueSink& sink) {
  const auto search = make(sink);
  for (const Subtree& subtree : open) {
    search->start(subtree);
    while (search->advance(TreeSearch::kUsualEffort)) {
    }
  }
  return search->counters().nodes;
}

/// Of the whole tree, and of what is open halfway through it.
void expect_good_estimates(const Problem& problem, SearchGoal goal = {}) {
  const SearchPlan plan(problem, goal, Simd::kScalar, kDefaultTuning);
  const SearchMaker make = maker_of(plan);
  const Subtree root = plan.root(kMinusInfinity);
  Incumbent incumbent(problem);
  nodes_of(make, {root}, incumbent);
  const std::uint64_t all = nodes_of(make, {root}, incumbent);
  const auto search = make(incumbent);
  search->start(root);
  while (2 * search->counters().nodes < all) search->advance(10);

  TechniqueLog log;
  const std::unique_ptr<TreeEstimator> made = plan.make_estimator(incumbent, log, {});
  TreeEstimator& estimator = *made;
  for (const std::vector<Subtree>& open : {std::vector{root}, search->open_subtrees()}) {
    const auto real = static_cast<double>(nodes_of(make, open, incumbent));
    estimator.restart(open);
    while (estimator.sums().probes < 20) estimator.step();
    EXPECT_GT(estimator.sums().mean(), real / 2);
    EXPECT_LT(estimator.sums().mean(), real * 2);
    EXPECT_LT(estimator.sums().relative_error(), 0.4);
  }
}

/// A long path, and a dense graph on its first vertices.
Graph hidden_core() {
  constexpr Vertex kVertices = 5000;
  const Graph core = random_graph(70, 0.7, 1);
  std::vector<Edge> edges;
  for (Vertex v = 0; v < core.vertex_count(); ++v) {
    for (const Vertex u : core.neighbours(v)) {
      if (u < v) edges.push_back({u, v, 1});
    }
  }
  for (Vertex v = core.vertex_count(); v < kVertices; ++v) edges.push_back({v - 1, v, 1});
  return Graph(Graph::lists_of(kVertices, edges, false));
}

TEST(TreeEstimator, ComesWithinAFactorOfTwoOfTheRealTree) {
  Objective mod200;
  mod200.edge_weights = WeightRule::kMod200;
  Objective limited;
  limited.max_size = 10;
  // A bushy tree, a deep one, and one of the size-limited search.
  expect_good_estimates(Problem(random_graph(100, 0.7, 1), mod200));
  expect_good_estimates(Problem(signed_graph(28, 1, 100, 1)));
  expect_good_estimates(Problem(signed_graph(32, 1, 100, 1), limited));
}

TEST(TreeEstimator, FindsTheCoreOfASparseGraphAndServesEnumerations) {
  const SearchGoal count{.bron_kerbosch = true, .maximal_only = true, .count_only = true};
  expect_good_estimates(Problem(random_graph(70, 0.7, 1)), count);
  expect_good_estimates(Problem(hidden_core()), count);
  expect_good_estimates(Problem(hidden_core(), {WeightRule::kMod200, {}}));
}

// Nearly all of its nodes are children of the root that end at once.
TEST(TreeEstimator, CountsTheBranchesOfANetworkThatFallToTheirOwnBound) {
  const Graph graph = generate_graph("power-law", {{"vertices", "3000"},
                                                   {"edges", "60000"},
                                                   {"exponent", "2.01"},
                                                   {"min-edge-weight", "1"},
                                                   {"max-edge-weight", "1000"}})
                          .graph;
  expect_good_estimates(Problem(graph));
}

/// Of the work in the root's branches, the part that a thief gets by the usual law and by the
/// fitted.
std::array<double, 2> stolen_parts(const Problem& problem) {
  const SearchPlan plan(problem, {}, Simd::kScalar, kDefaultTuning);
  const SearchMaker make = maker_of(plan);
  const Subtree root = plan.root(kMinusInfinity);
  Incumbent incumbent(problem);
  nodes_of(make, {root}, incumbent);
  const auto all = static_cast<double>(nodes_of(make, {root}, incumbent));
  const auto stolen_part = [&] {
    const auto search = make(incumbent);
    search->start(root);
    search->advance(1);
    return static_cast<double>(nodes_of(make, {search->split().value()}, incumbent)) / all;
  };
  const double usual = stolen_part();
  TechniqueLog log;
  const auto estimator = plan.make_estimator(incumbent, log, {root});
  while (estimator->sums().probes < 12) estimator->step();
  plan.growth().set(estimator->growth().fitted());
  return {usual, stolen_part()};
}

TEST(TreeEstimator, FitsALawByWhichAThiefGetsAboutHalf) {
  const Graph skewed = generate_graph("p-hat", {{"vertices", "220"}}).graph;
  for (const Graph& graph : {skewed, random_graph(75, 0.93, 1)}) {
    const auto [usual, fitted] = stolen_parts(Problem(graph, {WeightRule::kMod200, {}}));
    EXPECT_NEAR(fitted, 0.5, 0.2);
    EXPECT_LT(std::abs(fitted - 0.5), std::abs(usual - 0.5));
  }
}

TEST(RandomDescent, EndsInSmallPartsAllOverTheTree) {
  const Problem problem(random_graph(200, 0.8, 1), {WeightRule::kMod200, {}});
  const SearchPlan plan(problem, {}, Simd::kScalar, kDefaultTuning);
  const SearchMaker make = maker_of(plan);
  Incumbent incumbent(problem);
  const auto search = make(incumbent);
  const std::vector open{plan.root(kMinusInfinity)};
  Random random(1);
  std::set<Vertex> first_vertices;
  for (int draw = 0; draw < 100; ++draw) {
    if (!descend_at_random(*search, open, random)) continue;
    const std::vector<Subtree> part = search->open_subtrees();
    EXPECT_LT(part.front().fraction, 0.1);
    if (!part.back().clique.empty()) first_vertices.insert(part.back().clique.front());
  }
  EXPECT_GT(first_vertices.size(), 25U);
}

TEST(GrowthFit, FindsTheExponentOfAPowerLaw) {
  for (const unsigned exponent : {1U, 3U, 20U, 150U}) {
    Subtree node = whole_space(1000);
    node.branches.assign(node.candidates.begin(), node.candidates.end() - 100);
    GrowthFit fit;
    for (std::size_t branch = 0; branch < node.branches.size(); ++branch) {
      GrowthFit walk;
      walk.add_step(node, branch);
      fit.add(walk, std::pow(1 - static_cast<double>(branch) / 1000, exponent - 1));
    }
    // No walk has passed the deeper nodes.
    for (const unsigned fitted : fit.fitted()) EXPECT_NEAR(fitted, exponent, 0.5 + 0.2 * exponent);
  }
}

TEST(ProbeSums, TakeTheTimeOfTheNodesThatWereTimed) {
  const ProbeSums sums{.probes = 1, .walks = 1, .nodes = 100, .timed_nodes = 10, .seconds = 5};
  EXPECT_DOUBLE_EQ(sums.node_seconds(0.5), (5 + 90 * 0.5) / 100);
  EXPECT_EQ(ProbeSums{}.node_seconds(0.25), 0.25);
}

TEST(ProbeSums, KnowWhenOneProbeMakesUpTheWhole) {
  ProbeSums even;
  ProbeSums uneven;
  for (const double nodes : {0.0, 0.0, 0.0, 400.0}) {
    even.add({1, 2, 2 * 100.0, 2 * 100.0 * 100.0});
    uneven.add({1, 2, 2 * nodes, 2 * nodes * nodes});
  }
  EXPECT_EQ(even.mean(), uneven.mean());
  EXPECT_EQ(even.relative_error(), 0);
  EXPECT_EQ(uneven.relative_error(), 1);
}

}  // namespace
}  // namespace mewc::testing
