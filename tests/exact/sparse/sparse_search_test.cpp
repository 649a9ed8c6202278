#include "exact/sparse/sparse_search.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "exact/bron_kerbosch/bron_kerbosch.hpp"
#include "exact/colouring/colouring_search.hpp"
#include "exact/size_limited/size_limited_search.hpp"
#include "exact/sparse/list_bound.hpp"
#include "exact/sparse/triangle_bound.hpp"
#include "exact/subproblems.hpp"
#include "graph/random.hpp"
#include "mewc/generate.hpp"
#include "search/incumbent.hpp"
#include "simd/dispatch.hpp"
#include "support/brute_force.hpp"
#include "support/random_problem.hpp"
#include "support/seeds.hpp"

namespace mewc::testing {
namespace {

/// The sparse layer in front of a dense search that takes only a few candidates. The seed chooses
/// how few, the SIMD path, and between the two bounded searches.
struct Layered {
  Layered(const Problem& searched, SearchGoal wanted)
      : problem(searched), goal(wanted), layer(problem, goal) {}

  [[nodiscard]] SearchMaker maker(std::uint64_t seed) const {
    Random random(seed, 2);
    const std::size_t most_dense = random.below(8);
    const Simd simd = available_simd()[random.below(available_simd().size())];
    const bool size_limited = random.chance(0.5);
    return maker_of(problem, goal, simd, kDefaultTuning, [=, this](const SearchContext& context) {
      return layer.make_search(context,
                               goal.bron_kerbosch ? make_bron_kerbosch(context)
                               : size_limited
                                   ? make_size_limited_search(context, SizeLimitScale(problem))
                                   : make_colouring_search(context),
                               most_dense);
    });
  }

  const Problem& problem;
  SearchGoal goal;
  SparseLayer layer;
};

TEST(SparseSearch, FindsTheHeaviestFewWithEachDenseSearch) {
  for (const std::uint64_t seed : seeds(700)) {
    const Problem problem = random_problem(seed, 8 + seed % 37);
    const std::size_t top = seed % 3 == 0 ? 2 + seed % 7 : 1;
    for (const bool pivoting : {false, true}) {
      const Layered layered(
          problem, {.bron_kerbosch = pivoting, .maximal_only = top > 1 && problem.is_monotone()});
      expect_heaviest(problem, layered.maker(seed), layered.layer.root(kMinusInfinity), top, seed);
    }
  }
}

TEST(SparseSearch, ListsEachHeavyMaximalCliqueOnceFromAPeeledRoot) {
  for (const std::uint64_t seed : seeds(600)) {
    const Problem problem = random_problem(seed, 8 + seed % 41);
    for (const bool pivoting : {false, true}) {
      const Layered layered(problem, {.bron_kerbosch = pivoting, .maximal_only = true});
      expect_heavy_maximal(
          problem, layered.maker(seed), [&](Weight floor) { return layered.layer.root(floor); },
          seed);
    }
  }
}

// A checkpoint may hold subtrees whose branches are in no order of this search's.
TEST(SparseSearch, TakesBranchesInAnyOrder) {
  for (const std::uint64_t seed : seeds(300)) {
    const Problem problem = random_problem(seed, 25);
    Random random(seed);
    Subtree root = whole_graph(problem);
    random.shuffle(root.candidates);
    root.branches = root.candidates;
    root.branches.resize(1 + random.below(root.branches.size()));
    std::vector<Clique> expected = all_cliques(problem, true);
    std::erase_if(expected, [&](const Clique& clique) {
      return std::ranges::find_first_of(clique.vertices, root.branches) == clique.vertices.end();
    });
    const Layered layered(problem, {.bron_kerbosch = seed % 2 == 0, .maximal_only = true});
    CollectingSink sink;
    search_in_pieces(layered.maker(seed), root, sink, seed);
    ASSERT_EQ(sink.sorted(), expected) << "seed " << seed;
  }
}

TEST(SparseSearch, PivotsThroughACliqueTooLargeForTheDenseSearch) {
  const Problem problem(random_graph(60, 1, 0));
  for (const bool pivoting : {false, true}) {
    const Layered layered(problem, {.bron_kerbosch = pivoting, .maximal_only = true});
    CollectingSink sink;
    const SearchCounters counters =
        search_in_pieces(layered.maker(1), layered.layer.root(kMinusInfinity), sink, 1);
    EXPECT_EQ(counters.cliques, 1);
    EXPECT_LT(counters.nodes, 200);
  }
}

TEST(SparseSearch, IsPlannedForAGraphTooLargeForAFrame) {
  // Triangles that share a hub; the last has the heaviest rim.
  constexpr Vertex kTriangles = 3000;
  std::vector<Edge> edges;
  for (Vertex i = 1; i <= kTriangles; ++i) {
    edges.insert(edges.end(), {{0, 2 * i - 1, 1}, {0, 2 * i, 1}, {2 * i - 1, 2 * i, i}});
  }
  const Problem problem(Graph(Graph::lists_of(2 * kTriangles + 1, edges, true)));
  const SearchPlan plan(problem, {}, Simd::kScalar, kDefaultTuning);
  const Subtree peeled = plan.root(kTriangles + 1);
  EXPECT_LT(peeled.candidates.size(), 10);
  Incumbent incumbent(problem);
  search_in_pieces(maker_of(plan), peeled, incumbent, 0);
  EXPECT_EQ(incumbent.best_weight(), kTriangles + 2);

  const SearchPlan counting(problem,
                            {.bron_kerbosch = true, .maximal_only = true, .count_only = true},
                            Simd::kScalar, kDefaultTuning);
  CollectingSink unused;
  EXPECT_EQ(search_in_pieces(maker_of(counting), counting.root(kMinusInfinity), unused, 0).cliques,
            kTriangles);
}

TEST(ListBound, IsNeverBelowACliqueOfItsSubproblem) {
  for (const std::uint64_t seed : seeds(500)) {
    const Problem problem = random_problem(seed, 12);
    const CoreOrder order(problem);
    const Subtree node = random_node(problem, seed);
    std::vector<Vertex> candidates = node.candidates;
    order.sort(candidates);
    ListBound bound(problem, order);
    const auto uppers = bound.uppers(node.clique, candidates);
    for (const Clique& clique : larger_cliques(problem, node)) {
      std::size_t outermost = candidates.size() - 1;
      while (!std::ranges::binary_search(clique.vertices, candidates[outermost])) --outermost;
      ASSERT_GE(uppers[outermost], clique.weight) << "seed " << seed;
    }
  }
}

TEST(TriangleBound, IsNeverBelowACliqueOfItsOutermostVertex) {
  std::size_t tight = 0;
  for (const std::uint64_t seed : seeds(500)) {
    const Problem problem = random_problem(seed, 12);
    const CoreOrder order(problem);
    TriangleBound bound(problem, order);
    for (const Clique& clique : larger_cliques(problem, whole_space(problem.vertex_count()))) {
      Vertex outermost = 0;
      for (const Vertex v : clique.vertices) outermost = std::max(outermost, order.rank(v));
      ASSERT_GE(bound.upper(outermost), clique.weight) << "seed " << seed;
      if (clique.vertices.size() > 2 && bound.upper(outermost) == clique.weight) ++tight;
    }
  }
  EXPECT_GT(tight, 0U);
}

// With equal weights and no 4-clique the bound tells which vertices are in triangles. So many
// vertices share the slots of its hash table.
TEST(TriangleBound, FindsTheTrianglesOfALargeGraph) {
  constexpr Vertex kSide = 15'000;
  Random random(1);
  std::vector<Edge> edges;
  for (Vertex v = 0; v < kSide; ++v) {
    for (Vertex stripe = 0; stripe < 6; ++stripe) {
      for (Vertex side = 0; side < 3; ++side) {
        const Vertex u = (v + stripe * kSide / 6 + kSide - 20 + random.below(40)) % kSide;
        edges.push_back({3 * v + side, 3 * u + (side + 1) % 3});
      }
    }
  }
  const Problem problem(Graph(Graph::lists_of(3 * std::size_t{kSide}, edges, /*weighted=*/false)));
  const CoreOrder order(problem);
  TriangleBound bound(problem, order);
  std::size_t found = 0;
  for (Vertex rank = 0; rank < problem.vertex_count(); ++rank) {
    bool has_triangle = false;
    for (const Vertex u : order.inner_neighbours(rank)) {
      has_triangle = has_triangle || std::ranges::find_first_of(order.inner_neighbours(u),
                                                                order.inner_neighbours(rank)) !=
                                         order.inner_neighbours(u).end();
    }
    ASSERT_EQ(bound.upper(rank) >= 3, has_triangle) << "rank " << rank;
    found += has_triangle ? 1 : 0;
  }
  EXPECT_GT(found, 100U);
}

TEST(SparseSearch, AThiefSearchesTheInnermostVerticesAsTheirOwnerWould) {
  const Problem problem(generate_graph("power-law", {{"vertices", "3000"},
                                                     {"edges", "60000"},
                                                     {"exponent", "2.01"},
                                                     {"max-edge-weight", "1000"}})
                            .graph);
  const SearchPlan plan(problem, {}, Simd::kScalar, kDefaultTuning);
  const auto nodes_to_the_end = [](TreeSearch& search) {
    const std::uint64_t before = search.counters().nodes;
    while (search.advance(TreeSearch::kUsualEffort)) {
    }
    return search.counters().nodes - before;
  };
  Incumbent incumbent(problem);
  const SearchMaker make = maker_of(plan);
  const auto search = make(incumbent);
  search->start(plan.root(kMinusInfinity));
  search->advance(1);
  while (search->open_subtrees().front().candidates.size() > kDefaultTuning.small_matrix)
    ASSERT_TRUE(search->split());

  Incumbent of_thief(problem);
  const auto thief = make(of_thief);
  thief->start(search->open_subtrees().front());
  EXPECT_EQ(nodes_to_the_end(*thief), nodes_to_the_end(*search));
  EXPECT_EQ(of_thief.best_weight(), incumbent.best_weight());
}

}  // namespace
}  // namespace mewc::testing
