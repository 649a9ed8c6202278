#include "mewc/problem.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "graph/complement.hpp"
#include "graph/degeneracy.hpp"
#include "support/brute_force.hpp"
#include "support/random_problem.hpp"

namespace mewc {
namespace {

const std::vector<Vertex> kTriangle{0, 1, 2};

GraphData triangle(Weight a, Weight b, Weight c) {
  return Graph::lists_of(4, std::vector<Edge>{{0, 1, a}, {2, 1, b}, {0, 2, c}}, true);
}

Objective rules(std::optional<WeightRule> edges, std::optional<WeightRule> vertices) {
  Objective objective;
  objective.edge_weights = edges;
  objective.vertex_weights = vertices;
  return objective;
}

TEST(Graph, RefusesLoopsRepeatsAndStrangers) {
  EXPECT_THROW(Graph::lists_of(2, std::vector<Edge>{{1, 1}}, false), InputError);
  EXPECT_THROW(Graph::lists_of(2, std::vector<Edge>{{0, 1}, {1, 0}}, true), InputError);
  EXPECT_THROW(Graph::lists_of(2, std::vector<Edge>{{0, 2}}, false), InputError);
}

TEST(Graph, DegeneracyIsTheMostLaterNeighbours) {
  for (std::uint64_t seed = 0; seed < 50; ++seed) {
    const Graph graph = testing::random_graph(30, 0.02 * static_cast<double>(seed), seed);
    const auto [order, degeneracy] = degeneracy_order(graph);
    std::size_t most_later = 0;
    for (auto v = order.begin(); v != order.end(); ++v) {
      most_later = std::max<std::size_t>(most_later, std::count_if(v, order.end(), [&](Vertex u) {
                                           return graph.adjacent(u, *v);
                                         }));
    }
    EXPECT_EQ(most_later, degeneracy);
  }
}

TEST(Problem, OnlyTheKindsNamedCount) {
  GraphData data = triangle(1, 2, 4);
  data.vertex_weights = {10, 20, 40, 80};
  const Graph graph(data);
  EXPECT_EQ(Problem(graph).weigh(kTriangle), 77);
  EXPECT_EQ(Problem(graph, rules(WeightRule::kFile, {})).weigh(kTriangle), 7);
  EXPECT_EQ(Problem(graph, rules({}, WeightRule::kFile)).weigh(kTriangle), 70);
  EXPECT_EQ(Problem(graph, rules(WeightRule::kMod200, {})).weigh(kTriangle), 4 + 5 + 6);
  EXPECT_EQ(Problem(graph, rules(WeightRule::kUnit, WeightRule::kMod200)).weigh(kTriangle), 12);
}

TEST(Problem, Mod200CountsFromOne) {
  GraphData data = triangle(0, 0, 0);
  data.labels.ids = {0, 198, 399, 500};
  const Problem problem(Graph(data), rules(WeightRule::kMod200, WeightRule::kMod200));
  EXPECT_EQ(problem.edge_weight(0, 1), 1);
  EXPECT_EQ(problem.edge_weight(1, 2), 200);
  EXPECT_EQ(problem.vertex_weight(2), 1);
}

TEST(Problem, ComplementKeepsVertexWeightsOnly) {
  Objective objective;
  objective.complement = true;
  const Problem problem(Graph(triangle(5, 5, 5)), objective);
  EXPECT_EQ(problem.graph().edge_count(), 3U);
  EXPECT_EQ(problem.edge_weight(0, 3), 1);
  EXPECT_EQ(problem.edge_weight(0, 1), std::nullopt);
  EXPECT_EQ(problem.notes().size(), 1U);
  const Problem huge(Graph(Graph::lists_of(3'000'000, {}, false)), objective);
  EXPECT_THROW(static_cast<void>(huge.graph()), InputError);
}

TEST(Problem, RefusesOnlyTotalsThatCouldWrap) {
  constexpr Weight kHuge = 4'000'000'000'000'000'000;
  EXPECT_THROW(Problem(Graph(triangle(kHuge, kHuge, kHuge))), InputError);
  const Problem forbidden{Graph(triangle(-kHuge, -kHuge, -kHuge))};
  EXPECT_EQ(forbidden.scale().format(forbidden.weigh(kTriangle).value()), "-12000000000000000000");
  const std::vector<Edge> path{{0, 1, 2 * kHuge}, {1, 2, 2 * kHuge + 1}, {2, 3, kHuge}};
  EXPECT_EQ(testing::optimum(Problem(Graph(Graph::lists_of(4, path, true)))), 2 * kHuge + 1);
}

TEST(Problem, RoundsRealWeightsThatWouldWrap) {
  constexpr Weight kHuge = 4'000'000'000'000'000'007;
  GraphData data = triangle(kHuge, kHuge, kHuge);
  data.scale.exponent = -18;
  const Problem problem{Graph(data)};
  EXPECT_EQ(problem.scale().format(problem.weigh(kTriangle).value()), "12.00000000000000003");
  EXPECT_EQ(problem.rounding_error(3), 3);

  const Problem mixed(Graph(data), rules(WeightRule::kFile, WeightRule::kMod200));
  EXPECT_DOUBLE_EQ(mixed.scale().to_double(mixed.weigh(kTriangle).value()), 21);
}

TEST(Problem, StopsBuildingItsComplementWhenAsked) {
  Objective objective;
  objective.complement = true;
  const Graph graph(Graph::lists_of(1000, {}, false));
  const Problem problem(graph, objective);
  EXPECT_THROW(Complement::build(problem, StopPoll([] { return true; })), Stopped);
  Complement::build(problem, StopPoll([] { return false; }));
  EXPECT_EQ(problem.graph().edge_count(), 499'500U);
}

TEST(Problem, WeighsCliquesAndNothingElse) {
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    const Problem problem = testing::random_problem(seed, 8);
    for (const Clique& clique : testing::all_cliques(problem)) {
      ASSERT_EQ(problem.weigh(clique.vertices), clique.weight) << seed;
    }
  }
  const Problem problem{Graph(triangle(1, 1, 1))};
  for (const std::vector<Vertex>& bad : {std::vector<Vertex>{0, 3}, {1, 1}, {9}}) {
    EXPECT_EQ(problem.weigh(bad), std::nullopt);
  }
}

TEST(WeightScale, FormatsExactly) {
  EXPECT_EQ((WeightScale{-2}).format(-5), "-0.05");
  EXPECT_EQ((WeightScale{-2}).format(1200), "12");
  EXPECT_EQ((WeightScale{-3}).format(1250), "1.25");
  EXPECT_EQ((WeightScale{30}).format(7), "7e30");
}

}  // namespace
}  // namespace mewc
