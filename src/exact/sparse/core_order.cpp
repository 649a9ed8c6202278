#include "exact/sparse/core_order.hpp"

#include <algorithm>
#include <utility>

#include "graph/degeneracy.hpp"
#include "graph/pages.hpp"

namespace mewc {
namespace {

/// The lists are read in no order that the processor could foresee. Unless this is inlined first,
/// GCC finds that it has no effect and drops it.
[[gnu::always_inline]] inline void prefetch_lists(const GraphData& data,
                                                  std::span<const Vertex> coming) {
  constexpr std::size_t kAhead = 8;
  if (coming.size() <= 2 * kAhead) return;
  __builtin_prefetch(&data.offsets[coming[2 * kAhead]]);
  const std::size_t arc = data.offsets[coming[kAhead]];
  __builtin_prefetch(data.neighbours.data() + arc);
  if (!data.edge_weights.empty()) __builtin_prefetch(data.edge_weights.data() + arc);
}

template <class Item>
void resize_in_pages(std::vector<Item>& items, std::size_t count, const StopPoll& poll) {
  reserve_pages(items, count);
  poll.resize(items, count);
}

}  // namespace

CoreOrder::CoreOrder(const Problem& problem, const StopPoll& poll) {
  DegeneracyOrder peeled = degeneracy_order(problem.graph(), poll);
  degeneracy_ = peeled.degeneracy;
  vertices_ = std::move(peeled.order);
  std::ranges::reverse(vertices_);
  const std::size_t n = vertices_.size();
  resize_in_pages(ranks_, n, poll);
  for (Vertex rank = 0; rank < n; ++rank) ranks_[vertices_[rank]] = rank;

  // Every arc is written and half are overwritten, because a branch here would be a coin toss.
  resize_in_pages(offsets_, n + 1, poll);
  resize_in_pages(neighbours_, problem.graph().edge_count() + 1, poll);
  resize_in_pages(weights_, neighbours_.size(), poll);
  std::size_t count = 0;
  for (Vertex rank = 0; rank < n; ++rank) {
    prefetch_lists(problem.graph().data(), std::span(vertices_).subspan(rank));
    problem.for_each_edge(vertices_[rank], [&](Vertex u, Weight weight) {
      neighbours_[count] = ranks_[u];
      weights_[count] = weight;
      count += ranks_[u] < rank ? 1 : 0;
    });
    offsets_[rank + 1] = count;
    poll.advance(1 + problem.graph().degree(vertices_[rank]));
  }
}

bool CoreOrder::is_sorted(std::span<const Vertex> vertices) const {
  return std::ranges::is_sorted(vertices, {}, [this](Vertex v) { return ranks_[v]; });
}

void CoreOrder::sort(std::span<Vertex> vertices) const {
  if (is_sorted(vertices)) return;
  for (Vertex& v : vertices) v = ranks_[v];
  std::ranges::sort(vertices);
  for (Vertex& rank : vertices) rank = vertices_[rank];
}

}  // namespace mewc
