#pragma once

#include <cstddef>
#include <cstdint>

#include "mewc/options.hpp"

namespace mewc {

/// The exact inner product of two rows. Every part of the sum must fit in 64 bits.
using IntegerDot = std::int64_t (*)(const std::int32_t* a, const std::int32_t* b,
                                    std::size_t count);

IntegerDot integer_dot(Simd simd);

}  // namespace mewc
