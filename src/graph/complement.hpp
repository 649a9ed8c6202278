#pragma once

#include "graph/stop_poll.hpp"
#include "mewc/graph.hpp"

namespace mewc {

/// The graph of the non-edges, with the same vertex weights and labels but no edge weights.
/// Throws InputError, before allocating, if it would take more than half of the memory.
Graph complement_of(const Graph& graph, const StopPoll& poll = {});

}  // namespace mewc
