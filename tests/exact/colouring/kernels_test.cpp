#include "exact/colouring/kernels/kernels.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "exact/colouring/node_path.hpp"
#include "exact/subproblems.hpp"
#include "support/brute_force.hpp"
#include "support/random_problem.hpp"
#include "support/seeds.hpp"
#include "support/simd_paths.hpp"

namespace mewc::testing {
namespace {

using KernelsOnPath = SimdTest;
MEWC_ON_EVERY_SIMD_PATH(KernelsOnPath);

struct RootBranches {
  std::vector<bool> has;
  /// Whether they are the last vertices of the frame.
  bool are_the_last = false;
};

template <class Lane>
RootBranches choose_at_root(const RootAnalysis& analysis, const Subtree& root, Weight threshold,
                            Simd simd) {
  const Kernels<Lane> kernels = kernels_for<Lane>(simd);
  NodePath<Lane> nodes;
  nodes.load(analysis, 0, kernels);
  nodes.start_at(root, analysis, kernels);
  Node<Lane>& node = nodes[0];
  kernels.choose_branches(node, analysis.scale().lanes_within(threshold));

  RootBranches branches{std::vector<bool>(node.frame.size), true};
  for_each_bit(node.branches, node.frame.words, [&](std::size_t v) {
    branches.has[node.frame.vertices[v]] = true;
    branches.are_the_last &= v + node.branch_count >= node.frame.size;
  });
  return branches;
}

RootBranches choose_at_root(const Problem& problem, Weight threshold, Simd simd) {
  const Subtree root = whole_graph(problem);
  RootAnalysis analysis(problem, kDefaultTuning);
  analysis.analyse(root, kMinusInfinity);
  const std::size_t lane_bytes = analysis.scale().lane_bytes();
  if (lane_bytes == 2) return choose_at_root<std::int16_t>(analysis, root, threshold, simd);
  if (lane_bytes == 4) return choose_at_root<std::int32_t>(analysis, root, threshold, simd);
  return choose_at_root<std::int64_t>(analysis, root, threshold, simd);
}

/// Cliques of two or three vertices leave the bound no slack, so light thresholds are tried too.
void expect_a_branch_in_each_heavier_clique(const Problem& problem, Simd simd, std::uint64_t seed) {
  const std::vector<Clique> cliques = all_cliques(problem);
  for (std::size_t rank = 0; rank < cliques.size(); rank = 2 * rank + 1) {
    const Weight threshold = cliques[rank].weight - 1;
    const RootBranches branches = choose_at_root(problem, threshold, simd);
    const auto is_lost = [&](const Clique& clique) {
      return clique.weight > threshold &&
             std::ranges::none_of(clique.vertices, [&](Vertex v) { return branches.has[v]; });
    };
    ASSERT_TRUE(std::ranges::none_of(cliques, is_lost)) << "seed " << seed << ", rank " << rank;
  }
}

TEST_P(KernelsOnPath, LeaveABranchInEachHeavierClique) {
  const Simd simd = GetParam();
  for (const std::uint64_t seed : seeds(200)) {
    expect_a_branch_in_each_heavier_clique(random_problem(seed, 10 + seed), simd, seed);
  }
}

TEST_P(KernelsOnPath, LeaveABranchInEachHeavierCliqueWhereDegreesAreUneven) {
  const Simd simd = GetParam();
  for (const std::uint64_t seed : seeds(30)) {
    expect_a_branch_in_each_heavier_clique(uneven_problem(seed), simd, seed);
  }
}

/// A node can need more classes than the lanes were scaled for. Gains near a lane's top force that.
TEST_P(KernelsOnPath, LeaveABranchInTheHeaviestCliqueWhereChargesOverflow) {
  const Simd simd = GetParam();
  using Lane = std::int16_t;
  for (const std::uint64_t seed : seeds(60)) {
    const Problem problem(random_graph(8 + seed % 7, 0.9, seed),
                          {.edge_weights = WeightRule::kMod200, .vertex_weights = std::nullopt});
    const Subtree root = whole_graph(problem);
    RootAnalysis analysis(problem, kDefaultTuning);
    analysis.analyse(root, kMinusInfinity);
    const Weight edge = LaneRange<Lane>::kHighest - analysis.scale().highest_charge();
    const auto most_classes = static_cast<std::int32_t>(seed % 3);
    const Weight gain = LaneRange<Lane>::kHighest - (most_classes + 1) * edge;
    const auto weigh = [&](const Clique& clique) {
      return clique.weight + gain * std::ssize(clique.vertices);
    };
    const Clique heaviest = std::ranges::max(all_cliques(problem), {}, weigh);

    const Kernels<Lane> kernels = kernels_for<Lane>(simd);
    NodePath<Lane> nodes;
    nodes.load(analysis, 0, kernels);
    nodes.start_at(root, analysis, kernels);
    Node<Lane>& node = nodes[0];
    std::fill_n(node.gains, node.frame.size, static_cast<Lane>(gain));
    node.most_classes = most_classes;
    kernels.choose_branches(node, weigh(heaviest) - 1);
    bool is_kept = false;
    for_each_bit(node.branches, node.frame.words, [&](std::size_t v) {
      is_kept |= std::ranges::count(heaviest.vertices, node.frame.vertices[v]) > 0;
    });
    ASSERT_TRUE(is_kept) << "seed " << seed;
  }
}

TEST_P(KernelsOnPath, BranchOnAllTheLastCandidatesOnlyWhereDegreesAreUneven) {
  const Simd simd = GetParam();
  const Objective mod200{.edge_weights = WeightRule::kMod200, .vertex_weights = std::nullopt};
  const Problem even(random_graph(180, 0.15, 1), mod200);
  const Problem uneven(uneven_problem(1).graph(), mod200);
  EXPECT_FALSE(choose_at_root(even, optimum(even), simd).are_the_last);
  EXPECT_TRUE(choose_at_root(uneven, optimum(uneven) / 2, simd).are_the_last);
}

}  // namespace
}  // namespace mewc::testing
