// The memetic algorithm's individuals, their crossover, and the rule that keeps them diverse.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include "graph/random.hpp"
#include "heuristics/greedy/greedy.hpp"

namespace mewc {

/// The standing of a clique that is not in a CliqueState.
inline Fitness fitness_of(const Problem& problem, std::size_t size, Weight weight) {
  return {std::min(size, problem.min_size()), weight};
}

struct Individual {
  /// All the vertices, in a circle.
  std::vector<Vertex> order;
  /// In increasing order.
  std::vector<Vertex> clique;
  Fitness fitness;
};

/// A random order in which the clique's vertices stand together.
std::vector<Vertex> order_around(std::span<const Vertex> clique, std::size_t vertex_count,
                                 Random& random);

/// MOX. The child has the first parent's vertex wherever a random mask is 1, and the rest in the
/// second parent's order. The mask has a run of ones half as long as the parents' larger clique.
std::vector<Vertex> mask_crossover(const Individual& first, const Individual& second,
                                   Random& random);

/// Individuals from the fittest down, the younger first among equals.
class Population {
 public:
  Population(std::size_t capacity, std::size_t least_distance)
      : capacity_(capacity), least_distance_(least_distance) {}

  [[nodiscard]] std::span<const Individual> members() const { return members_; }
  void clear() { members_.clear(); }

  /// Puts it in its place, and ejects the last member if there are then too many.
  void insert(Individual individual);
  /// The diversity rule: it must be as fit as the last member, and its clique at least the least
  /// Hamming distance from those of the two members between which it would stand.
  [[nodiscard]] bool admits(const Individual& individual) const;
  /// The fitter of two random members.
  [[nodiscard]] const Individual& tournament(Random& random) const;

 private:
  [[nodiscard]] std::vector<Individual>::const_iterator place_of(const Fitness& fitness) const;

  std::size_t capacity_;
  std::size_t least_distance_;
  std::vector<Individual> members_;
};

}  // namespace mewc
