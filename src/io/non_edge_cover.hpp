// Few, large independent sets that between them hold every pair that is no edge. One row for each
// set is a tighter and shorter integer program than one for each pair.
#pragma once

#include <functional>
#include <span>

#include "mewc/graph.hpp"

namespace mewc::io {

/// Each set is maximal and in increasing order. Takes two bits for each pair of vertices.
void cover_non_edges(const Graph& graph, const std::function<void(std::span<const Vertex>)>& visit);

}  // namespace mewc::io
