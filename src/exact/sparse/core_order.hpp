#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "graph/stop_poll.hpp"
#include "mewc/problem.hpp"

namespace mewc {

/// The vertices from the innermost core outward, which is the degeneracy order reversed, with
/// each edge kept once, at its outer end. Even a hub has few inner neighbours, so these lists
/// give the edges inside a small set quickly. They hold ranks, places in that order, because most
/// edges lead to the first few, which then stay in the cache.
class CoreOrder {
 public:
  explicit CoreOrder(const Problem& problem, const StopPoll& poll = {});

  /// Innermost first.
  [[nodiscard]] const std::vector<Vertex>& vertices() const { return vertices_; }
  [[nodiscard]] Vertex rank(Vertex v) const { return ranks_[v]; }
  [[nodiscard]] bool is_sorted(std::span<const Vertex> vertices) const;
  void sort(std::span<Vertex> vertices) const;

  /// No vertex has more inner neighbours.
  [[nodiscard]] std::size_t degeneracy() const { return degeneracy_; }
  [[nodiscard]] std::size_t inner_degree(Vertex rank) const {
    return offsets_[rank + 1] - offsets_[rank];
  }

  /// Calls visit(neighbour's rank, weight) for the neighbours of lower rank.
  template <class Visit>
  void for_each_inner_edge(Vertex rank, Visit&& visit) const {
    const std::size_t end = offsets_[rank + 1];
    for (std::size_t arc = offsets_[rank]; arc < end; ++arc) visit(neighbours_[arc], weights_[arc]);
  }

 private:
  std::vector<Vertex> vertices_;
  std::vector<Vertex> ranks_;
  std::size_t degeneracy_ = 0;
  std::vector<std::size_t> offsets_;
  std::vector<Vertex> neighbours_;
  std::vector<Weight> weights_;
};

}  // namespace mewc
