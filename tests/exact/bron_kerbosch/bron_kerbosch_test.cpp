#include "exact/bron_kerbosch/bron_kerbosch.hpp"

#include <gtest/gtest.h>

#include "exact/subproblems.hpp"
#include "support/brute_force.hpp"
#include "support/random_problem.hpp"
#include "support/seeds.hpp"

namespace mewc::testing {
namespace {

SearchMaker pivoting(const Problem& problem, SearchGoal goal) {
  goal.bron_kerbosch = true;
  return maker_of(problem, goal, Simd::kScalar, kDefaultTuning, make_bron_kerbosch);
}

TEST(BronKerbosch, FindsTheHeaviestFew) {
  for (const std::uint64_t seed : seeds(500)) {
    const Problem problem = random_problem(seed, 8 + seed % 29);
    expect_heaviest(problem, pivoting(problem, {}), whole_graph(problem), 1 + seed % 4, seed);
  }
}

TEST(BronKerbosch, ListsEachHeavyMaximalCliqueOnce) {
  for (const std::uint64_t seed : seeds(400)) {
    const Problem problem = random_problem(seed, 8 + seed % 41);
    expect_heavy_maximal(
        problem, pivoting(problem, {.maximal_only = true}),
        [&](Weight) { return whole_graph(problem); }, seed);
  }
}

// The last graph is too large for a table of its weights.
TEST(BronKerbosch, CountsAndWeighsWithRowsOfEveryWidth) {
  for (const std::size_t n : {64, 65, 150, 256, 300, 1100}) {
    const Problem problem(random_graph(n, 12.0 / static_cast<double>(n), n),
                          {.edge_weights = WeightRule::kMod200, .vertex_weights = {}});
    const std::vector<Clique> expected = all_cliques(problem, true);
    CollectingSink sink;
    const SearchMaker counter = pivoting(problem, {.maximal_only = true, .count_only = true});
    EXPECT_EQ(search_in_pieces(counter, whole_graph(problem), sink, n).cliques, expected.size());
    EXPECT_TRUE(sink.cliques.empty());
    search_in_pieces(pivoting(problem, {.maximal_only = true}), whole_graph(problem), sink, n + 1);
    EXPECT_EQ(sink.sorted(), expected);
  }
}

}  // namespace
}  // namespace mewc::testing
