#pragma once

#include <cstddef>
#include <cstdint>

#include "exact/colouring/node.hpp"
#include "mewc/options.hpp"

namespace mewc {

/// What a run of siblings needs to know of the search, and what it reports back.
struct Slice {
  /// Only a Node::weight above this is of interest.
  std::int64_t threshold = 0;
  /// Counts down by one for each small node, and more for a large one.
  std::int64_t effort = 0;
  std::uint64_t nodes = 0;
};

/// The vector code of the colouring search, for one instruction set and lane type.
template <class Lane>
struct Kernels {
  std::size_t vector_lanes;
  /// Whether short rows are coloured without jumps.
  bool is_branchless;

  /// Chooses the node's branches: without them, no clique in it passes the threshold.
  void (*choose_branches)(Node<Lane>& node, std::int64_t threshold);

  /// Takes the parent's branches one by one, bounding each child in the parent's frame. Returns
  /// true at the first child that has branches or itself passes the threshold; false when the
  /// branches or the effort run out.
  bool (*next_child)(Node<Lane>& parent, Node<Lane>& child, Slice& slice);

  /// Moves the node to a frame of its own at `memory`, with the candidates in this order or, if
  /// it is null, in one that colours well. Its branches are to be chosen again.
  void (*reframe)(Node<Lane>& node, std::byte* memory, const Slot* order);

  /// Fills in the non_neighbours of a frame that has its weights.
  void (*find_non_neighbours)(const Frame<Lane>& frame);

  /// No clique made of R and some candidates has a higher Node::weight.
  std::int64_t (*bound)(const Node<Lane>& node);
};

template <class Lane>
Kernels<Lane> kernels_for(Simd simd);

}  // namespace mewc
