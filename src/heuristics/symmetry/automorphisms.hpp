// Finds random automorphisms of a dense graph, whatever its weights, by individualisation and
// refinement (McKay). Colour refinement tells vertices apart by the colours around them. Where it
// cannot, one vertex gets a colour of its own, and so on until all differ. Two such paths that see
// the same colours map one numbering to the other.
//
// Colours are hashes, so a result is right only with near certainty. It may guide a heuristic, but
// no proof.
#pragma once

#include <cstdint>
#include <vector>

#include "graph/random.hpp"
#include "heuristics/core/search_graph.hpp"
#include "search/stages.hpp"

namespace mewc {

/// The image of each vertex.
using Permutation = std::vector<Vertex>;

/// Adds a few, which mostly generate the whole group. It adds none unless that group seems to have
/// more members than the graph has vertices, and they move most of them.
Stages find_automorphisms(const SearchGraph& graph, Random random, std::vector<Permutation>& found);

}  // namespace mewc
