#pragma once

#include <cstddef>
#include <span>

#include "mewc/options.hpp"

namespace mewc {

/// Rows of the kernel have a multiple of this many entries, on every path.
inline constexpr std::size_t kPairRowStep = 16;

/// A constraint as the kernel sees it. Each array has an entry for each candidate.
struct PairRow {
  const float* coefficients;
  /// The coefficients outside this range are 0. It starts at a multiple of kPairRowStep.
  std::size_t first;
  std::size_t end;
  /// What a unit costs in each candidate's knapsack.
  const float* prices;
  /// The kernel adds how full each knapsack is.
  float* loads;
};

/// One step of the primal-dual method for all pairs (j, i) with i < j.
struct PairStep {
  std::size_t size;
  std::size_t stride;
  /// Matrices, of which only those pairs count. Any other has a weight of minus infinity.
  const float* weights;
  float* products;
  float* own;
  float* other;
  float* lower;
  /// For each candidate: its extrapolated value, and its part of the inverse step of a product.
  const float* values;
  const float* inverse_steps;
  std::span<const PairRow> rows;
  float dual_step;
  float lower_step;
  float over_relaxation;
  /// The kernel adds what the pairs' multipliers give to each candidate's slope.
  float* slopes;
  /// A row of its own.
  float* scratch;
};

using StepPairs = void (*)(const PairStep&);

StepPairs step_pairs_for(Simd simd);

}  // namespace mewc
