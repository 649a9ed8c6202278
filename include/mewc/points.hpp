// Points as a complete graph whose edges weigh their distances.
#pragma once

#include <cstddef>
#include <span>

#include "mewc/io.hpp"

namespace mewc {

/// Every pair takes 24 bytes.
inline constexpr std::size_t kMostPoints = 10'000;

/// `coordinates` holds the points one after another, and `labels` names them. The distances are
/// rounded to the nearest multiple of the power of ten that leaves the largest one ten digits.
/// Throws InputError, which names the point, if one has no distances; or Stopped.
GraphFile distance_graph(std::span<const double> coordinates, std::size_t dimensions, Metric metric,
                         VertexLabels labels = {}, const ShouldStop& should_stop = {});

}  // namespace mewc
