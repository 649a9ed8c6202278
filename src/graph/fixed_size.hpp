// What size limits say about the weights of the cliques that they allow.
#pragma once

#include <optional>

#include "graph/stop_poll.hpp"
#include "mewc/problem.hpp"

namespace mewc {

/// No allowed clique weighs less. Nothing if any single vertex is allowed, or a weight is negative.
std::optional<Weight> least_weight(const Problem& problem, const StopPoll& poll);

/// What can be taken off every edge and off every vertex.
struct WeightShift {
  Weight edges = 0;
  Weight vertices = 0;
  /// Whether every edge then weighs 0.
  bool clears_edges = false;
  /// What that takes off a clique.
  Weight total = 0;
};

/// Under a fixed size, every clique has as many edges and vertices as any other, so a constant on
/// all of them keeps the cliques' order. But a bound counts a negative weight as 0, and rounds
/// large weights coarsely. This is the shift after which it no longer matters what constant the
/// weights came with. Nothing if the size is not fixed, or the weights are as they should be.
std::optional<WeightShift> normalising_shift(const Problem& problem, const StopPoll& poll);

}  // namespace mewc
