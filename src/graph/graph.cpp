#include "mewc/graph.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "graph/stop_poll.hpp"

namespace mewc {
namespace {

void sort_list(GraphData& data, Vertex v, std::vector<std::pair<Vertex, Weight>>& scratch) {
  const std::size_t first = data.offsets[v];
  const std::span<Vertex> list(data.neighbours.data() + first, data.offsets[v + 1] - first);
  if (data.edge_weights.empty()) {
    if (!std::ranges::is_sorted(list)) std::ranges::sort(list);
  } else if (!std::ranges::is_sorted(list)) {
    scratch.clear();
    for (std::size_t i = 0; i < list.size(); ++i) {
      scratch.emplace_back(list[i], data.edge_weights[first + i]);
    }
    std::ranges::sort(scratch, {}, &std::pair<Vertex, Weight>::first);
    for (std::size_t i = 0; i < list.size(); ++i) {
      std::tie(list[i], data.edge_weights[first + i]) = scratch[i];
    }
  }
  if (const auto twice = std::ranges::adjacent_find(list); twice != list.end()) {
    throw InputError(fmt::format("the edge {}-{} is given twice", v, *twice));
  }
}

}  // namespace

std::string VertexLabels::text(Vertex v) const {
  return has_names() ? names[v] : std::to_string(id(v));
}

std::uint64_t VertexLabels::ordinal(Vertex v) const {
  if (has_names()) return std::uint64_t{v} + 1;
  return id(v) + (id(0) == 0 ? 1 : 0);
}

GraphData Graph::lists_of(std::size_t vertex_count, std::span<const Edge> edges, bool weighted) {
  return lists_of(vertex_count, edges, weighted, {});
}

GraphData Graph::lists_of(std::size_t vertex_count, std::span<const Edge> edges, bool weighted,
                          const ShouldStop& should_stop) {
  const StopPoll poll(should_stop);
  GraphData data;
  poll.resize(data.offsets, vertex_count + 1);
  for (const Edge& edge : edges) {
    poll.advance();
    if (edge.u == edge.v || std::max(edge.u, edge.v) >= vertex_count) {
      throw InputError(fmt::format("the edge {}-{} does not join two of the {} vertices", edge.u,
                                   edge.v, vertex_count));
    }
    ++data.offsets[edge.u + 1];
    ++data.offsets[edge.v + 1];
  }
  std::partial_sum(data.offsets.begin(), data.offsets.end(), data.offsets.begin());

  poll.resize(data.neighbours, 2 * edges.size());
  if (weighted) poll.resize(data.edge_weights, 2 * edges.size());
  std::vector<std::size_t> next(data.offsets);
  const auto add_arc = [&](Vertex from, Vertex to, Weight weight) {
    if (weighted) data.edge_weights[next[from]] = weight;
    data.neighbours[next[from]++] = to;
  };
  // The far ends are scattered over memory. Their cursors are fetched first, then their places.
  constexpr std::size_t kAhead = 16;
  for (std::size_t i = 0; i < edges.size(); ++i) {
    if (i + 2 * kAhead < edges.size()) {
      __builtin_prefetch(&next[edges[i + 2 * kAhead].v]);
      const std::size_t arc = next[edges[i + kAhead].v];
      __builtin_prefetch(&data.neighbours[arc]);
      if (weighted) __builtin_prefetch(&data.edge_weights[arc]);
    }
    poll.advance();
    const Edge& edge = edges[i];
    add_arc(edge.u, edge.v, edge.weight);
    add_arc(edge.v, edge.u, edge.weight);
  }
  std::vector<std::pair<Vertex, Weight>> scratch;
  for (Vertex v = 0; v < vertex_count; ++v) {
    poll.advance(1 + data.offsets[v + 1] - data.offsets[v]);
    sort_list(data, v, scratch);
  }
  return data;
}

double Graph::density() const {
  const auto n = static_cast<double>(vertex_count());
  return n < 2 ? 0 : 2 * static_cast<double>(edge_count()) / (n * (n - 1));
}

std::optional<std::size_t> Graph::find_arc(Vertex u, Vertex v) const {
  const auto list = neighbours(u);
  const auto found = std::ranges::lower_bound(list, v);
  if (found == list.end() || *found != v) return std::nullopt;
  return data_->offsets[u] + static_cast<std::size_t>(found - list.begin());
}

}  // namespace mewc
