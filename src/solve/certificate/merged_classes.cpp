#include "solve/certificate/merged_classes.hpp"

#include <algorithm>

#include "exact/linear/conflict_graph.hpp"
#include "exact/relaxation/proof_text.hpp"

namespace mewc {
namespace {

/// The weights of a graph's arcs, while they are moved.
class MovedWeights {
 public:
  MovedWeights(const Problem& problem, const VertexSets& classes)
      : graph_(problem.graph()), classes_(classes), class_of(graph_.vertex_count()) {
    for (std::size_t c = 0; c < classes.size(); ++c) {
      for (const Vertex v : classes[c]) class_of[v] = c;
    }
    for (Vertex v = 0; v < graph_.vertex_count(); ++v)
      problem.for_each_edge(v, [&](Vertex, Weight weight) { weights.push_back(weight); });
  }

  /// The classes of several vertices in which each vertex of the host has a single neighbour.
  [[nodiscard]] std::vector<std::size_t> guests_of(std::size_t host) const {
    std::vector<std::size_t> guests;
    for (std::size_t c = 0; c < classes_.size(); ++c) {
      if (classes_[c].size() > 1) guests.push_back(c);
    }
    for (const Vertex v : classes_[host]) {
      std::vector<std::size_t> neighbours(classes_.size());
      for (const Vertex u : graph_.neighbours(v)) ++neighbours[class_of[u]];
      std::erase_if(guests, [&](std::size_t c) { return neighbours[c] != 1; });
    }
    return guests;
  }

  void merge(std::size_t host, std::size_t guest) {
    for (const Vertex v : classes_[host]) {
      const Vertex partner =
          *std::ranges::find(graph_.neighbours(v), guest, [&](Vertex u) { return class_of[u]; });
      for_each_weight(partner, [&](Vertex u, Weight weight) {
        if (graph_.adjacent(v, u)) add(v, u, weight);
      });
    }
    for (const Vertex v : classes_[guest]) {
      for_each_weight(v, [&](Vertex u, Weight weight) {
        if (class_of[u] != host) add(v, u, -weight);
      });
    }
  }

 private:
  void for_each_weight(Vertex v, const auto& visit) const {
    std::size_t arc = graph_.arrays().offsets[v];
    for (const Vertex u : graph_.neighbours(v)) {
      if (const Weight weight = weights[arc++]; weight != 0) visit(u, weight);
    }
  }

  void add(Vertex u, Vertex v, Weight weight) {
    weights[graph_.find_arc(u, v).value()] += weight;
    weights[graph_.find_arc(v, u).value()] += weight;
  }

  const Graph& graph_;
  const VertexSets& classes_;

 public:
  std::vector<std::size_t> class_of;
  std::vector<Weight> weights;
};

}  // namespace

std::optional<MergedClasses> merge_classes(const Problem& problem, const Tuning& tuning,
                                           const StopPoll& poll) {
  const std::size_t n = problem.vertex_count();
  const std::size_t size = problem.min_size();
  if (size < 2 || size > n || n > tuning.linear_vertices || !problem.edges_count() ||
      !problem.objective().exclude.empty() || !problem.constraints().empty())
    return std::nullopt;
  const VertexSets classes = ConflictGraph(problem.graph()).partition();
  if (classes.size() != size) return std::nullopt;
  MovedWeights moved(problem, classes);
  // An edge gets at most one weight from each pair of classes, and a clique has one such edge.
  const auto most = static_cast<Weight>(kPlusInfinity / 4 / (size * size) / (size * size));
  if (std::ranges::any_of(moved.weights, [&](Weight w) { return std::abs(w) > most; }))
    return std::nullopt;

  std::string merges;
  std::vector<bool> is_merged(size);
  for (std::size_t host = 0; host < size; ++host) {
    poll.advance(n * classes[host].size());
    if (is_merged[host]) continue;
    for (const std::size_t guest : moved.guests_of(host)) {
      if (is_merged[guest]) continue;
      is_merged[guest] = true;
      moved.merge(host, guest);
      append(merges, "merge {} {}\n", host + 1, guest + 1);
    }
  }
  if (merges.empty()) return std::nullopt;

  GraphData data = problem.graph().copy_data();
  data.scale = {};
  data.edge_weights = std::move(moved.weights);
  data.vertex_weights.clear();
  for (Vertex v = 0; v < n; ++v) data.vertex_weights.push_back(problem.vertex_weight(v));
  MergedClasses merged{Problem(Graph(std::move(data)),
                               {WeightRule::kFile, WeightRule::kFile, size, problem.max_size()}),
                       "classes"};
  // The weights must have kept their unit.
  if (merged.problem.scale() != WeightScale{}) return std::nullopt;
  for (const std::size_t c : moved.class_of) append(merged.text, " {}", c + 1);
  merged.text += '\n' + merges;
  return merged;
}

}  // namespace mewc
