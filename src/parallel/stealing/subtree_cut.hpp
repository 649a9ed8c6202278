#pragma once

#include "search/subtree.hpp"
#include "search/tree_growth.hpp"

namespace mewc {

/// Moves the last branches, about half of the work, into a subtree of their own. Unlike
/// TreeSearch::split() it needs no search to have loaded the subtree. It takes a subtree with at
/// least two branches that is not for the Bron-Kerbosch search.
Subtree cut_in_two(Subtree& subtree, const TreeGrowth& growth);

}  // namespace mewc
