#include "conflicts/link_model.hpp"

#include <algorithm>
#include <numeric>

#include "graph/complement.hpp"

namespace mewc {
namespace {

/// Calls visit(u, weight) for the links of v, in increasing order.
void for_each_link(const Problem& problem, bool weighs_edges, Vertex v, const auto& visit) {
  if (problem.lists_conflicts()) {
    for (const Vertex u : problem.stored_graph().neighbours(v)) visit(u, kConflict);
    return;
  }
  Vertex next = 0;
  const auto visit_conflicts_below = [&](std::size_t end) {
    for (; next < end; ++next) {
      if (next != v) visit(next, kConflict);
    }
    ++next;
  };
  problem.for_each_edge(v, [&](Vertex u, Weight weight) {
    visit_conflicts_below(u);
    if (weighs_edges && weight != 0) visit(u, weight);
  });
  visit_conflicts_below(problem.vertex_count());
}

/// Whether no component of the links has more than `most` vertices. Where links are many, the first
/// few vertices mostly show that one has.
bool has_small_components(const Problem& problem, bool weighs_edges, double most) {
  std::vector<bool> is_reached(problem.vertex_count());
  for (Vertex first = 0; first < problem.vertex_count(); ++first) {
    std::vector<Vertex> component;
    const auto reach = [&](Vertex u, Weight /*link*/) {
      if (!is_reached[u]) component.push_back(u);
      is_reached[u] = true;
    };
    reach(first, 0);
    for (std::size_t i = 0; i < component.size(); ++i) {
      for_each_link(problem, weighs_edges, component[i], reach);
      if (static_cast<double>(component.size()) > most) return false;
    }
  }
  return true;
}

/// False as soon as there are more than `most_arcs`.
bool list_links(const Problem& problem, bool weighs_edges, std::size_t most_arcs,
                const StopPoll& poll, LinkGraph& graph) {
  const auto n = static_cast<Vertex>(problem.vertex_count());
  const Graph& stored = problem.stored_graph();
  if (problem.lists_conflicts()) {
    graph.offsets.assign(stored.arrays().offsets.begin(), stored.arrays().offsets.end());
    graph.ends.assign(stored.arrays().neighbours.begin(), stored.arrays().neighbours.end());
    graph.links.assign(graph.ends.size(), kConflict);
    for (Vertex v = 0; v < n; ++v) graph.weights.push_back(problem.vertex_weight(v));
    return true;
  }
  // Most problems have a weight on every edge, and should not pay for a copy of them.
  std::size_t arcs = std::size_t{n} * (n - 1) - 2 * problem.edge_count();
  for (Vertex v = 0; weighs_edges && v < n; ++v) {
    poll.advance(n);
    problem.for_each_edge(v, [&](Vertex, Weight weight) { arcs += weight != 0 ? 1 : 0; });
    if (arcs > most_arcs) return false;
  }
  for (Vertex v = 0; v < n; ++v) {
    poll.advance(n);
    for_each_link(problem, weighs_edges, v,
                  [&](Vertex u, Weight link) { graph.add_link(u, link); });
    graph.add_vertex(problem.vertex_weight(v));
  }
  return true;
}

/// Whether one vertex weighs as much as none, or two weigh more.
bool matches_empty_set(const LinkGraph& graph) {
  bool matches = false;
  for (Vertex v = 0; v < graph.size() && !matches; ++v) {
    matches = graph.weights[v] >= 0;
    graph.for_each_link(v, [&](Vertex u, Weight link) {
      matches = matches || WideWeight{link} + graph.weights[u] + graph.weights[v] > 0;
    });
  }
  return matches;
}

}  // namespace

bool allows_every_clique(const Problem& problem) {
  const Objective& objective = problem.objective();
  return !problem.has_size_limit() && objective.include.empty() && objective.exclude.empty();
}

std::optional<LinkModel> LinkModel::of(const Problem& problem, const Tuning& tuning,
                                       const StopPoll& poll) {
  const std::size_t n = problem.vertex_count();
  if (n == 0 || !allows_every_clique(problem)) return std::nullopt;
  const std::size_t pairs = n * (n - 1);
  const std::size_t conflict_arcs = pairs - 2 * problem.edge_count();
  const bool has_other_way =
      !problem.lists_conflicts() || edges_fit_in_memory(problem.edge_count());
  const double density = has_other_way ? tuning.link_density : 1;
  auto most_arcs = std::min<std::size_t>(
      static_cast<std::size_t>(density * static_cast<double>(pairs)), ~std::uint32_t{0});
  const bool is_small = n <= tuning.kernel_vertices;
  if (conflict_arcs > most_arcs && !is_small) return std::nullopt;

  Weight common = 0;
  if (problem.lists_conflicts()) {
    common = problem.common_edge_weight();
  } else if (const auto equal = EqualWeights::of(problem)) {
    common = equal->edge;
  }
  const bool weighs_edges = problem.edges_count() && common == 0;
  // However many the links are, it pays to solve their components apart.
  const double most_part = tuning.kernel_fraction * static_cast<double>(n);
  if (is_small && has_small_components(problem, weighs_edges, most_part)) most_arcs = pairs;
  if (conflict_arcs > most_arcs) return std::nullopt;
  LinkModel model;
  if (!list_links(problem, weighs_edges, most_arcs, poll, model.graph) ||
      !model.choose_weights(problem, common) || model.graph.magnitude() > kMostMagnitude)
    return std::nullopt;
  return model;
}

bool LinkModel::choose_weights(const Problem& problem, Weight common_edge_weight) {
  std::vector<Weight>& weights = graph.weights;
  const auto [least, most] = std::ranges::minmax(weights);
  heaviest_ = static_cast<Vertex>(std::ranges::find(weights, most) - weights.begin());
  if (least == most && least >= 0 && common_edge_weight >= 0 &&
      (most > 0 || common_edge_weight > 0) &&
      std::ranges::count(graph.links, kConflict) == std::ssize(graph.links)) {
    equal_ = {problem.vertex_weight(0), common_edge_weight};
    std::ranges::fill(weights, 1);
    return true;
  }
  if (most <= 0 && common_edge_weight <= 0 &&
      std::ranges::none_of(graph.links, [](Weight link) { return link > 0; })) {
    // A clique must have a vertex, and any further one is a loss.
    lone_optimum_ = most;
    std::ranges::fill(weights, -1);
    return true;
  }
  if (common_edge_weight != 0 || !matches_empty_set(graph)) return false;

  // A coarser unit leaves room for sums, and lets bounds be rounded down further.
  unit_ = 0;
  for (const std::vector<Weight>* all : {&weights, &graph.links}) {
    for (const Weight weight : *all) {
      if (weight != kConflict && unit_ != 1) unit_ = std::gcd(unit_, weight);
    }
  }
  for (std::vector<Weight>* all : {&weights, &graph.links}) {
    for (Weight& weight : *all) weight = weight == kConflict ? weight : weight / unit_;
  }
  return true;
}

std::vector<Vertex> LinkModel::clique_of(const Selection& choice) const {
  std::vector<Vertex> clique = vertices_of(choice);
  if (clique.empty()) clique = {heaviest_};
  return clique;
}

Weight LinkModel::clique_bound(Weight bound) const {
  if (lone_optimum_) return *lone_optimum_;
  const WideWeight weight = equal_ ? equal_->weight_of(bound) : WideWeight{bound} * unit_;
  return std::min(clamp_to_weight(weight), kPlusInfinity - 1);
}

}  // namespace mewc
