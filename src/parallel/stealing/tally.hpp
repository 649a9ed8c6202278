#pragma once

#include <algorithm>

#include "search/tree_growth.hpp"
#include "search/tree_search.hpp"
#include "search/wire.hpp"

namespace mewc {

/// What rank 0 has learnt from its estimate, and tells all.
struct Advice {
  /// As SearchJob::side_time_ratio().
  double side_time_ratio = 0;
  TreeGrowth::Exponents growth = TreeGrowth::kUsual;
};

/// How the search stands on some workers.
struct Tally {
  SearchCounters counters;
  /// As Subtree::bound, for all that is open.
  Weight bound = kMinusInfinity;
  /// Whether anything is open.
  bool busy = false;
  /// Not summed.
  Advice advice{};

  void add(const Tally& other) {
    counters += other.counters;
    bound = std::max(bound, other.bound);
    busy = busy || other.busy;
  }
};

void wire_fields(auto& wire, Like<Tally> auto& tally) {
  wire(tally.counters.nodes, tally.counters.cliques, tally.counters.fraction_done, tally.bound,
       tally.busy, tally.advice.side_time_ratio);
  for (auto& exponent : tally.advice.growth) wire(exponent);
}

}  // namespace mewc
