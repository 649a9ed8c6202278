#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "mewc/problem.hpp"

namespace mewc {

/// Numbers a set of vertices from 0 and finds the edges that lead into it. One thread's own.
class LocalIndex {
 public:
  explicit LocalIndex(const Problem& problem) : problem_(problem) {}

  /// Makes these distinct vertices the set, numbered in this order.
  void assign(std::span<const Vertex> vertices) {
    if (number_.empty()) number_.assign(problem_.vertex_count(), kOutside);
    for (const Vertex v : vertices_) number_[v] = kOutside;
    vertices_.assign(vertices.begin(), vertices.end());
    for (Vertex i = 0; i < vertices_.size(); ++i) number_[vertices_[i]] = i;
  }

  [[nodiscard]] std::span<const Vertex> vertices() const { return vertices_; }
  [[nodiscard]] bool contains(Vertex v) const { return number_[v] != kOutside; }
  /// The number of a vertex of the set.
  [[nodiscard]] Vertex number(Vertex v) const { return number_[v]; }

  /// Calls visit(number, weight) for each edge from v, which may be any vertex, into the set.
  template <class Visit>
  void for_each_edge(Vertex v, Visit&& visit) const {
    // Scanning a hub's whole list for every small set would take quadratic time.
    if (problem_.graph().degree(v) > kScanFactor * vertices_.size()) {
      for (Vertex i = 0; i < vertices_.size(); ++i) {
        if (const auto weight = problem_.edge_weight(v, vertices_[i])) visit(i, *weight);
      }
      return;
    }
    // Whether a neighbour is in the set cannot be predicted, so collect them without a jump.
    Vertex numbers[kBatch];
    Weight weights[kBatch];
    std::size_t count = 0;
    const Vertex* const number = number_.data();
    const auto flush = [&] {
      for (std::size_t i = 0; i < count; ++i) visit(numbers[i], weights[i]);
      count = 0;
    };
    problem_.for_each_edge(v, [&](Vertex u, Weight weight) {
      numbers[count] = number[u];
      weights[count] = weight;
      count += number[u] != kOutside ? 1 : 0;
      if (count == kBatch) flush();
    });
    flush();
  }

 private:
  static constexpr Vertex kOutside = ~Vertex{0};
  static constexpr std::size_t kScanFactor = 24;
  static constexpr std::size_t kBatch = 256;

  const Problem& problem_;
  std::vector<Vertex> vertices_;
  std::vector<Vertex> number_;
};

}  // namespace mewc
