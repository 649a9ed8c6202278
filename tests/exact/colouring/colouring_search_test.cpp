#include "exact/colouring/colouring_search.hpp"

#include <gtest/gtest.h>

#include "exact/subproblems.hpp"
#include "simd/dispatch.hpp"
#include "support/brute_force.hpp"
#include "support/random_problem.hpp"
#include "support/seeds.hpp"

namespace mewc::testing {
namespace {

SearchMaker colouring(const Problem& problem, const Maximality* maximal_only, Simd simd,
                      std::uint64_t seed) {
  const MessageUse messages = seed % 3 == 0 ? MessageUse::kAlways : MessageUse::kWhereItPays;
  return [=, &problem](CliqueSink& sink) {
    return make_colouring_search(
        CliqueFilter(problem, {.maximal_only = maximal_only != nullptr}, maximal_only, sink), simd,
        seed % 2 == 0 ? std::optional(sink.threshold()) : std::nullopt, messages);
  };
}

void check(std::uint64_t seed, std::size_t most_vertices, std::size_t top) {
  const Problem problem = random_problem(seed, most_vertices);
  const Maximality maximality(problem.graph());
  const bool maximal_only = top > 1 && problem.is_monotone();
  for (const Simd simd : available_simd()) {
    expect_heaviest(problem, colouring(problem, maximal_only ? &maximality : nullptr, simd, seed),
                    whole_graph(problem), top, seed);
  }
}

TEST(ColouringSearch, FindsTheOptimumOfSmallProblems) {
  for (const std::uint64_t seed : seeds(1500)) check(seed, 13, 1);
}

TEST(ColouringSearch, FindsTheOptimumWithRowsOfEveryWidth) {
  for (const std::uint64_t seed : seeds(60)) check(seed, 20 + 5 * seed, 1);
}

TEST(ColouringSearch, FindsTheHeaviestFew) {
  for (const std::uint64_t seed : seeds(500)) check(seed, 10 + seed % 30, 2 + seed % 9);
}

TEST(ColouringSearch, ListsEachHeavyMaximalCliqueOnce) {
  for (const std::uint64_t seed : seeds(400)) {
    const Problem problem = random_problem(seed, 10 + seed % 40);
    const Maximality maximality(problem.graph());
    for (const Simd simd : available_simd()) {
      expect_heavy_maximal(
          problem, colouring(problem, &maximality, simd, seed),
          [&](Weight) { return whole_graph(problem); }, seed);
    }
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
void expect_found_from_below(const Problem& problem, const Subtree& node, Weight optimum,
                             std::uint64_t seed) {
  for (const Simd simd : available_simd()) {
    RisingSink sink(optimum - 1);
    search_in_pieces(colouring(problem, nullptr, simd, seed), node, sink, seed);
    EXPECT_EQ(sink.best, optimum) << "seed " << seed;
  }
}

TEST(ColouringSearch, NeverBoundsASubproblemBelowItsOptimum) {
  for (const std::uint64_t seed : seeds(400)) {
    const Problem problem = random_problem(seed, 12 + seed % 29);
    const Subtree node = random_node(problem, seed);
    const std::vector<Clique> cliques = larger_cliques(problem, node);
    const bool root_wins = cliques.empty() || problem.weigh(node.clique) >= cliques[0].weight;
    if (!root_wins) expect_found_from_below(problem, node, cliques[0].weight, seed);
  }
}

TEST(ColouringSearch, FindsTheOptimumWhereDegreesAreUneven) {
  for (const std::uint64_t seed : seeds(40)) {
    const Problem problem = uneven_problem(seed);
    expect_found_from_below(problem, whole_graph(problem), optimum(problem), seed);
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
  const auto search = colouring(problem, nullptr, Simd::kScalar, 1)(sink);
  search->start(whole_graph(problem));
  EXPECT_FALSE(search->advance(1));
  EXPECT_EQ(search->counters().nodes, 1U);
}

/// Too dense for brute force, so the optimum comes from the scalar path, which the tests above
/// check and which shares neither the pairing nor the saturation of the vector paths.
TEST(ColouringSearch, AgreesOnAllPathsWhereCliquesAreLarge) {
  for (const std::uint64_t seed : seeds(200)) {
    const Problem problem = dense_problem(seed);
    RisingSink sink(kMinusInfinity);
    const auto search = colouring(problem, nullptr, Simd::kScalar, 1)(sink);
    search->start(whole_graph(problem));
    while (search->advance(TreeSearch::kUsualEffort)) {
    }
    expect_found_from_below(problem, whole_graph(problem), sink.best, seed);
  }
}

}  // namespace
}  // namespace mewc::testing
