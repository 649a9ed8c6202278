#pragma once

#include <optional>
#include <string>
#include <vector>

#include "mewc/options.hpp"
#include "parallel/ranks/communicator.hpp"

namespace mewc {

/// Where a rank runs. Ranks with equal numbers share that machine or cache.
struct Locality {
  int node = 0;
  /// Numbered within the node; 0 without pinning.
  int l3_group = 0;
};

struct Placement {
  /// One entry for each of this rank's threads: the processor to pin it to, if any.
  std::vector<std::optional<int>> cpus;
  /// By rank.
  std::vector<Locality> localities;
  /// Whether this node has more threads than processors for them.
  bool oversubscribed = false;
  /// For the user, on rank 0: cores that are left unused, and the like.
  std::vector<std::string> notes;
};

/// Divides each node's processors among its ranks. Collective. `threads` is Options::threads.
/// With Pinning::kNone, or one rank with one thread, hwloc is not asked. Call it before
/// make_task_pool, which narrows the caller's mask.
Placement place_threads(Communicator& ranks, unsigned threads, Pinning pinning);

}  // namespace mewc
