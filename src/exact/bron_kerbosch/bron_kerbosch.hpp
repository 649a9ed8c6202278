#pragma once

#include <memory>

#include "exact/core/search_context.hpp"
#include "search/tree_search.hpp"

namespace mewc {

/// Bron-Kerbosch with pivoting, for subtrees of up to a few thousand candidates. It delivers the
/// maximal cliques; or every clique, if the problem is not monotone and the goal allows others.
std::unique_ptr<TreeSearch> make_bron_kerbosch(const SearchContext& context);

}  // namespace mewc
