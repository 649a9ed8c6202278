// Between a WeightScale's whole numbers and the decimal numbers that they stand for.
#pragma once

#include <string>

#include "graph/weights/decimal.hpp"
#include "mewc/types.hpp"

namespace mewc {

/// If a scale has large weights, all others are smaller than this.
inline constexpr Weight kLeastLargeWeight = 9'000'000'000'000'000'000;

/// The Weight that stands for scale.large[index].
Weight large_weight(const WeightScale& scale, std::size_t index);

/// What one weight of a graph stands for. The result need not be in a Decimal's one form.
Decimal decimal_of(const WeightScale& scale, Weight weight);

/// 1e30, not 1000000000000000000e12.
std::string shortest_text(Decimal number);

/// The same number with the other sign.
std::string negated_text(std::string_view decimal);

}  // namespace mewc
