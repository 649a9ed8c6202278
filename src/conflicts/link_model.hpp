// A problem as the graph of its links.
#pragma once

#include <optional>

#include "conflicts/link_graph.hpp"
#include "graph/stop_poll.hpp"
#include "search/equal_weights.hpp"
#include "search/tuning.hpp"

namespace mewc {

/// Whether the problem allows every clique. Links can state no other constraint, so everything
/// that works on them stands aside unless this holds. A new kind of constraint belongs here.
bool allows_every_clique(const Problem& problem);

/// A heaviest set of its graph gives a heaviest clique of the problem.
class LinkModel {
 public:
  /// Nothing if the problem has constraints, many links that hang together, or weights that add up
  /// too far. That takes next to no time unless it comes close.
  static std::optional<LinkModel> of(const Problem& problem, const Tuning& tuning,
                                     const StopPoll& poll = {});

  /// The empty set is no clique, so the heaviest vertex stands for it.
  [[nodiscard]] std::vector<Vertex> clique_of(const Selection& choice) const;
  /// No clique weighs more, if no set of the graph weighs more than this.
  [[nodiscard]] Weight clique_bound(Weight bound) const;
  /// Whether the graph's weight of a set is its size.
  [[nodiscard]] bool counts_vertices() const { return equal_.has_value(); }

  LinkGraph graph;

 private:
  bool choose_weights(const Problem& problem, Weight common_edge_weight);

  std::optional<EqualWeights> equal_;
  /// The weight of the best vertex, where no clique weighs more.
  std::optional<Weight> lone_optimum_;
  Vertex heaviest_ = 0;
  Weight unit_ = 1;
};

}  // namespace mewc
