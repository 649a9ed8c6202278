// From an order of the vertices to cliques: the three extractions of Dang and Moukrim (ICEC 2010).
//
// Each one walks along the order and gives every vertex x a clique: x, and those members of one
// earlier vertex's clique that are adjacent to x.
//
//   EMTG   leftwards; that vertex is the nearest neighbour on the right
//   VMTG   the same, but x is left out unless all its neighbours so far are in its clique
//   CAG    rightwards around the circle; that vertex is the previous one
//
// These are the cliques of the paper's triangulated and circular-arc subgraphs. Under a largest
// size, a clique keeps the members that are nearest in the order.
#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <vector>

#include "heuristics/core/search_graph.hpp"

namespace mewc {

enum class Extraction { kVmtg, kEmtg, kCag };

/// One thread's own.
class PermutationDecoder {
 public:
  /// Takes a vertex's clique, which begins with that vertex, and its weight. A vertex that VMTG
  /// leaves out gets a call with no vertices. Returning false ends the walk.
  using Visit = std::function<bool(std::span<const Vertex>, Weight)>;

  PermutationDecoder(const SearchGraph& graph, Extraction extraction)
      : graph_(graph), extraction_(extraction) {}

  /// `order` is a circle of all the vertices; opened, it starts at order[open_point].
  void decode(std::span<const Vertex> order, std::size_t open_point, const Visit& visit);

 private:
  /// A clique in `pool_`.
  struct Stored {
    std::size_t first;
    std::size_t size;
    Weight weight;
  };

  void triangulate(std::span<const Vertex> order, std::size_t open_point, const Visit& visit);
  void follow_arcs(std::span<const Vertex> order, std::size_t open_point, const Visit& visit);

  [[nodiscard]] Stored clique_of_first_successor(Vertex x) const;
  [[nodiscard]] bool has_more_successors(Vertex x, std::size_t count) const;
  void split(Vertex x, std::span<const Vertex> earlier);
  [[nodiscard]] Weight weigh(Weight earlier_weight) const;
  [[nodiscard]] Weight gain(Vertex v, std::span<const Vertex> others) const;

  const SearchGraph& graph_;
  Extraction extraction_;
  /// The current vertex's clique, and the members of the earlier one that it lacks.
  std::vector<Vertex> clique_;
  std::vector<Vertex> dropped_;
  std::vector<Vertex> pool_;
  /// The vertices of the subgraph so far, and their cliques.
  std::vector<Vertex> taken_;
  std::vector<Stored> stored_;
  /// For each vertex, 1 + its place in `taken_`, or 0.
  std::vector<Vertex> turn_;
};

}  // namespace mewc
