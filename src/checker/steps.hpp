// The two steps that take work. Each throws a Rejection unless it holds.
#pragma once

#include <atomic>
#include <string>

#include "problem.hpp"

namespace checker {

/// Shows that no clique of the node refutes the claim. Once `stop` is set, it shows nothing.
void check_search(const Problem& problem, const Node& node, const std::atomic<bool>& stop);

/// Takes the lines after `multipliers`, up to `close` or `continue`, and counts them in `line`.
void check_multipliers(const Problem& problem, const Node& node, std::span<const std::string> lines,
                       std::size_t& line);

}  // namespace checker
