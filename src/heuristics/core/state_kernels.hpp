// The passes over all vertices that CliqueState makes on a dense graph.
#pragma once

#include <cstddef>
#include <cstdint>

#include "heuristics/core/search_graph.hpp"

namespace mewc {

/// For each vertex, CliqueState keeps two lanes: 32 bits wide for Layout::kRows16, else 64.
/// `sums` adds up the vertex's edges to members. The low half of `links` counts those members, its
/// top bit being set for a member or padding; the high half adds up their numbers.
struct StateLanes {
  const void* rows;
  std::size_t stride;
  void* links;
  void* sums;
  /// A move marks here the vertices outside that miss no member, and those that miss one.
  std::uint64_t* addable;
  std::uint64_t* swappable;
};

struct StateKernels {
  /// `size` is the number of members after the move.
  void (*add)(const StateLanes&, std::size_t size, Vertex v);
  void (*remove)(const StateLanes&, std::size_t size, Vertex v);
  void (*swap)(const StateLanes&, std::size_t size, Vertex out, Vertex in);
  /// Lists the set bits, and returns how many there are.
  std::size_t (*list_bits)(const std::uint64_t* words, std::size_t word_count, Vertex* list);
  /// Marks the entries of a row that are kNoEdge.
  void (*mark_non_edges)(const void* rows, std::size_t stride, Vertex v, std::uint64_t* words);
};

StateKernels state_kernels(Simd simd, Layout layout);

}  // namespace mewc
