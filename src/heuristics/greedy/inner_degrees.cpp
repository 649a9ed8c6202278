#include "heuristics/greedy/inner_degrees.hpp"

#include <algorithm>

#include "graph/wide.hpp"
#include "simd/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "heuristics/greedy/inner_degrees.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace mewc::HWY_NAMESPACE {
namespace {

// Compiled for each path because plain x86-64 has no instruction that counts bits.
void count_masked_rows(const AdjacencyBits& bits, std::span<const Vertex> set,
                       const std::uint64_t* mask, std::uint32_t* counts) {
  const std::size_t words = bits.words_per_row;
  for (const Vertex v : set) {
    const std::uint64_t* row = &bits.words[v * words];
    std::size_t count = 0;
    for (std::size_t i = 0; i < words; ++i) count += hwy::PopCount(row[i] & mask[i]);
    *counts++ = count;
  }
}

}  // namespace
}  // namespace mewc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mewc {
namespace {

constexpr std::size_t kVerticesBetweenStopChecks = 4096;

void set_bits(std::span<const Vertex> vertices, std::uint64_t* row) {
  for (const Vertex v : vertices) row[v / 64] |= std::uint64_t{1} << (v % 64);
}

}  // namespace

AdjacencyBits::AdjacencyBits(const SearchGraph& graph) {
  if (!graph.is_dense()) return;
  words_per_row = divide_up<std::size_t>(graph.vertex_count(), 64);
  words.resize(graph.vertex_count() * words_per_row);
  graph.for_each_vertex(
      [&](Vertex v) { set_bits(graph.neighbours(v), &words[v * words_per_row]); });
}

InnerDegrees::InnerDegrees(const SearchGraph& graph, const AdjacencyBits& bits)
    : graph_(graph), bits_(bits), mask_(bits.words_per_row), index_(graph.problem()) {}

std::span<const std::uint32_t> InnerDegrees::of(std::span<const Vertex> set) {
  degrees_.assign(set.size(), 0);
  if (graph_.is_dense()) {
    std::ranges::fill(mask_, 0);
    set_bits(set, mask_.data());
    MEWC_SIMD_CHOOSE(graph_.simd(), count_masked_rows)(bits_, set, mask_.data(), degrees_.data());
  } else {
    index_.assign(set);
    // The neighbours of a hub may be most of the graph.
    for (std::size_t i = 0; i < set.size(); ++i) {
      if ((i + 1) % kVerticesBetweenStopChecks == 0 && graph_.stopped()) break;
      index_.for_each_edge(set[i], [&](Vertex, Weight) { ++degrees_[i]; });
    }
  }
  return degrees_;
}

}  // namespace mewc
#endif
