#include "parallel/placement/topology.hpp"

#include <hwloc.h>

#include <memory>

namespace mewc {
namespace {

/// Leaves out all that placement does not need, since a whole solve may take only milliseconds.
void discover_little(hwloc_topology_t machine) {
  hwloc_topology_set_all_types_filter(machine, HWLOC_TYPE_FILTER_KEEP_NONE);
  for (const auto type : {HWLOC_OBJ_PACKAGE, HWLOC_OBJ_L3CACHE, HWLOC_OBJ_CORE}) {
    hwloc_topology_set_type_filter(machine, type, HWLOC_TYPE_FILTER_KEEP_ALL);
  }
  // Other ranks' masks may lie outside this rank's cpuset. DONT_CHANGE_BINDING turns off the x86
  // back end, which visits every processor in turn.
  unsigned long flags =
      HWLOC_TOPOLOGY_FLAG_INCLUDE_DISALLOWED | HWLOC_TOPOLOGY_FLAG_DONT_CHANGE_BINDING;
#if HWLOC_API_VERSION >= 0x20800
  flags |= HWLOC_TOPOLOGY_FLAG_NO_DISTANCES | HWLOC_TOPOLOGY_FLAG_NO_MEMATTRS |
           HWLOC_TOPOLOGY_FLAG_NO_CPUKINDS;
#endif
  hwloc_topology_set_flags(machine, flags);
}

}  // namespace

Topology load_topology(const std::string& synthetic) {
  hwloc_topology_t machine = nullptr;
  if (hwloc_topology_init(&machine) != 0) return {};
  const std::unique_ptr<hwloc_topology, void (*)(hwloc_topology_t)> owner(machine,
                                                                          hwloc_topology_destroy);
  discover_little(machine);
  if (!synthetic.empty() && hwloc_topology_set_synthetic(machine, synthetic.c_str()) != 0)
    return {};
  if (hwloc_topology_load(machine) != 0) return {};

  Topology topology;
  hwloc_obj_t unit = nullptr;
  while ((unit = hwloc_get_next_obj_by_type(machine, HWLOC_OBJ_PU, unit)) != nullptr) {
    const auto above = [&](hwloc_obj_type_t type, int otherwise) {
      const hwloc_obj* ancestor = hwloc_get_ancestor_obj_by_type(machine, type, unit);
      return ancestor != nullptr ? static_cast<int>(ancestor->logical_index) : otherwise;
    };
    topology.push_back({.cpu = static_cast<int>(unit->os_index),
                        .core = above(HWLOC_OBJ_CORE, static_cast<int>(unit->logical_index)),
                        .l3_group = above(HWLOC_OBJ_L3CACHE, above(HWLOC_OBJ_PACKAGE, 0))});
  }
  return topology;
}

}  // namespace mewc
