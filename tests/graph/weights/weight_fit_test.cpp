#include <fmt/format.h>
#include <gtest/gtest.h>

#include <map>

#include "graph/random.hpp"
#include "graph/weights/weight_unit.hpp"
#include "support/brute_force.hpp"
#include "support/random_problem.hpp"

namespace mewc {
namespace {

/// A graph with these edges and weights.
Graph weighted(std::size_t n, std::vector<Edge> edges, const std::vector<std::string>& texts) {
  const auto number_at = [&](std::size_t i) { return parse_decimal(texts[i]).value(); };
  const WeightUnit unit(texts.size(), number_at, {});
  for (std::size_t i = 0; i < edges.size(); ++i) edges[i].weight = unit.weight_of(number_at(i));
  GraphData data = Graph::lists_of(n, edges, true);
  for (std::size_t i = edges.size(); i < texts.size(); ++i) {
    data.vertex_weights.push_back(unit.weight_of(number_at(i)));
  }
  data.scale = unit.scale();
  return Graph(std::move(data));
}

Problem path_of(const std::vector<std::string>& weights) {
  std::vector<Edge> edges;
  for (Vertex v = 0; v < weights.size(); ++v) edges.push_back({v, v + 1});
  return Problem(weighted(weights.size() + 1, edges, weights));
}

std::string best_of(const Problem& problem) {
  return problem.scale().format(testing::optimum(problem));
}

TEST(WeightFit, CliquesWithPenaltiesKeepTheirOrderAndTheirTrueWeights) {
  const std::vector<std::pair<std::string, WideWeight>> penalties{
      {"-1e30", -power_of_ten(30)},
      {"-1e18", -power_of_ten(18)},
      {"-9223372036854775807", -kPlusInfinity},
      {"-2.5e20", -25 * power_of_ten(19)}};
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    Random random(seed);
    const auto& penalty = penalties[seed % penalties.size()].first;
    const auto penalty_value = penalties[seed % penalties.size()].second;
    const int decimals = static_cast<int>(random.below(3));
    const double share = seed % 3 == 0 ? 0.8 : 0.2;
    std::vector<std::string> texts;
    std::map<std::pair<Vertex, Vertex>, WideWeight> truth;
    const auto draw = [&](Vertex u, Vertex v) {
      const auto small = static_cast<Weight>(random.below(200)) - (seed % 5 == 0 ? 250 : 50);
      const bool forbidden = random.chance(share);
      texts.push_back(forbidden ? penalty : fmt::format("{}e-{}", small, decimals));
      truth[{u, v}] = forbidden ? penalty_value * power_of_ten(decimals) : small;
    };
    constexpr Vertex kVertices = 7;
    std::vector<Edge> edges;
    for (Vertex v = 0; v < kVertices; ++v) {
      for (Vertex u = 0; u < v; ++u) {
        if (random.chance(0.2)) continue;
        edges.push_back({u, v});
        draw(u, v);
      }
    }
    for (Vertex v = 0; v < kVertices && seed % 2 == 0; ++v) draw(v, v);

    const Problem problem(weighted(kVertices, edges, texts));
    ASSERT_EQ(problem.rounding(), Rounding::kNone) << seed;
    std::map<WideWeight, Weight> by_truth;
    for (const Clique& clique : testing::all_cliques(problem)) {
      WideWeight total = 0;
      for (const Vertex u : clique.vertices) {
        for (const Vertex v : clique.vertices) total += truth[{u, v}];
      }
      // The least weight that is not below the true total, and the next, pin down what it means.
      const WeightScale& scale = problem.scale();
      ASSERT_EQ(scale.at_least(fmt::format("{}e-{}", total, decimals)), clique.weight) << seed;
      ASSERT_EQ(scale.at_least(fmt::format("{}e-{}", 10 * total + 1, decimals + 1)),
                clique.weight + 1)
          << seed;
      by_truth[total] = clique.weight;
    }
    ASSERT_TRUE(
        std::ranges::is_sorted(by_truth, {}, [](const auto& entry) { return entry.second; }));
  }
}

TEST(WeightFit, PenaltiesThatDifferAreNotAddedUp) {
  const Problem problem = path_of({"5", "-1e30", "6.5", "-1e300"});
  EXPECT_EQ(best_of(problem), "6.5");
  EXPECT_NO_THROW(problem.check_weight(testing::optimum(problem)));
  EXPECT_THROW(problem.check_weight(problem.edge_weight(3, 4).value()), InputError);
  EXPECT_EQ(best_of(path_of({"-1e30", "-2e30", "-3e30", "-4e30", "7"})), "7");
}

TEST(WeightFit, WeightsThatFitKeepTheirUnit) {
  EXPECT_EQ(path_of({"5", "-1e18"}).scale(), WeightScale{});
  EXPECT_EQ(path_of({"500", "-1e20"}).scale(), WeightScale{2});
  EXPECT_EQ(path_of({"0.12345678901234567", "-1000"}).scale(), (WeightScale{-15, true}));
}

TEST(WeightFit, RoundingIsJudgedByTheTypicalWeight) {
  EXPECT_EQ(path_of({"0.5", "0.7", "1e-40", "0.3"}).rounding(), Rounding::kSlight);
  EXPECT_EQ(path_of({"0.123456789", "0.223456789", "1e15"}).rounding(), Rounding::kCoarse);
  const Problem erased = path_of({"5", "6", "1e30"});
  EXPECT_EQ(erased.rounding(), Rounding::kErasing);
  EXPECT_THROW(erased.check_weight(), InputError);
}

TEST(WeightFit, WeightsThatDoNotCountDoNotChooseTheUnit) {
  Objective objective;
  objective.vertex_weights = WeightRule::kFile;
  const Graph graph = weighted(2, {{0, 1}}, {"1e30", "0.5", "2"});
  EXPECT_EQ(best_of(Problem(graph, objective)), "2.5");
  objective = {WeightRule::kFile, WeightRule::kUnit};
  EXPECT_EQ(best_of(Problem(weighted(3, {{0, 1}, {1, 2}}, {"-1e30", "0.5"}), objective)), "2.5");
}

}  // namespace
}  // namespace mewc
