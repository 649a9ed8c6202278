// Rates the vertices that could join a clique by their gain and by the candidates they would leave.
//
// Among candidates that each miss c of the others, a clique grows by about 2/(c + 2) vertices for
// each further candidate. That many future gains are what one neighbour is worth. Where all gains
// are equal, this is the rule of the unweighted papers: the greatest degree among the candidates.
#pragma once

#include <span>
#include <vector>

#include "heuristics/core/clique_state.hpp"
#include "heuristics/greedy/inner_degrees.hpp"

namespace mewc {

/// One thread's own.
class LookAhead {
 public:
  LookAhead(const SearchGraph& graph, const AdjacencyBits& bits) : degrees_(graph, bits) {}

  // Both give a rating for each candidate, in their order, that is valid until the next call.

  /// The state is a clique that is neither empty nor full, and there is at least one candidate.
  std::span<const double> by_weight(const CliqueState& state, std::span<const Vertex> candidates);
  std::span<const double> by_degree(std::span<const Vertex> candidates);

 private:
  InnerDegrees degrees_;
  std::vector<double> ratings_;
};

}  // namespace mewc
