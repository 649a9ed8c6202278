#pragma once

#include <optional>

#include "exact/relaxation/relaxation_search.hpp"

namespace mewc {

// As RelaxationEntry has them.
std::optional<double> tangent_root_seconds(const SearchContext& context, std::size_t candidates);
double tangent_likely_roots(const SearchContext& context, std::size_t best_size);
std::unique_ptr<RelaxationSearch> make_tangent_search(const SearchContext& context,
                                                      const RelaxationSetup& setup);

}  // namespace mewc
