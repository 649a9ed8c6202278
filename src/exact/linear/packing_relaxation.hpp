// The linear bound where only vertices have weights and cliques are packings: exchanges that share
// no donor, or bids that share no item. It solves the program of packing_program.hpp, adds the
// independent sets that its solution violates, and removes vertices by their reduced weights.
// Rounding that solution, and diving from it, finds the cliques.
#pragma once

#include <memory>

#include "exact/core/clique_filter.hpp"
#include "exact/linear/conflict_graph.hpp"
#include "exact/relaxation/relaxation.hpp"

namespace mewc {

/// `cover` holds independent sets, and need not cover every non-edge.
std::unique_ptr<Relaxation> make_packing_relaxation(CliqueFilter& filter, ConflictGraph conflicts,
                                                    const VertexSets& cover);

}  // namespace mewc
