#pragma once

#include <string>
#include <vector>

namespace mewc {

/// A hardware thread.
struct Processor {
  /// The operating system's number.
  int cpu = 0;
  int core = 0;
  /// Its L3 cache, or its socket where there is none.
  int l3_group = 0;
};

/// A node's processors, with those of one core, and the cores of one L3 group, next to each other.
using Topology = std::vector<Processor>;

/// Asks hwloc about this machine, or about the one that `synthetic` describes, such as
/// "pack:2 l3:4 core:4 pu:2". Empty if hwloc fails.
Topology load_topology(const std::string& synthetic = "");

}  // namespace mewc
