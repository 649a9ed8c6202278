#include "heuristics/core/clique_state.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "graph/random.hpp"
#include "support/random_problem.hpp"
#include "support/simd_paths.hpp"

namespace mewc {
namespace {

std::vector<Vertex> copy_of(std::span<const Vertex> list) { return {list.begin(), list.end()}; }

void expect_matches_definition(CliqueState& state) {
  const Problem& problem = state.graph().problem();
  std::vector<Vertex> addable;
  std::vector<Vertex> swappable;
  std::size_t missing_ends = 0;
  for (Vertex v = 0; v < problem.vertex_count(); ++v) {
    auto gain = static_cast<std::uint64_t>(problem.vertex_weight(v));
    std::vector<Vertex> apart;
    for (const Vertex u : state.members()) {
      const auto weight = problem.edge_weight(u, v);
      ASSERT_EQ(state.graph().edge_weight(u, v), weight);
      gain += weight.value_or(0);
      if (!weight && u != v) apart.push_back(u);
    }
    ASSERT_EQ(state.gain(v), static_cast<Weight>(gain));
    ASSERT_EQ(state.missing(v), apart.size());
    ASSERT_EQ(state.contains(v), std::ranges::count(state.members(), v) == 1);
    if (state.contains(v)) {
      missing_ends += apart.size();
    } else if (apart.empty()) {
      addable.push_back(v);
    } else if (apart.size() == 1) {
      ASSERT_EQ(state.conflict(v), apart[0]);
      if (state.size() > 1) swappable.push_back(v);
    }
  }
  ASSERT_EQ(copy_of(state.addable()), addable);
  ASSERT_EQ(copy_of(state.swappable()), swappable);
  ASSERT_EQ(2 * state.missing_edges(), missing_ends);
  if (missing_ends == 0) {
    ASSERT_EQ(state.weight(), problem.weigh(state.members()));
  }
}

void make_random_move(CliqueState& state, Random& random) {
  const auto v = static_cast<Vertex>(random.below(state.graph().vertex_count()));
  if (random.chance(0.05)) {
    state.clear();
  } else if (state.contains(v)) {
    state.remove(v);
  } else if (random.chance(0.5)) {
    state.push(v);
    EXPECT_EQ(state.missing(v), 0U);
  } else if (state.empty() || random.chance(0.5)) {
    state.add(v);
  } else {
    const Vertex out = state.members()[random.below(state.size())];
    const Weight expected = state.weight() + state.swap_gain(out, v);
    state.swap(out, v);
    EXPECT_EQ(state.weight(), expected);
  }
}

using CliqueStateKernels = testing::SimdTest;
MEWC_ON_EVERY_SIMD_PATH(CliqueStateKernels);

TEST_P(CliqueStateKernels, MatchTheDefinitionInEveryLayout) {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    const Problem problem = testing::random_problem(seed, seed % 4 == 0 ? 100 : 20);
    if (problem.vertex_count() == 0) continue;
    for (const auto layout : {std::optional<Layout>{}, {Layout::kLists}, {Layout::kRows64}}) {
      SCOPED_TRACE(seed);
      const SearchGraph graph(problem, GetParam(), layout);
      CliqueState state(graph);
      Random random(seed);
      for (int move = 0; move < 30; ++move) {
        make_random_move(state, random);
        ASSERT_NO_FATAL_FAILURE(expect_matches_definition(state));
      }
    }
  }
}

TEST(SearchGraph, TakesTheNarrowestRowsThatAreExact) {
  const auto layout_for = [](Weight weight, std::size_t vertex_count = 2) {
    const std::vector<Edge> edges{{0, 1, weight}};
    const Problem problem(Graph(Graph::lists_of(vertex_count, edges, true)));
    const SearchGraph graph(problem, Simd::kScalar);
    EXPECT_EQ(graph.edge_weight(0, 1), weight);
    return graph.layout();
  };
  EXPECT_EQ(layout_for(32767), Layout::kRows16);
  EXPECT_EQ(layout_for(-32767), Layout::kRows16);
  EXPECT_EQ(layout_for(-32768), Layout::kRows32);
  EXPECT_EQ(layout_for(2147483647), Layout::kRows32);
  EXPECT_EQ(layout_for(-2147483648), Layout::kRows64);
  EXPECT_EQ(layout_for(1, 100000), Layout::kLists);
}

}  // namespace
}  // namespace mewc
