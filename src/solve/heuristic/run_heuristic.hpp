#pragma once

#include "solve/heuristic/run_context.hpp"

namespace mewc {

/// Runs the heuristic that Options::algorithm names on all threads of all ranks, and returns why it
/// ended, which is the same everywhere. Collective.
StopReason run_heuristic(const RunContext& context);

}  // namespace mewc
