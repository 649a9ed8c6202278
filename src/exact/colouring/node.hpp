#pragma once

#include <cstdint>

#include "exact/core/frame.hpp"

namespace mewc {

/// Which bound chooses the branches. The first is right for any weights.
enum class BoundRule : std::uint8_t {
  kEdgeWeight,
  /// No edge has a positive weight.
  kVertexWeight,
  /// Every gain is 1 and every edge 0.
  kUnweighted,
};

/// The entries of Tuning that the kernels read.
struct KernelTuning {
  bool branchless = true;
  bool class_conflicts = true;
  std::int64_t vote_density_percent = 0;
  float votes_per_deviation = 1;
  std::uint32_t wide_branching_branches = 0;
  double wide_branching_variance = 0;
};

inline constexpr std::uint32_t kNoChild = ~std::uint32_t{0};

/// A clique R and its candidates P, in a frame.
template <class Lane>
struct Node {
  Frame<Lane> frame;
  Word* candidates = nullptr;
  /// The candidates still to branch on, which is done from the highest number down.
  Word* branches = nullptr;
  /// For each candidate, its own weight and its edges into R.
  Lane* gains = nullptr;
  /// What R weighs beyond the clique of the subtree that was loaded, in lane units.
  std::int64_t weight = 0;
  /// The vertex that was added last, in the graph's numbering.
  Vertex added = 0;
  std::uint32_t candidate_count = 0;
  /// The branches that it started with, less those given away.
  std::uint32_t branch_count = 0;
  /// How many colour classes fit before a lane could overflow.
  std::int32_t most_classes = 0;
  BoundRule rule = BoundRule::kEdgeWeight;
  /// A new frame is not sorted.
  bool keeps_order = false;
  /// The highest charge to which any edge can be added without overflow.
  Lane highest_charge = 0;
  /// Its next child will get a frame of its own, so it need not be bounded in this one.
  bool children_are_large = false;
  /// A child that was bounded ahead of its turn, and its branches.
  std::uint32_t foreseen_child = kNoChild;
  Word foreseen[2] = {};
  /// How many vertices R lacks for the least size; zero or less if none.
  std::int32_t missing = 0;
  /// The part of its Subtree::fraction that was given away.
  double fraction_given = 0;
  const KernelTuning* tuning = nullptr;
};

}  // namespace mewc
