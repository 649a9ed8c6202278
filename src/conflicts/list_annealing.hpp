// Local search on a graph of links, in time and memory that grow with the links alone.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "conflicts/link_graph.hpp"
#include "graph/random.hpp"
#include "graph/stop_poll.hpp"
#include "search/tuning.hpp"

namespace mewc {

/// Takes the vertices by their weight for each link, if they add any.
Selection greedy_choice(const LinkGraph& graph, const StopPoll& poll = {});

/// Whitley's partition crossover. Where two sets differ, they do so in components that have no
/// links to each other, so `best` can take the heavier side of each. Returns what it has gained.
Weight cross(const LinkGraph& graph, std::span<std::uint8_t> best, const Selection& other);

/// Simulated annealing. A move drops a vertex, or adds one and drops those that conflict with it.
/// The vertices are tried in turn, which keeps most of the reading in order.
class ListAnnealing {
 public:
  /// The graph must outlive it.
  ListAnnealing(const LinkGraph& graph, const Tuning& tuning, Random random);

  /// Begins a round, which cools over so many sweeps of all vertices.
  void start(double sweeps);
  /// Goes on for about a millisecond, from at least this fraction of the way. False once the round
  /// has ended.
  bool advance(double least_progress = 0);

  /// It never has a conflict.
  [[nodiscard]] const Selection& choice() const { return choice_; }
  /// Of all rounds.
  [[nodiscard]] std::uint64_t sweeps() const { return sweeps_; }

 private:
  [[nodiscard]] double loss_of(Vertex v) const { return (2 * choice_[v] - 1) * gains_[v]; }
  /// Unless these are inlined first, GCC finds that they have no effect and drops them.
  [[gnu::always_inline]] void prefetch_neighbours(Vertex v) const;
  [[gnu::always_inline]] void prefetch_chosen_lists(Vertex v) const;
  void move(Vertex v);
  void flip(Vertex v);

  const LinkGraph& graph_;
  const Tuning& tuning_;
  Random random_;
  /// A typical vertex's largest weight, its links' included.
  double scale_ = 0;
  Selection choice_;
  /// What a chosen vertex adds; for any other, the same less that of the chosen ones that conflict
  /// with it. These only steer the walk.
  std::vector<double> gains_;
  /// Spares reading the links of the others.
  std::vector<bool> has_weighted_link_;
  Vertex next_ = 0;
  std::uint64_t sweeps_ = 0;
  double progress_ = 0;
  double progress_per_try_ = 0;
};

}  // namespace mewc
