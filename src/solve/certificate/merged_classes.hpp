// The linear bound gains much by merging two variables if the value of one decides the other. A
// certificate cannot state that inside a node, but can state it once, as a change of the weights.
//
// If the vertices fall into as many independent sets as the least size, an allowed clique has one
// of each. Say that each vertex of one class has a single neighbour in another. It then comes with
// that partner in every allowed clique, and can carry the weights of the partner's other edges.
#pragma once

#include <optional>
#include <string>

#include "graph/stop_poll.hpp"
#include "mewc/problem.hpp"
#include "search/tuning.hpp"

namespace mewc {

struct MergedClasses {
  /// It allows the same cliques, and each has the same Weight.
  Problem problem;
  /// The lines `classes` and `merge`.
  std::string text;
};

/// Nothing if no classes can be merged. It is the same on every rank.
std::optional<MergedClasses> merge_classes(const Problem& problem, const Tuning& tuning,
                                           const StopPoll& poll);

}  // namespace mewc
