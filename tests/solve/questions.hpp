// Random combinations of the options that change the question, against a brute force that works
// from the graph and the objective alone, without Problem.
#pragma once

#include <cstdint>
#include <filesystem>

#include "mewc/solve.hpp"

namespace mewc::testing {

/// The seed chooses the graph, the objective, the algorithm and what is asked. With a `checkpoint`,
/// which must not exist, the search is stopped and resumed every few nodes.
void expect_right_answer(std::uint64_t seed, Options options,
                         const std::filesystem::path& checkpoint = {}, Cluster* cluster = nullptr);
void expect_right_list(std::uint64_t seed, Options options,
                       const std::filesystem::path& checkpoint = {}, Cluster* cluster = nullptr);

/// The same for a heuristic, whose cliques need only be allowed ones of the right weight.
void expect_allowed_answer(std::uint64_t seed, Options options);

}  // namespace mewc::testing
