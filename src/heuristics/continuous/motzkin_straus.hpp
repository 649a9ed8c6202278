// What pivoting and replicator dynamics share. Both minimise x'Qx over the simplex, where
//
//   q(i,i) = 1/2w(i),   q(i,j) = 0 for an edge,   q(i,j) = 1/2w(i) + 1/2w(j) otherwise.
//
// The local minima are the maximal cliques, with x proportional to w, and the global ones are the
// heaviest (Bomze; Theorem 2.1 of Massaro, Pelillo and Bomze, SIAM J. Optim. 12, 2002). That needs
// positive vertex weights and nothing else, so any other objective is first turned into such
// weights, and the cliques that come out are judged by the true one.
#pragma once

#include <vector>

#include "heuristics/core/method.hpp"

namespace mewc {

/// The problem's own vertex weights, if only they count and all are positive. Else each vertex also
/// gets its half of as many average edges as it would have in a clique of a likely size, and all
/// weights are raised until they are positive.
std::vector<double> positive_weights(const SearchGraph& graph);

/// The vertices by falling weight of themselves and their neighbours, ties by number.
std::vector<Vertex> by_neighbourhood_weight(const SearchGraph& graph,
                                            const std::vector<double>& weights);

/// Takes the task's clique to the true objective and offers it: members go, the lightest first,
/// while it is too large or gains by that, and vertices come while it is too small or gains by it.
void settle(Task& task);

}  // namespace mewc
