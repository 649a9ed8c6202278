#pragma once

#include <optional>
#include <vector>

#include "parallel/placement/affinity.hpp"
#include "parallel/placement/topology.hpp"

namespace mewc {

/// What the ranks of one node may use, and ask for.
struct NodeRequest {
  /// For each local rank, where its launcher lets it run.
  std::vector<CpuSet> masks;
  /// For each rank; 0 is as many as it is given processors.
  unsigned threads = 0;
  /// The processors' worth of time that all of them have together, if that is limited.
  std::optional<unsigned> quota;
};

struct RankCores {
  /// For each thread, the processor to pin it to, if any.
  std::vector<std::optional<int>> cpus;
  int l3_group = 0;
};

struct NodeAssignment {
  /// By local rank.
  std::vector<RankCores> ranks;
  bool oversubscribed = false;
};

/// Divides each mask among the ranks that hold it. A processor that `topology` does not list
/// counts as a core of its own.
NodeAssignment assign_cores(const Topology& topology, const NodeRequest& request);

}  // namespace mewc
