#pragma once

#include <memory>

#include "exact/core/search_context.hpp"
#include "exact/size_limited/size_limit_scale.hpp"
#include "search/tree_search.hpp"

namespace mewc {

/// Branch and bound for problems whose size limit binds, such as maximum diversity, on subtrees
/// that fit in a frame. It is correct for any problem. The scale is that of the context's problem.
std::unique_ptr<TreeSearch> make_size_limited_search(const SearchContext& context,
                                                     const SizeLimitScale& scale);

}  // namespace mewc
