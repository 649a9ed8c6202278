#include <gtest/gtest.h>

#include "heuristics/run_method.hpp"
#include "simd/dispatch.hpp"
#include "support/random_problem.hpp"

namespace mewc::testing {
namespace {

Problem by_size(std::size_t vertex_count, const std::function<bool(Vertex, Vertex)>& adjacent) {
  std::vector<Edge> edges;
  for (Vertex v = 0; v < vertex_count; ++v) {
    for (Vertex u = 0; u < v; ++u) {
      if (adjacent(u, v)) edges.push_back({u, v, 1});
    }
  }
  return Problem(Graph(Graph::lists_of(vertex_count, edges, false)),
                 {.edge_weights = {}, .vertex_weights = WeightRule::kUnit});
}

TEST(Tabu, PenaltiesFindACliqueOfLowDegrees) {
  constexpr Vertex kHidden = 16;
  Random random(1);
  const Problem problem = by_size(200, [&](Vertex u, Vertex v) {
    return v < kHidden || random.chance(u < kHidden ? 0.4 : 0.55);
  });
  const SearchGraph graph(problem, available_simd().back());
  EXPECT_EQ(run_method("tabu", graph, 7, {{"tabu-phase", "penalties"}}).weight, kHidden);
}

TEST(Tabu, QuasiCliquesTakeTheSameWalkOnEveryPathAndLayout) {
  for (const std::uint64_t seed : seeds(4)) {
    const Problem problem(random_graph(90, 0.8, seed));
    const auto walk = [&](Simd simd, Layout layout) {
      return run_method("tabu", SearchGraph(problem, simd, layout), 1,
                        {{"tabu-phase", "quasi-cliques"}, {"tabu-length", "10"}}, seed);
    };
    const Clique first = walk(Simd::kScalar, Layout::kRows16);
    EXPECT_EQ(problem.weigh(first.vertices), first.weight);
    for (const Simd simd : available_simd()) {
      for (const Layout layout : {Layout::kRows16, Layout::kRows32, Layout::kRows64})
        EXPECT_EQ(walk(simd, layout).vertices, first.vertices) << seed;
    }
  }
}

TEST(Tabu, QuasiCliquesLeaveALargeCliqueForASmallerHeavierOne) {
  constexpr Vertex kHeavy = 8;
  for (const Weight unit : {Weight{1}, Weight{1} << 12, Weight{1} << 40}) {
    Random random(1);
    std::vector<Edge> edges;
    for (Vertex v = 0; v < 150; ++v) {
      for (Vertex u = 0; u < v; ++u) {
        if (v < kHeavy || random.chance(u < kHeavy ? 0.3 : 0.7))
          edges.push_back({u, v, unit * (v < kHeavy ? 7 : 1)});
      }
    }
    const Problem problem(Graph(Graph::lists_of(150, edges, true)));
    const SearchGraph graph(problem, available_simd().back());
    const Clique found = run_method("tabu", graph, 7, {{"tabu-phase", "quasi-cliques"}});
    EXPECT_GE(found.weight, unit * 7 * kHeavy * (kHeavy - 1) / 2);
    EXPECT_EQ(problem.weigh(found.vertices), found.weight);
  }
}

TEST(Tabu, EveryPhaseCountsPastAByte) {
  // All but a perfect matching: each clique that is maximal has one vertex of each pair.
  const Problem problem = by_size(600, [](Vertex u, Vertex v) { return u / 2 != v / 2; });
  const SearchGraph graph(problem, available_simd().back());
  for (const std::string& phase : kTabuPhases) {
    const Clique clique =
        run_method("tabu", graph, 1, {{"tabu-phase", phase}, {"tabu-length", "400"}});
    EXPECT_EQ(problem.weigh(clique.vertices), 300) << phase;
  }
}

TEST(Tabu, WalksOnBitsReachVerticesPastTheFirstBlock) {
  constexpr Vertex kFirst = 4100;
  Random random(1);
  const Problem problem =
      by_size(kFirst + 40, [&](Vertex u, Vertex) { return u >= kFirst || random.chance(0.045); });
  const SearchGraph graph(problem, available_simd().back());
  ASSERT_TRUE(graph.is_dense());
  EXPECT_EQ(run_method("tabu", graph, 1, {{"tabu-phase", "penalties"}}).weight, 40);
}

}  // namespace
}  // namespace mewc::testing
