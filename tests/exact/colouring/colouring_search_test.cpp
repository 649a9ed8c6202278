#include "exact/colouring/colouring_search.hpp"

#include <gtest/gtest.h>

#include "exact/subproblems.hpp"
#include "support/brute_force.hpp"
#include "support/random_problem.hpp"
#include "support/seeds.hpp"
#include "support/simd_paths.hpp"

namespace mewc::testing {
namespace {

using ColouringSearchOnPath = SimdTest;
MEWC_ON_EVERY_SIMD_PATH(ColouringSearchOnPath);

SearchMaker colouring(const Problem& problem, SearchGoal goal, Simd simd, std::uint64_t seed) {
  return maker_of(problem, goal, simd, {.message_passing_always = seed % 3 == 0},
                  [seed](const SearchContext& context) {
                    return make_colouring_search(
                        context,
                        seed % 4 < 2 ? std::optional(context.sink.threshold()) : std::nullopt);
                  });
}

void check(Simd simd, std::uint64_t seed, std::size_t most_vertices, std::size_t top) {
  const Problem problem = random_problem(seed, most_vertices);

  expect_heaviest(problem, colouring(problem, goal_for(problem, top), simd, seed),
                  whole_graph(problem), top, seed);
}

TEST_P(ColouringSearchOnPath, FindsTheOptimumOfSmallProblems) {
  const Simd simd = GetParam();
  for (const std::uint64_t seed : seeds(1500)) check(simd, seed, 13, 1);
}

TEST_P(ColouringSearchOnPath, FindsTheOptimumWithRowsOfEveryWidth) {
  const Simd simd = GetParam();
  for (const std::uint64_t seed : seeds(60)) check(simd, seed, 20 + 5 * seed, 1);
}

TEST_P(ColouringSearchOnPath, FindsTheHeaviestFew) {
  const Simd simd = GetParam();
  for (const std::uint64_t seed : seeds(500)) check(simd, seed, 10 + seed % 30, 2 + seed % 9);
}

TEST_P(ColouringSearchOnPath, ListsEachHeavyMaximalCliqueOnce) {
  const Simd simd = GetParam();
  for (const std::uint64_t seed : seeds(400)) {
    const Problem problem = random_problem(seed, 10 + seed % 40);

    expect_heavy_maximal(
        problem, colouring(problem, {.maximal_only = true}, simd, seed),
        [&](Weight) { return whole_graph(problem); }, seed);
  }
}

struct RisingSink final : CliqueSink {
  explicit RisingSink(Weight start) : best(start) {}
  [[nodiscard]] Weight threshold() const override { return best; }
  void offer(std::span<const Vertex>, Weight weight, std::string_view) override {
    best = std::max(best, weight);
  }
  Weight best;
};

/// With the threshold just below the optimum, any bound that is too low on the way loses it.
void expect_found_from_below(const Problem& problem, const Subtree& node, Weight optimum, Simd simd,
                             std::uint64_t seed) {
  RisingSink sink(optimum - 1);
  search_in_pieces(colouring(problem, {}, simd, seed), node, sink, seed);
  EXPECT_EQ(sink.best, optimum) << "seed " << seed;
}

TEST_P(ColouringSearchOnPath, NeverBoundsASubproblemBelowItsOptimum) {
  const Simd simd = GetParam();
  for (const std::uint64_t seed : seeds(400)) {
    const Problem problem = random_problem(seed, 12 + seed % 29);
    const Subtree node = random_node(problem, seed);
    const std::vector<Clique> cliques = larger_cliques(problem, node);
    const bool root_wins = cliques.empty() || problem.weigh(node.clique) >= cliques[0].weight;
    if (!root_wins) expect_found_from_below(problem, node, cliques[0].weight, simd, seed);
  }
}

TEST_P(ColouringSearchOnPath, FindsTheOptimumWhereDegreesAreUneven) {
  const Simd simd = GetParam();
  for (const std::uint64_t seed : seeds(40)) {
    const Problem problem = uneven_problem(seed);
    expect_found_from_below(problem, whole_graph(problem), optimum(problem), simd, seed);
  }
}

/// One value for each of 24 variables, in which all first values agree. By degree it colours badly.
TEST(ColouringSearch, SeesAtTheRootThatNoCliqueOutnumbersTheVariables) {
  constexpr Vertex kVariables = 24;
  constexpr Vertex kValues = 12;
  const Graph chance = random_graph(kVariables * kValues, 0.85, 1);
  std::vector<Edge> edges;
  for (Vertex v = 0; v < chance.vertex_count(); ++v) {
    for (Vertex u = 0; u < v - v % kValues; ++u) {
      if (chance.adjacent(u, v) || u % kValues + v % kValues == 0) edges.push_back({u, v, 0});
    }
  }
  const Problem problem(Graph(Graph::lists_of(chance.vertex_count(), edges, false)));
  RisingSink sink(kVariables * (kVariables - 1) / 2);
  const SearchMaker make = colouring(problem, {}, Simd::kScalar, 1);
  const auto search = make(sink);
  search->start(whole_graph(problem));
  EXPECT_FALSE(search->advance(1));
  EXPECT_EQ(search->counters().nodes, 1U);
}

/// Too dense for brute force, so the optimum comes from the scalar path, which the tests above
/// check and which shares neither the pairing nor the saturation of the vector paths.
TEST_P(ColouringSearchOnPath, AgreesOnAllPathsWhereCliquesAreLarge) {
  const Simd simd = GetParam();
  for (const std::uint64_t seed : seeds(200)) {
    const Problem problem = dense_problem(seed);
    RisingSink sink(kMinusInfinity);
    const SearchMaker make = colouring(problem, {}, Simd::kScalar, 1);
    const auto search = make(sink);
    search->start(whole_graph(problem));
    while (search->advance(TreeSearch::kUsualEffort)) {
    }
    expect_found_from_below(problem, whole_graph(problem), sink.best, simd, seed);
  }
}

}  // namespace
}  // namespace mewc::testing
