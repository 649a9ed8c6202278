// What a paper says of a run beside its result: the machine, the code, the graph and the cost.
#pragma once

#include <optional>
#include <string>

#include "mewc/answer.hpp"
#include "mewc/cluster.hpp"

namespace mewc {

/// Empty if the sources came without one. cmake/Commit.cmake writes the definition.
const char* source_commit();

std::string name_of_host();
/// Nothing where the kernel does not name it.
std::optional<std::string> processor_model();

/// Sixteen hexadecimal digits that depend on the edges, the weights and the order of the vertices,
/// but not on the file's format. It tells graphs apart, and is no defence against forgery.
std::string hash_of_graph(const Graph& graph);

/// User and system time of all this process's threads so far.
double process_cpu_seconds();
/// Collective. Each rank passes what process_cpu_seconds() was at the start.
std::optional<ResourceUsage> usage_since(double cpu_seconds, Cluster& cluster);

}  // namespace mewc
