// Tabu search over sets of one size that may miss some edges, after Wu and Hao's AMTS (2012). Here
// a set scores its weight less a penalty for each missing edge, so one search seeks large cliques
// and weighs them. Since it need not stay a clique, it also drifts to parts of the graph whose
// cliques are smaller but heavier, which a walk that adds a vertex whenever it can does not reach.
//
// The size rises whenever the set is a clique, and falls when it has not been one for long.
#pragma once

#include <memory>

#include "heuristics/core/walk.hpp"

namespace mewc {

/// For a dense graph.
std::unique_ptr<Walk> make_quasi_clique_walk(const SearchGraph& graph);

}  // namespace mewc
