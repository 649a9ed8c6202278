#include "graph/complement.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <memory>
#include <vector>

#include "graph/subgraph.hpp"
#include "system/memory.hpp"
#include "system/option_mention.hpp"

namespace mewc {

std::size_t complement_edge_count(const Graph& conflicts, std::span<const Vertex> isolated) {
  const std::size_t n = conflicts.vertex_count() - isolated.size();
  return (n * n - n) / 2 - conflicts.edge_count();
}

// The vertex with the fewest neighbours is the one with the most conflicts.
std::size_t complement_degeneracy(const Graph& conflicts, std::span<const Vertex> isolated,
                                  const StopPoll& poll) {
  const std::size_t n = conflicts.vertex_count();
  std::vector<bool> is_gone = marks_of(isolated, n);
  std::vector<Vertex> degrees(n);
  // A vertex moves down to its present degree only when its turn comes.
  std::vector<std::vector<Vertex>> buckets;
  for (Vertex v = 0; v < n; ++v) {
    degrees[v] = static_cast<Vertex>(conflicts.degree(v));
    if (degrees[v] >= buckets.size()) buckets.resize(degrees[v] + 1);
    if (!is_gone[v]) buckets[degrees[v]].push_back(v);
  }
  std::size_t left = n - isolated.size();
  std::size_t degeneracy = 0;
  for (std::size_t degree = buckets.size(); degree-- > 0;) {
    for (const Vertex v : buckets[degree]) {
      poll.advance(1 + degree);
      if (degrees[v] < degree) {
        buckets[degrees[v]].push_back(v);
        continue;
      }
      degeneracy = std::max(degeneracy, --left - degree);
      is_gone[v] = true;
      for (const Vertex u : conflicts.neighbours(v)) degrees[u] -= is_gone[u] ? 0 : 1;
    }
    if (left <= degeneracy) break;
  }
  return degeneracy;
}

bool edges_fit_in_memory(std::size_t edges) {
  // Looking the limits up takes longer than solving a small graph.
  constexpr std::size_t kFewEdges = 1 << 20;
  return edges < kFewEdges ||
         2.0 * static_cast<double>(edges) * sizeof(Vertex) <= usable_bytes() / 2;
}

Graph complement_of(const Graph& conflicts, std::span<const Vertex> isolated, const StopPoll& poll,
                    const BlockSource& source) {
  const std::size_t n = conflicts.vertex_count();
  const std::size_t edges = complement_edge_count(conflicts, isolated);
  if (!edges_fit_in_memory(edges)) {
    throw InputError(fmt::format(
        "this needs the complement built, whose {} edges take {:.1f} GB, over the limit of half "
        "the "
        "memory ({:.1f} GB); ask only for one best set by vertex weights or by size, without size "
        "limits, or leave out " MEWC_OPTION("complement"),
        edges, 2e-9 * static_cast<double>(edges) * sizeof(Vertex), usable_bytes() / 2e9));
  }

  BlockLayout layout;
  const auto offsets = layout.add<std::size_t>(n + 1);
  const auto neighbours = layout.add<Vertex>(2 * edges);
  const MemoryBlock block = source(layout.bytes(), [&](std::byte* memory) {
    std::vector<Vertex> joined;
    const std::vector<bool> is_isolated = marks_of(isolated, n);
    for (Vertex v = 0; v < n; ++v) {
      if (!is_isolated[v]) joined.push_back(v);
    }
    Vertex* const first = neighbours.in(memory).data();
    Vertex* next = first;
    offsets.in(memory)[0] = 0;
    for (Vertex v = 0; v < n; ++v) {
      poll.advance(n);
      const auto list = conflicts.neighbours(v);
      auto conflict = list.begin();
      for (const Vertex u : std::span(joined).first(is_isolated[v] ? 0 : joined.size())) {
        if (conflict != list.end() && *conflict == u) {
          ++conflict;
        } else if (u != v) {
          *next++ = u;
        }
      }
      offsets.in(memory)[v + 1] = next - first;
    }
  });
  return {{offsets.in(block), neighbours.in(block), {}, conflicts.arrays().vertex_weights},
          std::make_shared<std::pair<MemoryBlock, Graph>>(block, conflicts),
          conflicts.scale(),
          [conflicts] { return conflicts.labels(); }};
}

void Complement::build(const Problem& problem, const StopPoll& poll, const BlockSource& source) {
  if (!problem.complement_) return;
  Complement& kept = *problem.complement_;
  Graph graph = complement_of(problem.graph_, problem.objective_.exclude, poll, source);
  const std::lock_guard lock(kept.mutex_);
  if (kept.is_built_) return;
  kept.graph_ = std::move(graph);
  kept.is_built_ = true;
}

const Graph& Problem::built_complement() const {
  if (!complement_->is_built_) Complement::build(*this);
  return complement_->graph_;
}

}  // namespace mewc
