// What a node costs, for an estimate of a proof's time.
#pragma once

#include <span>

#include "exact/search_plan.hpp"
#include "graph/random.hpp"

namespace mewc {

/// The processor time that the calling thread has had.
double thread_seconds();

struct NodeTiming {
  double nodes = 0;
  /// Of processor time.
  double seconds = 0;
};

/// Searches small parts of what is open, drawn at random, until it should stop.
NodeTiming time_nodes(const SearchPlan& plan, std::span<const Subtree> open, Weight threshold,
                      Random random, const ShouldStop& should_stop);

}  // namespace mewc
