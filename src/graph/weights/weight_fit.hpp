// Chooses the unit in which the weight of every clique fits 64 bits.
#pragma once

#include <cstddef>
#include <functional>

#include "graph/stop_poll.hpp"
#include "mewc/problem.hpp"

namespace mewc {

struct CountedWeights {
  /// Which of the graph's own weights count.
  bool edges = false;
  bool vertices = false;
  /// The largest weights that rules make up, as numbers.
  int made_up_edge = 0;
  int made_up_vertex = 0;

  [[nodiscard]] bool any_made_up() const { return made_up_edge + made_up_vertex > 0; }
};

/// Of the graph whose cliques are weighed, which may be the complement of the one with the weights.
struct CliqueRoom {
  std::size_t edge_count = 0;
  std::function<std::size_t()> degeneracy;
};

struct FittedWeights {
  /// Its scale has no large weights.
  Graph graph;
  Rounding rounding = Rounding::kNone;
  /// No clique has more vertices. Only close if the weights were rounded.
  std::size_t clique_size = 0;
  /// False if the fitting has seen that no edge weighs less than 0.
  bool may_have_negative_edge = true;
};

/// Throws InputError if there is no such unit without rounding whole numbers.
FittedWeights fit_weights(const Graph& graph, const CountedWeights& counted, const CliqueRoom& room,
                          const StopPoll& poll);

}  // namespace mewc
