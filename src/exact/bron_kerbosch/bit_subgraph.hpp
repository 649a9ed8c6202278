#pragma once

#include <cstddef>
#include <vector>

#include "exact/core/frame.hpp"
#include "graph/local_index.hpp"
#include "search/subtree.hpp"

namespace mewc {

/// What the Bron-Kerbosch search knows of one subtree: a row of bits over the candidates for each
/// candidate, then for each excluded vertex. Excluded vertices get no columns, since a hub has
/// far more of them than candidates.
struct BitSubgraph {
  /// `index` numbers the subtree's candidates. Excluded vertices with no neighbour among them
  /// get no row: they cannot extend any clique that holds a candidate.
  void assign(const Problem& problem, const LocalIndex& index, const Subtree& subtree,
              bool with_weights);

  std::size_t words = 0;
  std::vector<Word> rows;
  /// The vertex of each row.
  std::vector<Vertex> vertices;

  /// False if the two tables below were not wanted or would be too large.
  bool has_weights = false;
  /// Each candidate's own weight plus its edges into the subtree's clique.
  std::vector<Weight> gains;
  /// Candidates by candidates. The entries of non-edges mean nothing.
  std::vector<Weight> edge_weights;
};

}  // namespace mewc
