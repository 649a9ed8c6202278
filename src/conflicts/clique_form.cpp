#include "conflicts/clique_form.hpp"

#include <algorithm>

namespace mewc {
namespace {

std::size_t added_vertices(const LinkGraph& graph, std::size_t first, std::size_t end) {
  std::size_t halves = 0;
  for (std::size_t arc = graph.offsets[first]; arc < graph.offsets[end]; ++arc) {
    if (graph.links[arc] != kConflict) halves += graph.links[arc] > 0 ? 1 : 2;
  }
  return halves / 2;
}

}  // namespace

CliqueForm::CliqueForm(const LinkGraph& graph, bool only_conflicts)
    : size_(graph.size()), has_blank_(std::ranges::max(graph.weights) < 0) {
  LinkGraph posed = graph;
  if (has_blank_) posed.add_vertex(0);
  if (!only_conflicts || added_vertices(graph, 0, size_) > size_ || !pose_by_conflicts(posed))
    pose_by_edges(posed);
}

std::size_t CliqueForm::vertex_count(const LinkGraph& graph, std::size_t first, std::size_t end,
                                     bool only_conflicts) {
  const std::size_t added = only_conflicts ? added_vertices(graph, first, end) : 0;
  return end - first + std::min(added, end - first);
}

/// False if the weights might add up too far.
bool CliqueForm::pose_by_conflicts(const LinkGraph& graph) {
  WideWeight magnitude = graph.magnitude();
  for (const Weight link : graph.links) magnitude += magnitude_of(link);
  if (magnitude > kMostMagnitude) return false;

  std::vector<Weight> weights = graph.weights;
  std::vector<Edge> conflicts;
  for (Vertex v = 0; v < size_; ++v) {
    graph.for_each_link(v, [&](Vertex u, Weight link) {
      if (u < v) return;
      if (link == kConflict) return conflicts.push_back({v, u});
      const auto added = static_cast<Vertex>(weights.size());
      surplus_ += std::abs(link);
      if (link > 0) {
        weights[v] += link;
        weights[u] += link;
        weights.push_back(link);
        conflicts.insert(conflicts.end(), {{v, added}, {u, added}});
      } else {
        weights.insert(weights.end(), 2, -link);
        conflicts.insert(conflicts.end(), {{v, added}, {added, added + 1}, {u, added + 1}});
      }
    });
  }
  GraphData data = Graph::lists_of(weights.size(), conflicts, /*weighted=*/false);
  data.vertex_weights = std::move(weights);
  conflicts_ = Graph(std::move(data));
  Objective objective;
  objective.complement = true;
  problem_.emplace(conflicts_, objective);
  return true;
}

void CliqueForm::pose_by_edges(const LinkGraph& graph) {
  GraphData data;
  data.vertex_weights = graph.weights;
  for (Vertex v = 0; v < graph.size(); ++v) {
    std::size_t arc = graph.offsets[v];
    for (Vertex u = 0; u < graph.size(); ++u) {
      const Weight link =
          arc < graph.offsets[v + 1] && graph.ends[arc] == u ? graph.links[arc++] : 0;
      if (u == v || link == kConflict) continue;
      data.neighbours.push_back(u);
      data.edge_weights.push_back(link);
    }
    data.offsets.push_back(data.neighbours.size());
  }
  problem_.emplace(Graph(std::move(data)));
}

std::vector<Vertex> CliqueForm::clique_of(std::span<const std::uint8_t> choice) const {
  Selection filled(choice.begin(), choice.begin() + static_cast<std::ptrdiff_t>(size_));
  if (has_blank_) filled.push_back(1);
  auto v = static_cast<Vertex>(filled.size());
  for (filled.resize(problem_->vertex_count()); v < filled.size(); ++v) {
    const auto is_chosen = [&](Vertex u) { return filled[u] != 0; };
    filled[v] = std::ranges::none_of(conflicts_.neighbours(v), is_chosen) ? 1 : 0;
  }
  return vertices_of(filled);
}

Selection CliqueForm::choice_of(std::span<const Vertex> clique) const {
  Selection choice = mewc::choice_of(clique, problem_->vertex_count());
  choice.resize(size_);
  return choice;
}

}  // namespace mewc
