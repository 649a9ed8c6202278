// What comes before any other algorithm on a problem with few links.
//
// Every rank reduces it to the same kernel, and eliminates the components for which that is cheap.
// Each other component of moderate size becomes a clique problem of its own, from the smallest. The
// large ones are searched on their lists.
#pragma once

#include "solve/reduced_run.hpp"

namespace mewc {

/// Collective. Runs the algorithm on the components of the kernel or, where reductions are not
/// valid or gain little, on the run's own problem, with its graph built.
Result run_on_kernel(Run& run, const Algorithm& algorithm);

}  // namespace mewc
