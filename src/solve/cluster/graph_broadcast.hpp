#pragma once

#include "graph/stop_poll.hpp"
#include "mewc/graph.hpp"
#include "parallel/ranks/communicator.hpp"

namespace mewc {

/// Overwrites `graph` with rank 0's. A dense graph travels as a bit matrix. Collective.
void broadcast_graph(Communicator& ranks, Graph& graph, const StopPoll& poll);

}  // namespace mewc
