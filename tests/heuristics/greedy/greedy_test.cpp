#include <gtest/gtest.h>

#include <algorithm>

#include "heuristics/greedy/drop_and_rebuild.hpp"
#include "heuristics/run_method.hpp"
#include "mewc/generate.hpp"
#include "support/brute_force.hpp"
#include "support/random_problem.hpp"

namespace mewc {
namespace {

using Given = std::map<std::string, std::string>;
using Vertices = std::vector<Vertex>;

Problem problem_of(std::size_t n, const std::vector<Edge>& edges,
                   const std::vector<Weight>& vertex_weights = {},
                   const Objective& objective = {}) {
  GraphData data = Graph::lists_of(n, edges, true);
  data.vertex_weights = vertex_weights;
  return Problem(Graph(std::move(data)), objective);
}

Clique run(const char* method, const Problem& problem, const Given& given = {},
           std::uint64_t iterations = 1) {
  return testing::run_method(method, SearchGraph(problem, Simd::kScalar), iterations, given);
}

TEST(Constructive, EachRuleChoosesItsOwnVertex) {
  // Vertex 0 has the highest degree, and 1 the highest among its neighbours. 0-2 is its heaviest
  // edge; after those two, 3 has the heavier edge to 2, and 4 gains more. 6-7 outweighs them all.
  const Problem problem = problem_of(11, {{0, 1, 1},
                                          {0, 2, 9},
                                          {0, 3, 1},
                                          {0, 4, 8},
                                          {0, 5, 1},
                                          {2, 3, 5},
                                          {2, 4, 4},
                                          {6, 7, 50},
                                          {1, 8, 1},
                                          {1, 9, 1},
                                          {1, 10, 1}});
  const auto built = [&](const char* first, const char* next) {
    return run("constructive", problem,
               {{"constructive-first", first}, {"constructive-next", next}})
        .vertices;
  };
  EXPECT_EQ(built("degree", "degree"), (Vertices{0, 1}));
  EXPECT_EQ(built("degree", "edge"), (Vertices{0, 2, 3}));
  EXPECT_EQ(built("degree", "gain"), (Vertices{0, 2, 4}));
  EXPECT_EQ(built("weight", "degree"), (Vertices{6, 7}));
  EXPECT_EQ(run("constructive", problem, {{"constructive-first", "degree"}}, 100).weight, 50);
}

TEST(Constructive, LooksAheadOnlyWhileThereIsRoom) {
  // From vertex 0, the heaviest edge is a dead end.
  const std::vector<Edge> edges{{0, 1, 8}, {0, 2, 5}, {0, 3, 5}, {2, 3, 5}};
  Objective two_at_most;
  two_at_most.max_size = 2;
  EXPECT_EQ(run("constructive", problem_of(4, edges)).weight, 15);
  EXPECT_EQ(run("constructive", problem_of(4, edges, {}, two_at_most)).weight, 8);
}

TEST(Constructive, GoesThroughALossOnlyIfItIsRepaid) {
  const auto weight_with_edges_of = [](Weight w) {
    return run("constructive", problem_of(3, {{0, 1, w}, {0, 2, w}, {1, 2, w}}, {-5, -5, -5}))
        .weight;
  };
  EXPECT_EQ(weight_with_edges_of(4), -3);
  EXPECT_EQ(weight_with_edges_of(3), -5);
}

TEST(LocalSearch, ClimbsAsInTheReportsExample) {
  // From {0, 1, 2} of weight 7, dropping 1 fails and dropping 0 leads to 18.
  const Problem problem = problem_of(
      5, {{0, 1, 2}, {0, 2, 4}, {1, 2, 1}, {1, 3, 3}, {2, 3, 5}, {1, 4, 2}, {2, 4, 3}, {3, 4, 4}});
  EXPECT_EQ(run("local-search", problem, {{"local-search-rebuild", "first"}}),
            (Clique{{1, 2, 3, 4}, 18}));
}

TEST(LocalSearch, EndsWhereNoSingleMoveHelps) {
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    const Problem problem = testing::random_problem(seed, 10);
    if (problem.vertex_count() == 0) continue;
    const Clique found = run("local-search", problem, {{"local-search-rebuild", "gain"}});
    if (found.vertices.empty()) continue;
    for (const Clique& other : testing::all_cliques(problem)) {
      Vertices common;
      std::ranges::set_intersection(found.vertices, other.vertices, std::back_inserter(common));
      if (found.vertices.size() <= common.size() + 1 &&
          other.vertices.size() <= common.size() + 1) {
        ASSERT_LE(other.weight, found.weight) << seed;
      }
    }
  }
}

TEST(Exchange, VisitsEachTupleOnce) {
  std::vector<Vertices> seen;
  EXPECT_FALSE(any_tuple(Vertices{7, 5, 3, 1}, 2, [&](std::span<const Vertex> tuple) {
    seen.emplace_back(tuple.begin(), tuple.end());
    return false;
  }));
  EXPECT_EQ(seen, (std::vector<Vertices>{{7, 5}, {7, 3}, {7, 1}, {5, 3}, {5, 1}, {3, 1}}));
}

TEST(Grasp, AlphaWidensTheCandidateList) {
  // The star's centre scores 30, and the ends of the best edge 20.
  const Problem problem = problem_of(6, {{0, 1, 10}, {0, 2, 10}, {0, 3, 10}, {4, 5, 20}});
  const auto weight_with = [&](const char* alpha) {
    return run("grasp", problem,
               {{"grasp-alpha", alpha}, {"grasp-score", "weight"}, {"grasp-exchange", "0"}}, 50)
        .weight;
  };
  EXPECT_EQ(weight_with("0.49"), 10);
  EXPECT_EQ(weight_with("0.51"), 20);
}

TEST(Grasp, ALargerExchangeLeavesATrap) {
  // Two triangles share vertex 0, and the heavy leaves draw the construction to the lighter one.
  const Problem problem = problem_of(
      7, {{0, 1, 5}, {0, 2, 5}, {1, 2, 5}, {0, 3, 6}, {0, 4, 6}, {3, 4, 6}, {1, 5, 9}, {2, 6, 9}});
  const auto weight_with = [&](const char* k, const char* search) {
    return run("grasp", problem,
               {{"grasp-alpha", "0"},
                {"grasp-score", "weight"},
                {"grasp-exchange", k},
                {"grasp-search", search}})
        .weight;
  };
  EXPECT_EQ(weight_with("1", "rebuild"), 15);
  EXPECT_EQ(weight_with("2", "rebuild"), 18);
  EXPECT_EQ(weight_with("2", "restart"), 18);
}

TEST(Grasp, RetriesCapTheBudget) {
  const Problem problem(generate_graph("report", {{"density", "0.9"}}).graph);
  EXPECT_EQ(run("grasp", problem, {{"grasp-retries", "2"}}, 300), run("grasp", problem, {}, 2));
  EXPECT_GT(run("grasp", problem, {}, 300).weight, run("grasp", problem, {}, 2).weight);
}

TEST(Report, EverySettingGivesTheSameSolutionInEitherLayout) {
  const std::vector<std::pair<const char*, Given>> settings{
      {"local-search", {}},
      {"constructive", {{"constructive-next", "edge"}}},
      {"constructive", {{"constructive-first", "degree"}, {"constructive-next", "degree"}}},
      {"local-search", {{"local-search-rebuild", "first"}}},
      {"grasp", {{"grasp-exchange", "3"}}},
      {"grasp", {{"grasp-score", "weight"}, {"grasp-search", "restart"}, {"grasp-exchange", "2"}}},
  };
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    const Problem problem = testing::random_problem(seed);
    if (problem.vertex_count() == 0) continue;
    const SearchGraph lists(problem, Simd::kScalar, Layout::kLists);
    for (const auto& [method, given] : settings) {
      const Clique found = run(method, problem, given, 5);
      ASSERT_EQ(found, testing::run_method(method, lists, 5, given)) << method << seed;
      if (found.vertices.empty() && problem.min_size() > 1) continue;
      ASSERT_TRUE(problem.allows_size(found.vertices.size())) << method << seed;
      ASSERT_EQ(problem.weigh(found.vertices), found.weight) << method << seed;
    }
  }
}

}  // namespace
}  // namespace mewc
