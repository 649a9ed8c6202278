#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <limits>

#include "mewc/types.hpp"

namespace mewc {

/// A vertex's number in a frame.
using Slot = std::int16_t;

using Word = std::uint64_t;
inline constexpr std::size_t kWordBits = 64;

/// The most vertices that a frame holds. Larger subtrees are expanded on adjacency lists.
inline constexpr std::size_t kMostFrameVertices = 4096;

inline constexpr std::size_t kMostFineRow = 128;
inline constexpr std::size_t kLongRowStep = 32;

/// Kernels may read this far from the start of a small frame, and ignore what they find.
inline constexpr std::size_t kBytesReadPastFrame = std::size_t{64} << 10;

constexpr std::size_t words_for(std::size_t bits) { return (bits + kWordBits - 1) / kWordBits; }
constexpr Word bit_of(std::size_t index) { return Word{1} << (index % kWordBits); }

inline bool has_bit(const Word* set, std::size_t index) {
  return (set[index / kWordBits] & bit_of(index)) != 0;
}
inline void set_bit(Word* set, std::size_t index) { set[index / kWordBits] |= bit_of(index); }
inline void clear_bit(Word* set, std::size_t index) { set[index / kWordBits] &= ~bit_of(index); }

inline std::size_t count_bits(const Word* set, std::size_t words) {
  std::size_t count = 0;
  for (std::size_t w = 0; w < words; ++w) count += std::popcount(set[w]);
  return count;
}

template <class Visit>
inline void for_each_bit(const Word* set, std::size_t words, Visit&& visit) {
  for (std::size_t w = 0; w < words; ++w) {
    for (Word bits = set[w]; bits != 0; bits &= bits - 1) {
      visit(w * kWordBits + std::countr_zero(bits));
    }
  }
}

/// The values that a lane may hold. Sixteen-bit lanes saturate. Wider ones cannot, so they keep
/// room to add two values, and 64-bit ones to add one value for each vertex of a frame.
template <class Lane>
struct LaneRange {
  static constexpr Lane kHighest = sizeof(Lane) == 2   ? Lane{32767}
                                   : sizeof(Lane) == 4 ? Lane((1 << 30) - 1)
                                                       : Lane((std::int64_t{1} << 48) - 1);
  /// Also marks a pair that is not an edge.
  static constexpr Lane kLowest = -kHighest - 1;
};

/// A subgraph renumbered from 0, in colouring order, small and dense enough for vector work.
/// Its weights are rounded up to whole lane units, so whatever is summed from them is a bound.
template <class Lane>
struct Frame {
  std::uint32_t size = 0;
  /// Lanes in a row: the size, rounded up to whole vectors. The padding holds anything.
  std::uint32_t stride = 0;
  std::uint32_t words = 0;
  /// LaneRange::kLowest for a pair that is not an edge; 0 on the diagonal.
  Lane* weights = nullptr;
  /// For each vertex, the others that are not adjacent to it.
  Word* non_neighbour_rows = nullptr;
  /// Each vertex's number in the graph.
  Vertex* vertices = nullptr;
  /// Where the next frame may start.
  std::byte* end = nullptr;

  [[nodiscard]] Lane* row(std::size_t v) const { return weights + v * stride; }
  [[nodiscard]] Word* non_neighbours(std::size_t v) const { return non_neighbour_rows + v * words; }

  /// A frame laid out from `memory`, which is aligned to a cache line, as its end will be.
  static Frame at(std::byte* memory, std::size_t size, std::size_t vector_lanes) {
    Frame frame;
    frame.size = static_cast<std::uint32_t>(size);
    // Long rows come in fewer widths, so that there can be code for each.
    if (size > kMostFineRow) vector_lanes = std::max<std::size_t>(vector_lanes, kLongRowStep);
    frame.stride = static_cast<std::uint32_t>((size + vector_lanes - 1) & ~(vector_lanes - 1));
    frame.words = static_cast<std::uint32_t>(words_for(frame.stride));
    frame.weights = reinterpret_cast<Lane*>(memory);
    // One spare row takes the stores that a block transpose has no use for.
    frame.non_neighbour_rows =
        reinterpret_cast<Word*>(memory + whole_lines((size + 1) * frame.stride * sizeof(Lane)));
    frame.vertices = reinterpret_cast<Vertex*>(frame.non_neighbours(size));
    frame.end = memory + whole_lines(reinterpret_cast<std::byte*>(frame.vertices + size) - memory);
    return frame;
  }

  /// No frame of this size is larger.
  static constexpr std::size_t most_bytes(std::size_t size) {
    const std::size_t stride = size + 31;
    return (size + 1) *
               (stride * sizeof(Lane) + words_for(stride) * sizeof(Word) + sizeof(Vertex)) +
           2 * kLine;
  }

  static constexpr std::size_t kLine = 64;
  static constexpr std::size_t whole_lines(std::size_t bytes) {
    return (bytes + kLine - 1) & ~(kLine - 1);
  }
};

}  // namespace mewc
