// The complement of a sparse graph has edges with the square of its vertices. So a problem keeps
// the graph's own edges, its conflicts, and builds the complement only for a search that needs it.
#pragma once

#include <atomic>
#include <mutex>
#include <span>

#include "graph/stop_poll.hpp"
#include "mewc/problem.hpp"
#include "system/memory_block.hpp"

namespace mewc {

// In all of these, the `isolated` vertices have no edge in the complement. They are distinct, and
// have no conflicts listed.

std::size_t complement_edge_count(const Graph& conflicts, std::span<const Vertex> isolated = {});

/// Takes linear time.
std::size_t complement_degeneracy(const Graph& conflicts, std::span<const Vertex> isolated = {},
                                  const StopPoll& poll = {});

/// Whether the lists of so many edges take at most half of the memory.
bool edges_fit_in_memory(std::size_t edges);

/// The graph of the non-edges, with the same vertex weights and labels but no edge weights.
/// Throws InputError, before allocating, unless they fit in memory.
Graph complement_of(const Graph& conflicts, std::span<const Vertex> isolated = {},
                    const StopPoll& poll = {}, const BlockSource& source = private_block);

/// Where a problem that lists conflicts keeps its graph. Copies of the problem share it.
class Complement {
 public:
  /// Whether Problem::graph() has nothing left to do.
  static bool is_ready(const Problem& problem) {
    return !problem.complement_ || problem.complement_->is_built_;
  }
  /// Does that work now, so that it can be stopped, and shared by the ranks of a node. It calls
  /// `source` even if the graph is ready, since another rank's may not be.
  static void build(const Problem& problem, const StopPoll& poll = {},
                    const BlockSource& source = private_block);

 private:
  friend class Problem;

  std::mutex mutex_;
  std::atomic<bool> is_built_ = false;
  Graph graph_;
};

}  // namespace mewc
