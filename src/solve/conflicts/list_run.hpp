// The search of what is too large for a clique problem. Every worker anneals, in rounds that grow,
// and each round's end is crossed with the best set. One worker also tries elimination.
#pragma once

#include <cstddef>

#include "solve/conflicts/kernel_state.hpp"

namespace mewc {

/// Collective. Works on the kernel's components from this one on, until they are proved or the run
/// must stop. Only rank 0 learns of a lower bound.
StopReason search_on_lists(Run& run, const LinkModel& model, const Kernel& kernel,
                           KernelState& state, std::size_t component);

/// Collective. Why any rank must stop.
std::optional<StopReason> agreed_stop(Run& run, std::optional<StopReason> own = {});

}  // namespace mewc
