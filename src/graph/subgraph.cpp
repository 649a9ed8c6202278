#include "graph/subgraph.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <unordered_map>

#include "graph/complement.hpp"
#include "graph/neighbourhood.hpp"
#include "graph/weights/weight_scale.hpp"
#include "system/option_mention.hpp"

namespace mewc {
namespace {

/// Keeps the arcs for which keep(v, u, weight) is true; it may change the weight.
template <class Keep>
GraphData with_arcs(const Graph& graph, const StopPoll& poll, Keep keep) {
  const GraphArrays& source = graph.arrays();
  GraphData data;
  data.vertex_weights.assign(source.vertex_weights.begin(), source.vertex_weights.end());
  data.scale = graph.scale();
  data.labels = graph.labels();
  for (Vertex v = 0; v < graph.vertex_count(); ++v) {
    poll.advance(1 + graph.degree(v));
    for (std::size_t arc = source.offsets[v]; arc < source.offsets[v + 1]; ++arc) {
      Weight weight = graph.has_edge_weights() ? source.edge_weights[arc] : 0;
      if (!keep(v, source.neighbours[arc], weight)) continue;
      data.neighbours.push_back(source.neighbours[arc]);
      if (graph.has_edge_weights()) data.edge_weights.push_back(weight);
    }
    data.offsets.push_back(data.neighbours.size());
  }
  return data;
}

Graph within_weight_range(const Graph& graph, const Objective& objective, const StopPoll& poll) {
  const std::optional<std::string>& least = objective.min_edge_weight;
  const std::optional<std::string>& most = objective.max_edge_weight;
  if (!objective.absolute && !least && !most) return graph;
  if (!graph.has_edge_weights() && graph.edge_count() > 0) {
    throw InputError(fmt::format("the graph has no edge weights for {} to work on; leave it out",
                                 least  ? MEWC_OPTION("min-edge-weight")
                                 : most ? MEWC_OPTION("max-edge-weight")
                                        : MEWC_OPTION("absolute")));
  }
  const WeightScale& scale = graph.scale();
  const Weight low = least ? scale.at_least(*least) : kMinusInfinity;
  const Weight high =
      most ? -std::max(scale.at_least(negated_text(*most)), -kPlusInfinity) : kPlusInfinity;
  if (least && most && parse_decimal(*most) < parse_decimal(*least)) {
    throw InputError(fmt::format(MEWC_OPTION("max-edge-weight {}") " is below " MEWC_OPTION(
                                     "min-edge-weight {}") "; swap them",
                                 *most, *least));
  }
  return Graph(with_arcs(graph, poll, [&](Vertex, Vertex, Weight& weight) {
    if (objective.absolute) weight = std::abs(weight);
    return weight >= low && weight <= high;
  }));
}

void check_vertices(const Graph& graph, const Objective& objective) {
  const std::size_t count = graph.vertex_count();
  if (!objective.groups.empty() && objective.groups.size() != count) {
    throw InputError(
        fmt::format("there are groups for {} vertices, but the graph has {}; give one for each",
                    objective.groups.size(), count));
  }
  for (const auto* list : {&objective.include, &objective.exclude}) {
    if (list->empty() || std::ranges::max(*list) < count) continue;
    throw InputError(fmt::format(
        "vertex {} is to be included or excluded, but the graph has only {}; count from 0",
        std::ranges::max(*list), count));
  }
}

}  // namespace

std::vector<bool> marks_of(std::span<const Vertex> vertices, std::size_t count) {
  std::vector<bool> marked(count);
  for (const Vertex v : vertices) marked[v] = true;
  return marked;
}

std::optional<Graph> shaped_conflicts(const Graph& graph, const Objective& objective,
                                      const StopPoll& poll) {
  if (!objective.complement || objective.edge_weights == WeightRule::kMod200) return std::nullopt;
  check_vertices(graph, objective);
  const std::size_t n = graph.vertex_count();
  const std::vector<std::uint32_t>& groups = objective.groups;
  std::unordered_map<std::uint32_t, std::vector<Vertex>> members;
  std::size_t pairs = 0;
  for (Vertex v = 0; v < groups.size(); ++v) {
    if (groups[v] == kNoGroup) continue;
    pairs += members[groups[v]].size();
    members[groups[v]].push_back(v);
  }
  const Graph listed = within_weight_range(graph, objective, poll);
  if (4 * (pairs + listed.edge_count()) >= n * n - n || !edges_fit_in_memory(pairs))
    return std::nullopt;
  if (pairs == 0 && objective.exclude.empty() && !listed.has_edge_weights()) return listed;

  const std::vector<bool> excluded = marks_of(objective.exclude, n);
  GraphData data;
  data.vertex_weights.assign(graph.arrays().vertex_weights.begin(),
                             graph.arrays().vertex_weights.end());
  data.scale = graph.scale();
  data.labels = graph.labels();
  std::vector<Vertex> list;
  for (Vertex v = 0; v < n; ++v) {
    list.clear();
    std::span<const Vertex> group;
    if (!groups.empty() && groups[v] != kNoGroup) group = members[groups[v]];
    if (!excluded[v]) std::ranges::set_union(listed.neighbours(v), group, std::back_inserter(list));
    if (excluded[v] && graph.has_vertex_weights()) data.vertex_weights[v] = 0;
    poll.advance(1 + list.size());
    std::ranges::copy_if(list, std::back_inserter(data.neighbours),
                         [&](Vertex u) { return u != v && !excluded[u]; });
    data.offsets.push_back(data.neighbours.size());
  }
  return Graph(std::move(data));
}

Graph shaped_graph(const Graph& graph, const Objective& objective, const StopPoll& poll) {
  check_vertices(graph, objective);
  Graph shaped = within_weight_range(graph, objective, poll);
  if (objective.complement) shaped = complement_of(shaped, {}, poll);
  const std::vector<std::uint32_t>& groups = objective.groups;
  if (groups.empty() && objective.exclude.empty()) return shaped;

  const std::vector<bool> excluded = marks_of(objective.exclude, graph.vertex_count());
  GraphData data = with_arcs(shaped, poll, [&](Vertex v, Vertex u, Weight /*weight*/) {
    return !excluded[v] && !excluded[u] &&
           (groups.empty() || groups[v] != groups[u] || groups[v] == kNoGroup);
  });
  // A weight that no clique holds must not choose the scale.
  for (const Vertex v : objective.exclude) {
    if (shaped.has_vertex_weights()) data.vertex_weights[v] = 0;
  }
  return Graph(std::move(data));
}

std::vector<Vertex> free_vertices(const Graph& shaped, const Objective& objective) {
  if (!objective.include.empty()) return common_neighbours(shaped, objective.include);
  const std::vector<bool> excluded = marks_of(objective.exclude, shaped.vertex_count());
  std::vector<Vertex> vertices;
  for (Vertex v = 0; v < shaped.vertex_count(); ++v) {
    if (!excluded[v]) vertices.push_back(v);
  }
  return vertices;
}

std::vector<Vertex> vertices_without_conflict(const Graph& conflicts, const Objective& objective) {
  std::vector<bool> is_out = marks_of(objective.exclude, conflicts.vertex_count());
  if (std::ranges::any_of(objective.include, [&](Vertex v) { return is_out[v]; })) return {};
  for (const Vertex v : objective.include) {
    is_out[v] = true;
    for (const Vertex u : conflicts.neighbours(v)) is_out[u] = true;
  }
  std::vector<Vertex> vertices;
  for (Vertex v = 0; v < is_out.size(); ++v) {
    if (!is_out[v]) vertices.push_back(v);
  }
  return vertices;
}

GraphData induced_subgraph(const Graph& graph, std::span<const Vertex> kept, const StopPoll& poll) {
  constexpr Vertex kDropped = std::numeric_limits<Vertex>::max();
  std::vector<Vertex> place(graph.vertex_count(), kDropped);
  for (Vertex i = 0; i < kept.size(); ++i) place[kept[i]] = i;
  const GraphArrays& source = graph.arrays();
  GraphData data;
  data.scale = graph.scale();
  for (const Vertex v : kept) {
    poll.advance(1 + graph.degree(v));
    for (std::size_t arc = source.offsets[v]; arc < source.offsets[v + 1]; ++arc) {
      if (place[source.neighbours[arc]] == kDropped) continue;
      data.neighbours.push_back(place[source.neighbours[arc]]);
      if (graph.has_edge_weights()) data.edge_weights.push_back(source.edge_weights[arc]);
    }
    data.offsets.push_back(data.neighbours.size());
    if (graph.has_vertex_weights()) data.vertex_weights.push_back(source.vertex_weights[v]);
  }
  return data;
}

VertexLabels labels_of(const VertexLabels& labels, std::span<const Vertex> kept) {
  VertexLabels result;
  for (const Vertex v : kept) {
    if (labels.has_names()) {
      result.names.push_back(labels.names[v]);
    } else {
      result.ids.push_back(labels.id(v));
    }
  }
  return result;
}

Graph negated_graph(const Graph& graph) {
  GraphData data = with_arcs(graph, {}, [](Vertex, Vertex, Weight) { return true; });
  for (auto* weights : {&data.edge_weights, &data.vertex_weights}) {
    // The one weight that has no negative is too large for any problem, with either sign.
    for (Weight& weight : *weights) weight = -std::max(weight, -kPlusInfinity);
  }
  return Graph(std::move(data));
}

}  // namespace mewc
