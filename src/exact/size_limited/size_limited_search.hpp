#pragma once

#include <memory>

#include "exact/core/clique_filter.hpp"
#include "exact/size_limited/size_limit_scale.hpp"

namespace mewc {

/// Branch and bound for problems whose size limit binds, such as maximum diversity, on subtrees
/// that fit in a frame. It is correct for any problem. The scale is that of the filter's problem.
std::unique_ptr<TreeSearch> make_size_limited_search(const CliqueFilter& filter,
                                                     const SizeLimitScale& scale, Simd simd);

}  // namespace mewc
