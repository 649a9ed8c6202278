#include "conflicts/link_graph.hpp"

#include "system/assert.hpp"
#include "system/pages.hpp"

namespace mewc {

Selection choice_of(std::span<const Vertex> vertices, std::size_t count) {
  Selection choice(count);
  for (const Vertex v : vertices) choice[v] = 1;
  return choice;
}

std::vector<Vertex> vertices_of(std::span<const std::uint8_t> choice) {
  std::vector<Vertex> vertices;
  for (Vertex v = 0; v < choice.size(); ++v) {
    if (choice[v] != 0) vertices.push_back(v);
  }
  return vertices;
}

void LinkGraph::reserve(std::size_t vertices, std::size_t arcs) {
  reserve_pages(offsets, vertices + 1);
  reserve_pages(ends, arcs);
  reserve_pages(links, arcs);
  reserve_pages(weights, vertices);
}

std::optional<Weight> LinkGraph::weigh(std::span<const std::uint8_t> choice) const {
  Weight total = 0;
  for (Vertex v = 0; v < size(); ++v) {
    if (choice[v] == 0) continue;
    total += weights[v];
    for (std::size_t arc = offsets[v]; arc < offsets[v + 1] && ends[arc] < v; ++arc) {
      if (choice[ends[arc]] == 0) continue;
      if (links[arc] == kConflict) return std::nullopt;
      total += links[arc];
    }
  }
  return total;
}

WideWeight LinkGraph::magnitude() const {
  WideWeight total = 0;
  for (const Weight link : links) total += magnitude_of(link);
  total /= 2;
  for (const Weight weight : weights) total += magnitude_of(weight);
  return total;
}

LinkGraph LinkGraph::slice(std::size_t first, std::size_t end) const {
  LinkGraph part;
  part.reserve(end - first, offsets[end] - offsets[first]);
  for (auto v = static_cast<Vertex>(first); v < end; ++v) {
    for_each_link(v, [&](Vertex u, Weight link) {
      MEWC_ASSERT(u >= first && u < end);
      part.add_link(static_cast<Vertex>(u - first), link);
    });
    part.add_vertex(weights[v]);
  }
  return part;
}

std::vector<std::uint32_t> LinkGraph::reverse_arcs() const {
  std::vector<std::uint32_t> next(offsets.begin(), offsets.end());
  std::vector<std::uint32_t> reverse;
  reverse.reserve(ends.size());
  for (const Vertex end : ends) reverse.push_back(next[end]++);
  return reverse;
}

}  // namespace mewc
