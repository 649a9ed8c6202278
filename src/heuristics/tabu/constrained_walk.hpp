// The tabu walk under budgets and quotas. It adds, drops and swaps vertices, and may break a
// constraint at a price. That price rises while the constraint is broken and falls while none is,
// so the walk keeps crossing the border of what is allowed, where the best cliques lie (strategic
// oscillation). An add that breaks a limit and the drop that mends it are a swap of any two
// vertices.
#pragma once

#include <memory>

#include "heuristics/core/walk.hpp"

namespace mewc {

/// `tenure` and `depth` are as for TabuWalk.
std::unique_ptr<Walk> make_constrained_walk(const SearchGraph& graph, std::uint64_t tenure,
                                            std::uint64_t depth);

}  // namespace mewc
