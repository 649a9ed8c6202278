#pragma once

#include <cstddef>
#include <cstdint>

#include "mewc/problem.hpp"

namespace mewc::testing {

/// G(n, p) without weights.
Graph random_graph(std::size_t vertex_count, double density, std::uint64_t seed);

/// G(n, p) with edge weights from -largest to largest.
Graph signed_graph(std::size_t vertex_count, double density, Weight largest, std::uint64_t seed);

/// A problem whose seed decides its density, its kinds of weight (edge, vertex or both), their
/// signs, their magnitude (up to 2^50, with near ties and outliers) and its size limits.
/// Graphs with over 16 vertices are kept sparse enough for all_cliques.
Problem random_problem(std::uint64_t seed, std::size_t most_vertices = 14);

/// A budget, quotas or both, which often leave no clique, and at times a constraint with two
/// limits. Costs may be 0, or take up to 100 bits and differ only in the last.
std::vector<LinearConstraint> random_constraints(std::size_t vertex_count, std::uint64_t seed);

/// The same kinds of weight on a graph of 30 to 130 vertices that is as dense as a search can
/// finish in milliseconds. It has no size limits.
Problem dense_problem(std::uint64_t seed);

/// The same on 90 to 200 vertices whose degrees differ widely, sparse enough for all_cliques.
Problem uneven_problem(std::uint64_t seed);

}  // namespace mewc::testing
