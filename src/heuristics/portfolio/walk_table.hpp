// The walks of the portfolio, and how much of its time each gets at first.
#pragma once

#include <array>
#include <optional>

#include "heuristics/tabu/tabu.hpp"

namespace mewc {

/// A member's first quota, by what the problem seems to be about.
struct Quotas {
  double weighted;
  /// No clique has been found with more vertices than the best one, and the graph has symmetries
  /// that can turn a large clique into a heavy one.
  double size_first;
  double unweighted;
};

/// The parts of a member's turns that start from a heavy clique of the elite, and from its largest.
struct Starts {
  double heavy = 0;
  double largest = 0;
};

struct WalkRow {
  /// Nothing for the symmetry walk.
  std::optional<Phase> phase;
  Quotas quotas;
  Starts starts{};
};

inline constexpr std::array kWalks{
    WalkRow{Phase::kMoves, {50, 50, 15}, {0.1, 0.02}},
    WalkRow{Phase::kQuasiCliques, {30, 20, 15}, {0.1}},
    WalkRow{Phase::kPenalties, {45, 35, 20}},
    WalkRow{Phase::kPushes, {15, 15, 0}, {0.3, 0.1}},
    WalkRow{Phase::kSizePushes, {5, 60, 20}, {0.1}},
    WalkRow{Phase::kPlateaus, {8, 15, 40}, {0.05}},
    WalkRow{std::nullopt, {5, 60, 0}, {0.5, 0.5}},
};

}  // namespace mewc
