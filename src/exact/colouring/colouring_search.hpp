#pragma once

#include <memory>
#include <optional>

#include "exact/colouring/root_analysis.hpp"
#include "exact/core/clique_filter.hpp"

namespace mewc {

/// The Bron-Kerbosch recursion with the colouring bound, for subtrees that fit in a frame.
/// With `root_threshold`, the whole graph must fit, and is loaded at once; see SearchPlan.
std::unique_ptr<TreeSearch> make_colouring_search(const CliqueFilter& filter, Simd simd,
                                                  std::optional<Weight> root_threshold = {},
                                                  MessageUse messages = MessageUse::kWhereItPays);

}  // namespace mewc
