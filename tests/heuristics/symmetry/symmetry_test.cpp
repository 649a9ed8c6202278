#include <gtest/gtest.h>

#include <algorithm>
#include <bit>
#include <numeric>

#include "heuristics/symmetry/symmetry_walk.hpp"
#include "search/incumbent.hpp"
#include "simd/dispatch.hpp"
#include "support/brute_force.hpp"
#include "support/random_problem.hpp"
#include "support/seeds.hpp"

namespace mewc::testing {
namespace {

/// The words of five bits, in a random order, with random weights between those far apart.
Problem shuffled_code_graph(std::uint64_t seed) {
  Random random(seed);
  std::vector<Vertex> words(32);
  std::iota(words.begin(), words.end(), 0);
  random.shuffle(words);
  std::vector<Edge> edges;
  for (Vertex u = 0; u < words.size(); ++u) {
    for (Vertex v = 0; v < u; ++v) {
      if (std::popcount(words[u] ^ words[v]) >= 3)
        edges.push_back({u, v, static_cast<Weight>(1000 + random.below(200))});
    }
  }
  return Problem(Graph(Graph::lists_of(words.size(), edges, true)));
}

std::vector<Permutation> automorphisms_of(const SearchGraph& graph, std::uint64_t seed) {
  std::vector<Permutation> found;
  find_automorphisms(graph, Random(seed), found).finish();
  return found;
}

TEST(Automorphisms, KeepEveryEdgeAndNonEdge) {
  for (const std::uint64_t seed : seeds(10)) {
    const Problem problem = shuffled_code_graph(seed);
    const SearchGraph graph(problem, available_simd().back());
    const std::vector<Permutation> found = automorphisms_of(graph, seed);
    EXPECT_GE(found.size(), 2);
    for (const Permutation& image : found) {
      EXPECT_TRUE(std::ranges::is_permutation(image, graph.vertices()));
      for (const Vertex u : graph.vertices()) {
        for (const Vertex v : graph.vertices())
          ASSERT_EQ(graph.adjacent(image[u], image[v]), graph.adjacent(u, v));
      }
    }
  }
}

TEST(Automorphisms, ARandomGraphHasNone) {
  const Problem problem(random_graph(70, 0.5, 1));
  EXPECT_TRUE(automorphisms_of(SearchGraph(problem, available_simd().back()), 1).empty());
}

// No swap leads from one largest code to another.
TEST(SymmetryWalk, GoesFromAnyLargestCodeToTheHeaviest) {
  for (const std::uint64_t seed : seeds(10)) {
    const Problem problem = shuffled_code_graph(seed);
    const SearchGraph graph(problem, available_simd().back());
    Incumbent incumbent(problem);
    CliqueState state(graph);
    Workspace workspace{state, incumbent, "symmetry", [] { return false; }};
    Task task(workspace, seed, 0, 0);
    const std::vector<Clique> all = all_cliques(problem);
    const auto is_better_start = [](const Clique& a, const Clique& b) {
      return std::pair(a.vertices.size(), b.weight) > std::pair(b.vertices.size(), a.weight);
    };
    state.assign(std::ranges::min(all, is_better_start).vertices);
    SymmetryWalk walk(graph, Random(seed));
    walk.begin(task, 20000);
    while (walk.advance(task)) {
    }
    EXPECT_EQ(incumbent.best_weight(), std::ranges::max(all, {}, &Clique::weight).weight);
  }
}

}  // namespace
}  // namespace mewc::testing
