#pragma once

#include <memory>
#include <optional>

#include "exact/relaxation/relaxation_search.hpp"

namespace mewc {

/// As in RelaxationEntry.
std::optional<double> semidefinite_root_seconds(const SearchContext& context,
                                                std::size_t candidates);
std::optional<double> semidefinite_first_bound_seconds(const SearchContext& context,
                                                       std::size_t candidates);
double semidefinite_likely_roots(const SearchContext& context, std::size_t best_size);
std::unique_ptr<RelaxationSearch> make_semidefinite_search(const SearchContext& context,
                                                           const RelaxationSetup& setup);

}  // namespace mewc
