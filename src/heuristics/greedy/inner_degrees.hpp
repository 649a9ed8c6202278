// How many neighbours each vertex of a set has inside that set: a count of bits on a dense graph,
// a walk along the lists on a sparse one.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "graph/local_index.hpp"
#include "heuristics/core/search_graph.hpp"

namespace mewc {

/// A row of bits for each vertex of a dense graph, and nothing for a sparse one. Threads share it.
struct AdjacencyBits {
  explicit AdjacencyBits(const SearchGraph& graph);

  std::size_t words_per_row = 0;
  std::vector<std::uint64_t> words;
};

/// One thread's own.
class InnerDegrees {
 public:
  InnerDegrees(const SearchGraph& graph, const AdjacencyBits& bits);

  /// In the order of `set`, whose vertices are distinct. Valid until the next call. If the run is
  /// stopped, the later degrees of a large set may be left at 0.
  std::span<const std::uint32_t> of(std::span<const Vertex> set);

 private:
  const SearchGraph& graph_;
  const AdjacencyBits& bits_;
  std::vector<std::uint64_t> mask_;
  LocalIndex index_;
  std::vector<std::uint32_t> degrees_;
};

}  // namespace mewc
