// Peels vertices of least degree in linear time, with the buckets of Batagelj and Zaversnik.
#include "graph/degeneracy.hpp"

#include <algorithm>
#include <numeric>

namespace mewc {

DegeneracyOrder degeneracy_order(const Graph& graph, const StopPoll& poll) {
  const std::size_t n = graph.vertex_count();
  struct Entry {
    Vertex degree;
    Vertex position;
  };
  std::vector<Entry> entries(n);
  std::vector<Vertex> bucket_start(n + 1);
  for (Vertex v = 0; v < n; ++v) {
    entries[v].degree = static_cast<Vertex>(graph.degree(v));
    ++bucket_start[entries[v].degree];
  }
  std::partial_sum(bucket_start.begin(), bucket_start.end(), bucket_start.begin());

  DegeneracyOrder result{std::vector<Vertex>(n), 0};
  std::vector<Vertex>& order = result.order;
  for (auto v = static_cast<Vertex>(n); v-- > 0;) {
    poll.advance();
    entries[v].position = --bucket_start[entries[v].degree];
    order[entries[v].position] = v;
  }
  // A network is far larger than the cache. The order ahead may still change, but mostly holds.
  constexpr std::size_t kAhead = 4;
  constexpr std::size_t kMostPrefetches = 64;
  for (std::size_t i = 0; i < n; ++i) {
    if (i + 3 * kAhead < n) {
      __builtin_prefetch(&graph.data().offsets[order[i + 3 * kAhead]]);
      __builtin_prefetch(graph.neighbours(order[i + 2 * kAhead]).data());
      const auto coming = graph.neighbours(order[i + kAhead]);
      for (const Vertex u : coming.first(std::min(coming.size(), kMostPrefetches))) {
        __builtin_prefetch(&entries[u]);
      }
    }
    poll.advance(1 + graph.degree(order[i]));
    const Vertex core = entries[order[i]].degree;
    result.degeneracy = std::max<std::size_t>(result.degeneracy, core);
    for (const Vertex u : graph.neighbours(order[i])) {
      Entry& entry = entries[u];
      if (entry.degree <= core) continue;
      const Vertex front = bucket_start[entry.degree--]++;
      const Vertex displaced = order[front];
      std::swap(order[front], order[entry.position]);
      std::swap(entries[displaced].position, entry.position);
    }
  }
  return result;
}

std::size_t Graph::degeneracy() const { return degeneracy_order(*this).degeneracy; }

}  // namespace mewc
