// Random problems with the structures that the linear bound looks for, in a random numbering.
#pragma once

#include <cstddef>
#include <cstdint>

#include "mewc/problem.hpp"

namespace mewc::testing {

/// Classes of up to `most_values` vertices, with costs between some pairs of classes and forbidden
/// pairs or a one-to-one rule between others. By the seed, a size limit or large vertex weights
/// force a vertex from each class, or nothing does.
Problem choice_problem(std::uint64_t seed, std::size_t classes, std::size_t most_values);

/// Bids for two or three items each, which conflict if they share one. By the seed, their weights
/// are small, signed, lexicographic or nearly 2^50.
Problem packing_problem(std::uint64_t seed, std::size_t bids, std::size_t items);

}  // namespace mewc::testing
