#pragma once

#include <cstddef>
#include <cstdint>
#include <numeric>
#include <vector>

#include "mewc/types.hpp"

namespace mewc {

/// How a subtree was being searched when it was split off, so that its next owner goes on alike.
/// It is advice: any search may take any subtree. Checkpoints store these numbers.
enum class SearchMode : std::uint8_t {
  /// A root, or a subtree of a version 1 checkpoint.
  kUnknown,
  /// By colouring, with each frame sorted anew.
  kDegreeOrder,
  /// By colouring, with the candidates kept in the order of the root's colour classes.
  kClassOrder,
  kSemidefinite,
  kLinear,
  kKnapsack,
  kTangent,
};

inline constexpr SearchMode kLastSearchMode = SearchMode::kTangent;

/// A part of the search space, in the graph's own numbering: the unit that threads share, ranks
/// steal and checkpoints store.
///
/// It holds the cliques made of `clique` and a subset of `candidates`. If there are `branches`,
/// it holds only those with at least one branch vertex.
struct Subtree {
  std::vector<Vertex> clique;
  /// Each is adjacent to all of `clique`.
  std::vector<Vertex> candidates;
  /// Some of the candidates, in the order in which they are to be taken.
  std::vector<Vertex> branches;
  /// For the Bron-Kerbosch search only: the other common neighbours of `clique`.
  std::vector<Vertex> excluded;
  /// No clique in here weighs more, unless it is also too light for the CliqueSink.
  Weight bound = kPlusInfinity;
  /// Its estimated part of the whole tree. Splitting conserves the sum, up to rounding.
  double fraction = 1;
  SearchMode mode = SearchMode::kUnknown;
  /// What the search that split it off has learnt, such as a relaxation's multipliers, for the next
  /// search of that mode. It is advice too, and checkpoints drop it.
  std::vector<std::byte> warm_start{};

  bool operator==(const Subtree&) const = default;
};

/// The subtree that holds every clique of a graph.
inline Subtree whole_space(std::size_t vertex_count) {
  Subtree all;
  all.candidates.resize(vertex_count);
  std::iota(all.candidates.begin(), all.candidates.end(), 0);
  return all;
}

}  // namespace mewc
