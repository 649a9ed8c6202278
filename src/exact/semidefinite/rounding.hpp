#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "exact/semidefinite/quadratic_program.hpp"

namespace mewc {

/// A good clique of candidates near a relaxed solution. It takes them by falling `preference`,
/// keeps the best allowed prefix, and improves that by adding, dropping and swapping single
/// candidates. The size may still be too small.
std::vector<std::size_t> round_solution(const QuadraticProgram& program,
                                        std::span<const float> preference);

}  // namespace mewc
