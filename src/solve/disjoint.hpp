#pragma once

#include "solve/reduced_run.hpp"

namespace mewc {

/// Collective. Finds Options::disjoint cliques, each among the vertices that those before it have
/// left. After each, `result` holds all that is found.
void peel_cliques(Call& call, const Algorithm& algorithm, bool proves, Result& result);

}  // namespace mewc
