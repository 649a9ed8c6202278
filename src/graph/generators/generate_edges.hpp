#pragma once

#include <cstddef>
#include <vector>

#include "graph/random.hpp"
#include "mewc/graph.hpp"

// The edges of each model, without weights. All but Johnson's take time near their number.
// Each throws InputError if its graph cannot exist or cannot fit in memory.
namespace mewc {

struct EdgeList {
  std::size_t vertex_count = 0;
  /// With u < v.
  std::vector<Edge> edges;
  /// In increasing order.
  std::vector<Vertex> planted;
};

inline double pairs_of(std::size_t n) {
  return static_cast<double>(n) * (static_cast<double>(n) - 1) / 2;
}

/// An empty list with room for about this many edges.
EdgeList room_for(std::size_t vertex_count, double edge_count);

/// Each pair is an edge with this probability.
EdgeList gnp_edges(std::size_t n, double probability, Random& random);
/// The same, with a clique on randomly chosen vertices.
EdgeList planted_edges(std::size_t n, double probability, std::size_t clique_size, Random& random);
/// Exactly this share of the pairs, to the nearest edge.
EdgeList gnm_edges(std::size_t n, double density, Random& random);
/// Each vertex draws p from [low, high]; a pair is an edge with the mean of its ends' p.
EdgeList p_hat_edges(std::size_t n, double low, double high, Random& random);
/// Algorithm 4.1 of Massaro, Pelillo and Bomze: stars of random size until the density is reached.
EdgeList irregular_edges(std::size_t n, double density, Random& random);
/// Chung and Lu's model: the share of vertices with degree d falls as d^-exponent.
EdgeList power_law_edges(std::size_t n, std::size_t edge_count, double exponent, Random& random);

/// Binary words, adjacent if they differ in at least `distance` places.
EdgeList hamming_edges(unsigned bits, unsigned distance);
/// The same, for the words with exactly `ones` bits set.
EdgeList johnson_edges(unsigned bits, unsigned ones, unsigned distance);

}  // namespace mewc
