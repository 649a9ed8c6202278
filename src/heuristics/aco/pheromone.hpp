// The pheromone on the vertices of a graph, kept within bounds.
//
// Most vertices of a large graph are never visited, and all of those have one level, the floor.
// Only the others are stored, so evaporation takes no pass over the graph.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include "mewc/types.hpp"

namespace mewc {

class Pheromone {
 public:
  struct Settings {
    double min = 0;
    double max = 0;
    /// The fraction that is left after a round.
    double rho = 0;
    double alpha = 0;
  };

  struct Deposit {
    std::span<const Vertex> vertices;
    double amount = 0;
  };

  /// Every vertex starts with the most.
  Pheromone(std::size_t vertex_count, const Settings& settings);

  /// In proportion to the level to the power alpha.
  [[nodiscard]] double odds(Vertex v) const { return std::max(odds_[v], floor_odds_); }

  /// One round: evaporates, lays the deposits, then applies the bounds.
  void update(std::span<const Deposit> deposits);
  /// Back to the start.
  void reset();
  /// The most on these vertices, and the least on all others.
  void focus(std::span<const Vertex> vertices);

 private:
  [[nodiscard]] double odds_of(double level) const;
  void level_out(double floor);

  Settings settings_;
  double floor_ = 0;
  double floor_odds_ = 0;
  /// The vertices above the floor. For all others, the next two hold 0.
  std::vector<Vertex> raised_;
  std::vector<double> levels_;
  std::vector<double> odds_;
};

}  // namespace mewc
