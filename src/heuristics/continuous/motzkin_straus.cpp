#include "heuristics/continuous/motzkin_straus.hpp"

#include <algorithm>
#include <cmath>

#include "heuristics/greedy/greedy.hpp"

namespace mewc {
namespace {

/// The clique number of a random graph of this density, within the limits.
double likely_size(const Problem& problem) {
  const auto vertices = static_cast<double>(problem.vertex_count());
  const double density = std::clamp(problem.graph().density(), 1e-9, 1 - 1e-9);
  const double size = std::min(vertices, 2 * std::log(vertices) / -std::log(density));
  return std::min(std::max({size, 2.0, static_cast<double>(problem.min_size())}),
                  static_cast<double>(problem.max_size()));
}

}  // namespace

std::vector<double> positive_weights(const SearchGraph& graph) {
  const Problem& problem = graph.problem();
  const double half_edges = (likely_size(problem) - 1) / 2;
  std::vector<double> weights(problem.vertex_count());
  graph.for_each_vertex([&](Vertex v) {
    double edges = 0;
    problem.for_each_edge(v, [&](Vertex, Weight weight) { edges += static_cast<double>(weight); });
    const auto degree = static_cast<double>(std::max<std::size_t>(problem.graph().degree(v), 1));
    weights[v] = static_cast<double>(problem.vertex_weight(v)) + half_edges * (edges / degree);
  });
  const auto [least, most] = std::ranges::minmax(weights);
  if (least <= 0) {
    const double lightest = most > least ? (most - least) / 16 : 1;
    for (double& weight : weights) weight = (weight - least) + lightest;
  }
  return weights;
}

std::vector<Vertex> by_neighbourhood_weight(const SearchGraph& graph,
                                            const std::vector<double>& weights) {
  std::vector<double> totals = weights;
  graph.for_each_vertex([&](Vertex v) {
    for (const Vertex u : graph.neighbours(v)) totals[v] += weights[u];
  });
  return ranked_by(graph, totals);
}

void settle(Task& task) {
  CliqueState& state = task.state;
  const Problem& problem = state.graph().problem();
  const auto gain = [&](Vertex v) { return state.gain(v); };
  task.offer();
  while (state.size() > problem.min_size()) {
    const Vertex lightest = std::ranges::min(state.members(), {}, gain);
    if (state.size() <= problem.max_size() && gain(lightest) >= 0) break;
    state.remove(lightest);
  }
  grow(task, chooser_for(Rule::kGain, state), AtLoss::kStop);
}

}  // namespace mewc
