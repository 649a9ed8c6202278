#include <gtest/gtest.h>

#include <set>

#include "heuristics/memetic/local_search.hpp"
#include "heuristics/memetic/permutation_decoder.hpp"
#include "heuristics/memetic/population.hpp"
#include "heuristics/run_method.hpp"
#include "support/brute_force.hpp"
#include "support/random_problem.hpp"

namespace mewc {
namespace {

using Vertices = std::vector<Vertex>;
using Cliques = std::map<Vertex, std::set<Vertex>>;

/// Each vertex's clique in Figure 1 of the paper, which counts vertices from 1.
Cliques figure_1(Extraction extraction, Vertices order, Layout layout) {
  std::vector<Edge> edges;
  for (const Vertex ends : {12, 13, 14, 15, 23, 27, 45, 46, 47, 56, 57, 67}) {
    edges.push_back({ends / 10 - 1, ends % 10 - 1});
  }
  const Problem problem(Graph(Graph::lists_of(7, edges, false)));
  const SearchGraph graph(problem, Simd::kScalar, layout);
  for (Vertex& v : order) --v;
  Cliques cliques;
  PermutationDecoder(graph, extraction).decode(order, 0, [&](auto clique, Weight) {
    for (const Vertex v : clique) cliques[clique.front() + 1].insert(v + 1);
    return true;
  });
  return cliques;
}

TEST(MemeticDecoders, ExtractTheSubgraphsOfFigure1) {
  const Cliques vertex_maximal = {{4, {4}},       {5, {4, 5}},       {1, {1, 4, 5}},
                                  {7, {4, 5, 7}}, {6, {4, 5, 6, 7}}, {3, {1, 3}}};
  Cliques edge_maximal = vertex_maximal;
  edge_maximal[2] = {2, 7};
  edge_maximal[3] = {2, 3};
  for (const Layout layout : {Layout::kLists, Layout::kRows16}) {
    EXPECT_EQ(figure_1(Extraction::kVmtg, {3, 2, 6, 7, 1, 5, 4}, layout), vertex_maximal);
    EXPECT_EQ(figure_1(Extraction::kEmtg, {3, 2, 6, 7, 1, 5, 4}, layout), edge_maximal);
    EXPECT_EQ(figure_1(Extraction::kCag, {4, 5, 1, 7, 6, 2, 3}, layout), edge_maximal);
    // Arcs pass the end of the order.
    EXPECT_EQ(figure_1(Extraction::kCag, {7, 6, 2, 3, 4, 5, 1}, layout), edge_maximal);
  }
}

TEST(MemeticDecoders, WeighTrulyAndFindAnOptimumThatStandsAtTheOpenPoint) {
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    SCOPED_TRACE(seed);
    const Problem problem = testing::random_problem(seed);
    const auto cliques = testing::all_cliques(problem);
    if (cliques.empty()) continue;
    const Vertices& optimum = cliques.front().vertices;
    const SearchGraph graph(problem, Simd::kScalar, seed % 2 ? Layout::kLists : Layout::kRows64);
    Random random(seed);
    const Vertices order = order_around(optimum, problem.vertex_count(), random);
    const auto inside = [&](std::size_t i) {
      return std::ranges::binary_search(optimum, order[i % order.size()]);
    };
    std::size_t first = 1;
    while (first < order.size() && (!inside(first) || inside(first - 1))) ++first;

    for (const auto extraction : {Extraction::kVmtg, Extraction::kEmtg, Extraction::kCag}) {
      const std::size_t open = first + (extraction == Extraction::kCag ? 0 : optimum.size());
      Weight best = kMinusInfinity;
      PermutationDecoder(graph, extraction).decode(order, open, [&](auto clique, Weight weight) {
        EXPECT_EQ(problem.weigh(clique), weight);
        EXPECT_LE(clique.size(), problem.max_size());
        if (problem.allows_size(clique.size())) best = std::max(best, weight);
        return true;
      });
      EXPECT_EQ(best, cliques.front().weight);
    }
  }
}

TEST(MemeticCrossover, KeepsPlacesOfOneParentAndTheOrderOfTheOther) {
  Random random(1);
  for (int trial = 0; trial < 50; ++trial) {
    const Individual first{order_around({}, 60, random), Vertices(40), {}};
    const Individual second{order_around({}, 60, random), {}, {}};
    const Vertices child = mask_crossover(first, second, random);
    EXPECT_TRUE(std::ranges::is_permutation(child, first.order));
    auto next = second.order.begin();
    std::size_t run = 0;
    std::size_t longest_run = 0;
    for (std::size_t i = 0; i < 120; ++i) {
      run = child[i % 60] == first.order[i % 60] ? run + 1 : 0;
      longest_run = std::max(longest_run, run);
      if (run == 0 && i < 60) next = std::find(next, second.order.end(), child[i]);
    }
    EXPECT_NE(next, second.order.end());
    EXPECT_GE(longest_run, 20U);
    EXPECT_LT(longest_run, 60U);
  }
}

TEST(MemeticPopulation, AdmitsOnlyWhatIsFitAndDiffersFromItsNeighboursInRank) {
  const auto individual = [](Vertices clique, Weight weight) {
    Individual made{{}, std::move(clique), {}};
    made.fitness.second = weight;
    return made;
  };
  Population population(3, 5);
  population.insert(individual({4, 5, 6}, 20));
  population.insert(individual({7, 8, 9}, 10));
  population.insert(individual({1, 2, 3}, 30));
  EXPECT_FALSE(population.admits(individual({11, 12, 13}, 9)));
  EXPECT_TRUE(population.admits(individual({11, 12, 13}, 10)));
  EXPECT_FALSE(population.admits(individual({1, 11, 12}, 25)));
  EXPECT_FALSE(population.admits(individual({4, 11, 12}, 25)));
  EXPECT_TRUE(population.admits(individual({4, 11, 12, 13}, 25)));
  EXPECT_TRUE(population.admits(individual({7, 8, 9}, 25)));

  population.insert(individual({11}, 20));
  ASSERT_EQ(population.members().size(), 3U);
  EXPECT_EQ(population.members()[1].clique, Vertices{11});
  EXPECT_EQ(population.members()[2].clique, (Vertices{4, 5, 6}));
}

TEST(MemeticSearch, EachNeighbourhoodAloneImprovesMaximalCliques) {
  const Problem problem(testing::random_graph(80, 0.8, 1));
  const SearchGraph graph(problem, Simd::kScalar);
  const AdjacencyBits bits(graph);
  CliqueState state(graph);
  Incumbent incumbent(problem);
  Workspace workspace{state, incumbent, "memetic", [] { return false; }};
  const auto total_size = [&](const MemeticSearch::Priorities& priorities) {
    MemeticSearch search(graph, bits, priorities);
    std::size_t total = 0;
    for (std::uint64_t seed = 0; seed < 20; ++seed) {
      Task task(workspace, seed, 0, 0);
      while (!state.addable().empty()) {
        state.add(state.addable()[task.random.below(state.addable().size())]);
      }
      search.descend(task);
      EXPECT_TRUE(state.addable().empty());
      EXPECT_EQ(task.outcome.best, state.clique());
      total += state.size();
    }
    return total;
  };
  const std::size_t unimproved = total_size({0, 0, 0});
  EXPECT_GT(total_size({1, 0, 0}), unimproved);
  EXPECT_GT(total_size({0, 1, 0}), unimproved);
  EXPECT_GT(total_size({0, 0, 1}), unimproved);
}

TEST(Memetic, EveryDecoderSolvesSmallProblemsOfEveryKind) {
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    const Problem problem = testing::random_problem(seed, 11);
    if (problem.vertex_count() == 0) continue;
    const SearchGraph graph(problem, Simd::kScalar, seed % 2 ? Layout::kLists : Layout::kRows64);
    for (const char* decoder : {"vmtg", "emtg", "cag"}) {
      EXPECT_EQ(testing::run_method("memetic", graph, 20, {{"memetic-decoder", decoder}}).weight,
                testing::optimum(problem))
          << decoder << ", seed " << seed;
    }
  }
}

TEST(Memetic, FindsTheCliqueOfASparseNetworkFromTheStart) {
  std::vector<Edge> edges;
  for (Vertex v = 1; v < 3000; ++v) {
    for (Vertex u = v < 40 ? 0 : v - 1; u < v; ++u) edges.push_back({u, v});
  }
  const Problem problem(Graph(Graph::lists_of(3000, edges, false)));
  EXPECT_EQ(testing::run_method("memetic", SearchGraph(problem, Simd::kScalar), 1).vertices.size(),
            40U);
}

TEST(Memetic, EndsWithItsLastPopulation) {
  const Problem problem(testing::random_graph(20, 0.5, 1));
  const SearchGraph graph(problem, Simd::kScalar);
  const Clique best = testing::run_method("memetic", graph, Method::kEndless,
                                          {{"memetic-restarts", "1"}, {"memetic-brood", "1"}});
  EXPECT_EQ(best.weight, testing::optimum(problem));
}

}  // namespace
}  // namespace mewc
