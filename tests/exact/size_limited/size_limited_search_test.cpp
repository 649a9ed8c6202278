#include "exact/size_limited/size_limited_search.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <functional>
#include <numeric>

#include "exact/core/scratch_memory.hpp"
#include "exact/size_limited/size_limit_kernel.hpp"
#include "exact/subproblems.hpp"
#include "graph/random.hpp"
#include "search/incumbent.hpp"
#include "support/brute_force.hpp"
#include "support/random_problem.hpp"
#include "support/seeds.hpp"
#include "support/simd_paths.hpp"

namespace mewc::testing {
namespace {

using SizeLimitedSearchOnPath = SimdTest;
MEWC_ON_EVERY_SIMD_PATH(SizeLimitedSearchOnPath);

SearchMaker size_limited(const Problem& problem, SearchGoal goal, Simd simd) {
  return maker_of(problem, goal, simd, kDefaultTuning, [](const SearchContext& context) {
    return make_size_limited_search(context, SizeLimitScale(context.problem));
  });
}

/// A random problem, most often with size limits that bind.
Problem limited_problem(std::uint64_t seed, std::size_t most_vertices) {
  Problem problem = random_problem(seed, most_vertices);
  Random random(seed, 3);
  if (random.chance(0.2)) return problem;
  Objective objective;
  objective.max_size = 1 + random.below(7);
  objective.min_size = random.chance(0.5) ? objective.max_size : random.below(objective.max_size);
  return Problem(problem.graph(), objective);
}

void check(const Problem& problem, std::size_t top, Simd simd, std::uint64_t seed) {
  expect_heaviest(problem, size_limited(problem, goal_for(problem, top), simd),
                  whole_graph(problem), top, seed);
}

TEST_P(SizeLimitedSearchOnPath, FindsTheHeaviestFew) {
  const Simd simd = GetParam();
  for (const std::uint64_t seed : seeds(700)) {
    check(limited_problem(seed, 8 + seed % 23), seed % 3 == 0 ? 2 + seed % 7 : 1, simd, seed);
  }
}

TEST(SizeLimitedSearch, ServesThePlanOfALimitedProblem) {
  for (const std::uint64_t seed : seeds(200)) {
    expect_heaviest(limited_problem(seed, 20), false, available_simd().back(), 1 + seed % 3, seed);
  }
}

// Of the 10^13 subsets, the colouring search would try nearly all.
TEST(SizeLimitedSearch, ProvesATieAmongAllSubsetsAtOnce) {
  Objective objective;
  objective.max_size = 10;
  const Problem problem(random_graph(100, 1, 0), objective);
  const SearchPlan plan(problem, {}, Simd::kScalar, kDefaultTuning);
  Incumbent incumbent(problem);
  TechniqueLog log;
  const auto search = plan.make_search(incumbent, log);
  search->start(plan.root(kMinusInfinity));
  while (search->advance(1)) ASSERT_LT(search->counters().nodes, 100);
  EXPECT_EQ(incumbent.best_weight(), 45);
}

TEST_P(SizeLimitedSearchOnPath, FindsTheOptimumWhereFramesShrink) {
  const Simd simd = GetParam();
  for (const std::uint64_t seed : seeds(40)) check(limited_problem(seed, 130), 1, simd, seed);
}

TEST_P(SizeLimitedSearchOnPath, RoundsWeightsThatItsScoresCannotHold) {
  const Simd simd = GetParam();
  for (const std::uint64_t seed : seeds(100)) {
    Random random(seed);
    std::vector<Edge> edges;
    for (Vertex v = 0; v < 6; ++v) {
      for (Vertex u = 0; u < v; ++u) {
        const Weight weight = kPlusInfinity / 16 - random.between(0, 40);
        edges.push_back({u, v, random.chance(0.3) ? -weight : weight});
      }
    }
    Objective objective;
    objective.min_size = 1 + seed % 5;
    objective.max_size = objective.min_size + seed % 2;
    check(Problem(Graph(Graph::lists_of(6, edges, true)), objective), 1 + seed % 3, simd, seed);
  }
}

TEST_P(SizeLimitedSearchOnPath, ListsEachHeavyMaximalCliqueOnce) {
  const Simd simd = GetParam();
  for (const std::uint64_t seed : seeds(300)) {
    const Problem problem = limited_problem(seed, 8 + seed % 29);

    expect_heavy_maximal(
        problem, size_limited(problem, {.maximal_only = true}, simd),
        [&](Weight) { return whole_graph(problem); }, seed);
  }
}

// With no threshold, nothing is dropped, and a search that has only opened its root reports the
// bound of that root.
TEST_P(SizeLimitedSearchOnPath, NeverBoundsASubproblemBelowOneOfItsCliques) {
  const Simd simd = GetParam();
  for (const std::uint64_t seed : seeds(600)) {
    const Problem problem = limited_problem(seed, 12);
    Subtree node = random_node(problem, seed);
    node.branches = node.candidates;
    if (node.branches.size() < 2) continue;
    const std::vector<Clique> cliques = larger_cliques(problem, node);
    if (cliques.empty()) continue;
    CollectingSink sink;
    const SearchMaker make = size_limited(problem, {}, simd);
    const auto search = make(sink);
    search->start(node);
    const std::optional<Subtree> given = search->split();
    ASSERT_GE(search->bound(), cliques.front().weight) << "seed " << seed;
    ASSERT_LT(search->bound(), kPlusInfinity - 1);
    if (!given) continue;
    for (const Clique& clique : larger_cliques(problem, *given)) {
      ASSERT_GE(given->bound, clique.weight) << "seed " << seed;
    }
  }
}

// Brute force cannot reach the cliques that use the kernel's long lists of offers.
TEST_P(SizeLimitedSearchOnPath, SumsTheBestOffersForEveryCount) {
  const Simd simd = GetParam();
  constexpr Vertex kSize = 100;
  Random random(1);
  ScratchMemory memory;
  const auto frame = Frame<std::int32_t>::at(memory.at_least(1 << 16), kSize, 16);
  std::fill_n(frame.weights, kSize * frame.stride, kNoEdgeLane<std::int32_t>);
  std::vector<ClassMember<std::int32_t>> members;
  std::vector<Vertex> class_ends;
  for (Vertex v = 0; v < kSize; ++v) {
    for (Vertex u = 0; u < v; ++u) {
      if (random.chance(0.7)) frame.row(u)[v] = frame.row(v)[u] = random.between(-99, 99);
    }
    members.push_back({v, static_cast<std::int32_t>(random.between(-9, 9))});
    if (v % 10 != 0) class_ends.push_back(v + 1);
  }
  for (std::size_t count = 1; count < 75; ++count) {
    const std::size_t zeros = random.below(count + 1) / 2;
    std::vector<std::int32_t> expected(frame.stride, kNoEdgeLane<std::int32_t>);
    for (Vertex v = 0; v < kSize; ++v) {
      std::vector<std::int32_t> offers(class_ends.size(), kNoEdgeLane<std::int32_t>);
      for (const auto [u, part] : members) {
        auto& offer = offers[std::ranges::upper_bound(class_ends, u) - class_ends.begin()];
        if (frame.row(u)[v] >= -99) offer = std::max(offer, frame.row(u)[v] + part);
      }
      std::erase(offers, kNoEdgeLane<std::int32_t>);
      offers.resize(offers.size() + zeros);
      std::ranges::sort(offers, std::greater{});
      if (offers.size() >= count) expected[v] = std::reduce(&offers[0], &offers[0] + count);
    }
    std::vector<std::int32_t> sums(frame.stride);
    sum_offers_for<std::int32_t>(simd)({frame, members, class_ends, count, zeros, sums.data()});
    ASSERT_TRUE(std::equal(&sums[0], &sums[kSize], expected.begin())) << "count " << count;
  }
}

}  // namespace
}  // namespace mewc::testing
