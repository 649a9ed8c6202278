// The search on the linear bound. It looks for one of two structures in the graph: few independent
// sets that cover all non-edges, where edges carry no weight (packing_relaxation.hpp), or hardly
// more colour classes than a clique has vertices (choice_relaxation.hpp). A graph with neither is
// left to the other searches, unless the bound is forced.
#pragma once

#include <memory>
#include <optional>

#include "exact/relaxation/relaxation_search.hpp"

namespace mewc {

// As in RelaxationEntry.
std::optional<double> linear_root_seconds(const SearchContext& context, std::size_t candidates);
std::optional<double> linear_first_bound_seconds(const SearchContext& context,
                                                 std::size_t candidates);
double linear_likely_roots(const SearchContext& context, std::size_t best_size);
std::unique_ptr<RelaxationSearch> make_linear_search(const SearchContext& context,
                                                     const RelaxationSetup& setup);

}  // namespace mewc
