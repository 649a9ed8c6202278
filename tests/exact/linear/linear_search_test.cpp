#include <gtest/gtest.h>

#include <bit>
#include <cmath>
#include <limits>

#include "exact/linear/conflict_graph.hpp"
#include "exact/linear/packing_program.hpp"
#include "exact/linear/structured_problems.hpp"
#include "exact/search_harness.hpp"
#include "graph/random.hpp"
#include "search/incumbent.hpp"
#include "support/brute_force.hpp"
#include "support/random_problem.hpp"
#include "support/simd_paths.hpp"

namespace mewc::testing {
namespace {

/// Odd seeds run in the checking mode, and even ones may break ties.
void expect_linear_finds_heaviest(const Problem& problem, Simd simd, std::uint64_t seed) {
  SCOPED_TRACE(seed);
  const std::size_t top = seed % 5 == 0 ? 3 : 1;
  SearchGoal goal = goal_for(problem, top);
  goal.breaks_ties = top == 1 && seed % 2 == 0;
  goal.repeatable = true;
  Tuning tuning = seed % 3 == 0 ? random_tuning(seed) : kDefaultTuning;
  // Small nodes would all go to the colouring search.
  tuning.hand_over = seed % 7 == 0;
  // A long attempt would never end here, since each of the frequent restarts drops it.
  tuning.hand_over_seconds = 2e-6;
  const SearchPlan plan(problem, goal, simd, tuning, Bound::kLinear);
  expect_heaviest(problem, maker_of(plan), plan.root(kMinusInfinity), top, seed);
}

using LinearSearch = SimdTest;
MEWC_ON_EVERY_SIMD_PATH(LinearSearch);

TEST_P(LinearSearch, SolvesProblemsOfEveryKind) {
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    expect_linear_finds_heaviest(random_problem(seed, 14), GetParam(), seed);
  }
}

TEST_P(LinearSearch, SolvesChoiceProblems) {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    const Problem problem = seed % 8 < 2 ? choice_problem(seed, 3, 18) : choice_problem(seed, 6, 4);
    expect_linear_finds_heaviest(problem, GetParam(), seed);
  }
}

TEST(LinearBound, SolvesPackingProblems) {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    expect_linear_finds_heaviest(packing_problem(seed, 30, 12), Simd::kScalar, seed);
  }
}

struct Proof {
  Clique best;
  std::uint64_t nodes;
};

Proof prove(const Problem& problem, Bound bound, SolutionCheck* check = nullptr,
            const Tuning& tuning = kDefaultTuning) {
  const SearchGoal goal{.heaviest_only = true, .breaks_ties = check == nullptr, .repeatable = true};
  const SearchPlan plan(problem, goal, available_simd().back(), tuning, bound);
  Incumbent incumbent(problem);
  const SearchMaker make = maker_of(plan);
  const auto search = check != nullptr ? check->watch(make, incumbent) : make(incumbent);
  search->start(plan.root(kMinusInfinity));
  while (search->advance(TreeSearch::kUsualEffort)) {
  }
  return {incumbent.cliques().empty() ? Clique{} : incumbent.cliques().front(),
          search->counters().nodes};
}

TEST(LinearBound, AgreesWithColouringBeyondBruteForce) {
  for (std::uint64_t seed = 0; seed < 32; ++seed) {
    const Problem problem =
        seed % 2 == 0 ? packing_problem(seed, 90, 30) : choice_problem(seed, 10, 6);
    const Proof colouring = prove(problem, Bound::kColouring);
    EXPECT_EQ(prove(problem, Bound::kLinear).best.weight, colouring.best.weight) << seed;
    if (colouring.best.vertices.empty()) continue;
    SolutionCheck check(problem, colouring.best.vertices);
    prove(problem, Bound::kLinear, &check);
    EXPECT_TRUE(check.is_reached()) << seed;
  }
}

Problem with_sizes(const Problem& problem, std::size_t least, std::size_t most) {
  Objective objective = problem.objective();
  objective.min_size = least;
  objective.max_size = most;
  return Problem(problem.graph(), objective);
}

TEST(LinearBound, SolvesPackingProblemsUnderSizeLimits) {
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    const std::size_t size = 1 + seed / 2 % 7;
    const Problem problem =
        with_sizes(packing_problem(seed, 24, 14), seed % 11 < 6 ? size : 1, size);
    expect_linear_finds_heaviest(problem, Simd::kScalar, seed);
  }
}

TEST(LinearBound, SeesThatASizeLimitBinds) {
  std::vector<Edge> edges;
  for (Vertex v = 0; v < 200; ++v) {
    for (Vertex u = 0; u + 1 < v; ++u) edges.push_back({u, v, 0});
  }
  const Problem path(Graph(Graph::lists_of(200, edges, false)),
                     {.edge_weights = {}, .vertex_weights = WeightRule::kMod200});
  for (const std::size_t least : {1, 60}) {
    const Proof proof =
        prove(with_sizes(path, least, 60), Bound::kLinear, nullptr, {.hand_over = false});
    EXPECT_EQ(proof.best.vertices.size(), 60U);
    EXPECT_LT(proof.nodes, 10U);
  }
}

/// Sets of three of 14 items, one for each of 9 owners. The program holds 14/3 of them.
TEST(LinearBound, RoundsTheNumberOfVerticesDown) {
  Random random(1);
  std::vector<unsigned> sets;
  while (sets.size() < 180) {
    const auto items = static_cast<unsigned>(random.below(1U << 14));
    if (std::popcount(items) == 3) sets.push_back(items | 1U << (14 + sets.size() % 9));
  }
  std::vector<Edge> edges;
  for (Vertex v = 0; v < sets.size(); ++v) {
    for (Vertex u = 0; u < v; ++u) {
      if ((sets[u] & sets[v]) == 0) edges.push_back({u, v, 0});
    }
  }
  const Problem problem(Graph(Graph::lists_of(sets.size(), edges, false)),
                        {.edge_weights = {}, .vertex_weights = WeightRule::kMod200});
  const Proof proof = prove(problem, Bound::kLinear);
  EXPECT_EQ(proof.best.weight, prove(problem, Bound::kColouring).best.weight);
  EXPECT_LT(4 * proof.nodes, prove(problem, Bound::kLinear, nullptr, {.size_cuts = false}).nodes);
}

void expect_independent(const Graph& graph, const VertexSets& sets) {
  for (const std::vector<Vertex>& set : sets) {
    for (std::size_t i = 0; i < set.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j)
        ASSERT_FALSE(set[i] == set[j] || graph.adjacent(set[i], set[j]));
    }
  }
}

TEST(ConflictGraph, FindsTheClassesAndTheItemsInAnyNumbering) {
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    const Problem choice = choice_problem(seed, 20, 12);
    const ConflictGraph conflicts(choice.graph());
    VertexSets classes = conflicts.partition();
    conflicts.recolour(classes, 20, 24);
    expect_independent(choice.graph(), classes);
    std::size_t members = 0;
    for (const auto& set : classes) members += set.size();
    EXPECT_EQ(members, choice.vertex_count());
    EXPECT_LE(classes.size(), 20U) << seed;

    const Problem packing = packing_problem(seed, 300, 30);
    const auto cover = ConflictGraph(packing.graph()).cover(60, 0);
    expect_independent(packing.graph(), cover.sets);
    EXPECT_TRUE(cover.is_complete) << seed;
  }
  EXPECT_FALSE(ConflictGraph(random_graph(300, 0.7, 1)).cover(200, 2400).is_complete);
}

TEST(PackingBound, HoldsForAnyMultipliers) {
  const std::vector<double> odd{NAN, INFINITY, -INFINITY, -5, 1e300, 1e-300, 0};
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    Random random(seed);
    const Problem problem = packing_problem(seed, 14, 9);
    const ConflictGraph conflicts(problem.graph());
    PackingProgram program{conflicts.all().list(), {}, {}};
    for (const Vertex v : program.vertices) program.weights.push_back(problem.vertex_weight(v));
    std::vector<double> multipliers;
    const ConflictGraph::Cover cover = conflicts.cover(100, 0);
    for (const auto& set : cover.sets) {
      program.rows.push_back({set});
      multipliers.push_back(random.chance(0.1)
                                ? odd[random.below(odd.size())]
                                : random.real() * static_cast<double>(program.weights[set[0]]));
    }
    const PackingBound bound(program, std::vector<char>(14, 1), multipliers);
    for (const Clique& clique : all_cliques(problem, false)) {
      for (const Vertex v : program.vertices) {
        const bool holds = std::ranges::count(clique.vertices, v) > 0;
        ASSERT_TRUE(clique.weight <= (holds ? bound.with(v) : bound.without(v))) << seed;
      }
    }
  }
}

}  // namespace
}  // namespace mewc::testing
