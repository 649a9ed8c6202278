#pragma once

#include <optional>

#include "exact/relaxation/relaxation_search.hpp"

namespace mewc {

// As RelaxationEntry has them.
std::optional<double> knapsack_root_seconds(const SearchContext& context, std::size_t candidates);
double knapsack_likely_roots(const SearchContext& context, std::size_t best_size);
std::unique_ptr<RelaxationSearch> make_knapsack_search(const SearchContext& context,
                                                       const RelaxationSetup& setup);

}  // namespace mewc
