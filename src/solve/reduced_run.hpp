// Runs a search on a Reduction's problem, and speaks to the caller in the terms of the whole one.
#pragma once

#include <functional>

#include "solve/run.hpp"

namespace mewc {

/// An algorithm: it searches a Run's problem for its best cliques.
using Algorithm = std::function<Result(Run&)>;

/// Collective. The options, the controls and the result are in the terms of the call's problem.
Result run_reduced(Call& call, const Reduction& reduction, Options options, Controls controls,
                   const Algorithm& algorithm);

}  // namespace mewc
