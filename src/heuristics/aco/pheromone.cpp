#include "heuristics/aco/pheromone.hpp"

#include <cmath>

namespace mewc {

Pheromone::Pheromone(std::size_t vertex_count, const Settings& settings)
    : settings_(settings), levels_(vertex_count), odds_(vertex_count) {
  reset();
}

void Pheromone::update(std::span<const Deposit> deposits) {
  for (const Deposit& deposit : deposits) {
    for (const Vertex v : deposit.vertices) {
      if (levels_[v] > 0) continue;
      levels_[v] = floor_;
      raised_.push_back(v);
    }
  }
  for (const Vertex v : raised_) levels_[v] *= settings_.rho;
  for (const Deposit& deposit : deposits) {
    for (const Vertex v : deposit.vertices) levels_[v] += deposit.amount;
  }
  floor_ = std::max(floor_ * settings_.rho, settings_.min);
  floor_odds_ = odds_of(floor_);
  for (const Vertex v : raised_) {
    const double level = std::min(levels_[v], settings_.max);
    levels_[v] = level > floor_ ? level : 0;
    odds_[v] = level > floor_ ? odds_of(level) : 0;
  }
  std::erase_if(raised_, [&](Vertex v) { return levels_[v] == 0; });
}

void Pheromone::reset() { level_out(settings_.max); }

void Pheromone::focus(std::span<const Vertex> vertices) {
  level_out(settings_.min);
  raised_.assign(vertices.begin(), vertices.end());
  for (const Vertex v : raised_) {
    levels_[v] = settings_.max;
    odds_[v] = odds_of(settings_.max);
  }
}

double Pheromone::odds_of(double level) const {
  const double fraction = level / settings_.max;
  // The other threads wait for an update, and std::pow would be most of it.
  return settings_.alpha == 1 ? fraction : std::pow(fraction, settings_.alpha);
}

void Pheromone::level_out(double floor) {
  for (const Vertex v : raised_) levels_[v] = odds_[v] = 0;
  raised_.clear();
  floor_ = floor;
  floor_odds_ = odds_of(floor);
}

}  // namespace mewc
