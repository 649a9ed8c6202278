// A problem's linear constraints, as its searches and writers take them.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "mewc/problem.hpp"

namespace mewc {

/// The size limits as a constraint, then the problem's others. That a clique holds at most one
/// vertex of a group is not among them: the graph says it, by lacking those edges.
std::vector<LinearConstraint> linear_constraints(const Problem& problem);

/// Sorts the terms and drops those of 0. Throws InputError unless the rest is as it must be.
void tidy_constraint(LinearConstraint& constraint, std::size_t vertex_count);

/// What a constraint asks of further vertices from `kept`, once `chosen` are in the clique. The
/// vertices are numbered by their places in `kept`, which is in increasing order. `most` is
/// negative if the chosen ones alone exceed it.
LinearConstraint residual_constraint(const LinearConstraint& constraint,
                                     std::span<const Vertex> chosen, std::span<const Vertex> kept);

}  // namespace mewc
