#pragma once

#include <memory>

#include "exact/search_plan.hpp"

namespace mewc {

/// Bron-Kerbosch with pivoting, for subtrees of up to a few thousand candidates. It delivers the
/// maximal cliques; or every clique, if the problem is not monotone and the goal allows others.
std::unique_ptr<TreeSearch> make_bron_kerbosch(const Problem& problem, SearchGoal goal,
                                               CliqueSink& sink);

}  // namespace mewc
