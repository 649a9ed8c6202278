#include "heuristics/greedy/look_ahead.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace mewc {
namespace {

double worth_of_a_neighbour(const CliqueState& state, std::span<const Vertex> candidates,
                            double mean_degree) {
  const Problem& problem = state.graph().problem();
  const auto room = static_cast<double>(problem.max_size() - state.size() - 1);
  if (room == 0) return 0;

  // A clique that is too small needs more vertices, whatever they cost.
  const bool must_grow = state.size() + 1 < problem.min_size();
  double total = 0;
  for (const Vertex v : candidates) {
    const auto gain = static_cast<double>(state.gain(v));
    total += must_grow ? std::abs(gain) : std::max(gain, 0.0);
  }
  const auto count = static_cast<double>(candidates.size());
  const double growth = 2 / (count + 1 - mean_degree);
  // The last vertex brings an edge to each member that the clique will have by then.
  const double to_come = std::min(room, growth * mean_degree);
  const double edges = problem.edges_count() ? 1 + to_come / static_cast<double>(state.size()) : 1;
  return growth * edges * std::max(total, 1.0) / count;
}

}  // namespace

std::span<const double> LookAhead::by_degree(std::span<const Vertex> candidates) {
  const auto degrees = degrees_.of(candidates);
  ratings_.assign(degrees.begin(), degrees.end());
  return ratings_;
}

std::span<const double> LookAhead::by_weight(const CliqueState& state,
                                             std::span<const Vertex> candidates) {
  const auto degrees = degrees_.of(candidates);
  const auto sum = std::accumulate(degrees.begin(), degrees.end(), std::size_t{0});
  const double worth = worth_of_a_neighbour(
      state, candidates, static_cast<double>(sum) / static_cast<double>(candidates.size()));
  ratings_.resize(candidates.size());
  for (std::size_t i = 0; i < candidates.size(); ++i) {
    ratings_[i] = static_cast<double>(state.gain(candidates[i])) + worth * degrees[i];
  }
  return ratings_;
}

}  // namespace mewc
