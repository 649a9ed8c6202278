// Rows that every clique satisfies and a fractional solution does not.
#pragma once

#include <span>
#include <vector>

#include "exact/linear/conflict_graph.hpp"
#include "exact/linear/packing_program.hpp"

namespace mewc {

inline bool is_fractional(double x) { return x > 1e-6 && x < 1 - 1e-6; }

/// Independent sets in which x adds up to more than 1, grown greedily from each vertex that has
/// any.
std::vector<PackingProgram::Row> violated_rows(const PackingProgram& program,
                                               const ConflictGraph& conflicts,
                                               std::span<const double> solution);

}  // namespace mewc
