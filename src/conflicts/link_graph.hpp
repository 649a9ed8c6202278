// Two vertices are linked if they conflict, or if their edge adds weight. Where few pairs are, the
// links are the graph to work on. The task is then a quadratic binary program: choose any set
// without a conflict, the empty one too, for the most weight of its vertices and links.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "graph/wide.hpp"
#include "mewc/types.hpp"

namespace mewc {

/// The weight of a link whose ends cannot both be chosen.
inline constexpr Weight kConflict = kMinusInfinity;

/// The limit of LinkGraph::magnitude(), so that any of the weights add up to a Weight.
inline constexpr Weight kMostMagnitude = kPlusInfinity - 1;

/// 1 for each vertex that is chosen, else 0.
using Selection = std::vector<std::uint8_t>;

Selection choice_of(std::span<const Vertex> vertices, std::size_t count);
std::vector<Vertex> vertices_of(std::span<const std::uint8_t> choice);

/// What a weight adds to the magnitude.
inline WideWeight magnitude_of(WideWeight weight) {
  return weight == kConflict ? 0 : std::max(weight, -weight);
}

/// Each link is in both of its lists, which are in increasing order. None weighs 0.
struct LinkGraph {
  std::vector<std::size_t> offsets{0};
  std::vector<Vertex> ends;
  std::vector<Weight> links;
  std::vector<Weight> weights;

  [[nodiscard]] std::size_t size() const { return weights.size(); }
  [[nodiscard]] std::size_t degree(Vertex v) const { return offsets[v + 1] - offsets[v]; }
  [[nodiscard]] std::span<const Vertex> neighbours(Vertex v) const {
    return {ends.data() + offsets[v], degree(v)};
  }
  /// Calls visit(neighbour, weight).
  template <class Visit>
  void for_each_link(Vertex v, Visit&& visit) const {
    for (std::size_t arc = offsets[v], end = offsets[v + 1]; arc < end; ++arc)
      visit(ends[arc], links[arc]);
  }

  // To build one, add each vertex's links and then the vertex.
  void reserve(std::size_t vertices, std::size_t arcs);
  void add_link(Vertex end, Weight weight) {
    ends.push_back(end);
    links.push_back(weight);
  }
  void add_vertex(Weight weight) {
    weights.push_back(weight);
    offsets.push_back(ends.size());
  }

  /// Nothing if two chosen vertices conflict.
  [[nodiscard]] std::optional<Weight> weigh(std::span<const std::uint8_t> choice) const;
  /// The sum of the sizes of all weights.
  [[nodiscard]] WideWeight magnitude() const;
  /// The vertices from `first` to before `end`, which have no links to others.
  [[nodiscard]] LinkGraph slice(std::size_t first, std::size_t end) const;
  /// For each arc, where the same link stands in the other end's list.
  [[nodiscard]] std::vector<std::uint32_t> reverse_arcs() const;
};

}  // namespace mewc
