#include "graph/fixed_size.hpp"

#include <algorithm>
#include <numeric>

#include "graph/wide.hpp"

namespace mewc {
namespace {

struct Extremes {
  Weight least = kPlusInfinity;
  Weight most = kMinusInfinity;

  void add(Weight weight) {
    least = std::min(least, weight);
    most = std::max(most, weight);
  }
};

void for_each_arc_weight(const Problem& problem, const StopPoll& poll, const auto& visit) {
  for (Vertex v = 0; v < problem.vertex_count(); ++v) {
    poll.advance(1 + problem.graph().degree(v));
    problem.for_each_edge(v, [&](Vertex, Weight weight) { visit(weight); });
  }
}

Extremes edge_extremes(const Problem& problem, const StopPoll& poll) {
  Extremes edges;
  for_each_arc_weight(problem, poll, [&](Weight weight) { edges.add(weight); });
  return edges;
}

/// The weight that more than half of the edges have, by Boyer and Moore's vote.
std::optional<Weight> majority_weight(const Problem& problem, const StopPoll& poll) {
  Weight candidate = 0;
  std::size_t count = 0;
  for_each_arc_weight(problem, poll, [&](Weight weight) {
    if (count == 0) candidate = weight;
    count += weight == candidate ? 1 : -1;
  });
  count = 0;
  for_each_arc_weight(problem, poll, [&](Weight weight) { count += weight == candidate ? 1 : 0; });
  return count > problem.graph().edge_count() ? std::optional(candidate) : std::nullopt;
}

}  // namespace

std::optional<Weight> least_weight(const Problem& problem, const StopPoll& poll) {
  const std::size_t size = problem.min_size();
  if (size < 2 || size > problem.vertex_count() || problem.has_negative_weight() ||
      problem.graph().edge_count() == 0)
    return std::nullopt;
  std::vector<Weight> weights(problem.vertex_count());
  for (Vertex v = 0; v < weights.size(); ++v) weights[v] = problem.vertex_weight(v);
  const auto last = weights.begin() + static_cast<std::ptrdiff_t>(size);
  std::ranges::nth_element(weights, last - 1);
  const Extremes edges = edge_extremes(problem, poll);
  const WideWeight least =
      std::accumulate(weights.begin(), last, WideWeight{edges.least} * (size * (size - 1) / 2));
  // Only sums over real cliques are sure to fit, with room for their differences.
  return static_cast<Weight>(std::min<WideWeight>(least, kPlusInfinity / 4));
}

std::optional<WeightShift> normalising_shift(const Problem& problem, const StopPoll& poll) {
  // Distances less a constant need not be of negative type.
  if (problem.objective().distance_error) return std::nullopt;
  // Each rank would hold its own copy of the edges' weights.
  constexpr std::size_t kMostEdges = 1 << 24;
  const std::size_t size = problem.min_size();
  const std::size_t edge_count = problem.graph().edge_count();
  if (size != problem.max_size() || size > problem.vertex_count() || edge_count == 0 ||
      edge_count > kMostEdges || problem.scale().penalty_step != 0)
    return std::nullopt;

  const Extremes edges = edge_extremes(problem, poll);
  Extremes vertices;
  for (Vertex v = 0; v < problem.vertex_count(); ++v) vertices.add(problem.vertex_weight(v));
  WeightShift shift;
  shift.clears_edges = edges.least == edges.most;
  // Where most edges weigh alike, the few others are the problem's structure, and stay few.
  shift.edges = majority_weight(problem, poll).value_or(edges.least);
  // Without edge weights, each vertex must add something for a bound to count the vertices.
  shift.vertices = vertices.least - (shift.clears_edges ? 1 : 0);
  if (shift.edges == 0 && shift.vertices == 0 && shift.clears_edges != problem.edges_count())
    return std::nullopt;

  // No clique has more vertices than a vertex has neighbours, and each must still fit a Weight.
  std::size_t most = 0;
  for (Vertex v = 0; v < problem.vertex_count(); ++v)
    most = std::max(most, problem.graph().degree(v) + 1);
  const WideWeight heaviest = (WideWeight{edges.most} - edges.least) * (most * (most - 1) / 2) +
                              (WideWeight{vertices.most} - shift.vertices) * most;
  const WideWeight total =
      WideWeight{shift.edges} * (size * (size - 1) / 2) + WideWeight{shift.vertices} * size;
  if (std::max({heaviest, total, -total}) > kPlusInfinity / 4) return std::nullopt;
  shift.total = static_cast<Weight>(total);
  return shift;
}

}  // namespace mewc
