// The complement of the graph, as rows of bits, and the independent sets that the linear bounds
// rest on: a clique holds at most one vertex of each. They are found from the graph alone, whatever
// its numbering. A poor choice of sets makes a bound weak, but never wrong.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "exact/colouring/vertex_orders.hpp"
#include "exact/core/frame.hpp"
#include "mewc/graph.hpp"

namespace mewc {

using VertexSets = std::vector<std::vector<Vertex>>;

/// A set of the graph's vertices.
class VertexBits {
 public:
  explicit VertexBits(std::size_t vertex_count, std::span<const Vertex> vertices = {})
      : words_(words_for(vertex_count)) {
    insert(vertices);
  }

  void insert(std::span<const Vertex> vertices) {
    for (const Vertex v : vertices) set_bit(data(), v);
  }
  void erase(Vertex v) { clear_bit(data(), v); }
  [[nodiscard]] bool contains(Vertex v) const { return has_bit(data(), v); }
  [[nodiscard]] bool contains(std::span<const Vertex> vertices) const {
    return std::ranges::all_of(vertices, [&](Vertex v) { return contains(v); });
  }
  [[nodiscard]] std::vector<Vertex> list() const;

  /// Keeps those that are also in the row.
  void intersect(const Word* row) {
    for (std::size_t w = 0; w < words_.size(); ++w) words_[w] &= row[w];
  }
  void subtract(const Word* row) {
    for (std::size_t w = 0; w < words_.size(); ++w) words_[w] &= ~row[w];
  }
  [[nodiscard]] std::size_t count_in(const Word* row) const;

  [[nodiscard]] Word* data() { return words_.data(); }
  [[nodiscard]] const Word* data() const { return words_.data(); }

 private:
  std::vector<Word> words_;
};

class ConflictGraph {
 public:
  explicit ConflictGraph(const Graph& graph);

  [[nodiscard]] std::size_t vertex_count() const { return vertex_count_; }
  [[nodiscard]] std::size_t words() const { return words_; }
  /// The other vertices that are not adjacent to v.
  [[nodiscard]] const Word* row(Vertex v) const { return &rows_[v * words_]; }
  [[nodiscard]] VertexBits all() const;

  /// Greedy colouring.
  [[nodiscard]] VertexSets colour_in_order(std::span<const Vertex> order) const;
  /// Splits the vertices into few independent sets.
  [[nodiscard]] VertexSets partition() const;

  /// Tries for fewer classes, by colour_repeatedly().
  void recolour(VertexSets& classes, std::size_t enough, std::size_t idle_rounds) const;

  struct Cover {
    VertexSets sets;
    bool is_complete = true;
  };
  /// Maximal independent sets that hold both ends of every non-edge. It stops once there are more
  /// than `most_sets` and also their sizes add up to more than `most_entries`.
  [[nodiscard]] Cover cover(std::size_t most_sets, std::size_t most_entries) const;

  /// Adds to an independent set each vertex of `order` that fits.
  void extend(std::vector<Vertex>& set, std::span<const Vertex> order) const;

  /// The vertices of a set, those with the most conflicts in it first.
  [[nodiscard]] std::vector<Vertex> by_conflicts(const VertexBits& set) const;

  /// The parts of a set between which every pair is an edge.
  [[nodiscard]] VertexSets components(VertexBits open) const;

 private:
  [[nodiscard]] std::vector<Vertex> by_count_in(const VertexBits& set,
                                                std::span<const Word> rows) const;

  std::size_t vertex_count_;
  std::size_t words_;
  std::vector<Word> rows_;
  /// For the colourings, which are those of the colouring search.
  BitGraph adjacency_;
};

}  // namespace mewc
