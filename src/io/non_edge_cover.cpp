#include "io/non_edge_cover.hpp"

#include <algorithm>
#include <bit>
#include <optional>
#include <random>
#include <vector>

namespace mewc::io {
namespace {

using VertexBits = std::vector<std::uint64_t>;

void erase_bit(VertexBits& bits, Vertex v) { bits[v / 64] &= ~(std::uint64_t{1} << v % 64); }

/// A vertex of both, looking from a random place: sets that all began alike would cover the same
/// pairs again and again.
std::optional<Vertex> any_of_both(const VertexBits& one, const VertexBits& other,
                                  std::minstd_rand& random) {
  const std::size_t start = random() % (64 * one.size());
  const int turn = static_cast<int>(start % 64);
  for (std::size_t left = one.size(), word = start / 64; left > 0; --left) {
    if (const std::uint64_t both = one[word] & other[word]; both != 0)
      return 64 * word + (std::countr_zero(std::rotr(both, turn)) + turn) % 64;
    if (++word == one.size()) word = 0;
  }
  return std::nullopt;
}

std::vector<VertexBits> non_neighbours(const Graph& graph) {
  const std::size_t count = graph.vertex_count();
  VertexBits all((count + 63) / 64, ~std::uint64_t{0});
  for (Vertex v = count; v < 64 * all.size(); ++v) erase_bit(all, v);
  std::vector<VertexBits> rows(count, all);
  for (Vertex v = 0; v < count; ++v) {
    erase_bit(rows[v], v);
    for (const Vertex u : graph.neighbours(v)) erase_bit(rows[v], u);
  }
  return rows;
}

}  // namespace

void cover_non_edges(const Graph& graph,
                     const std::function<void(std::span<const Vertex>)>& visit) {
  const std::vector<VertexBits> apart = non_neighbours(graph);
  std::vector<VertexBits> uncovered = apart;
  // NOLINTNEXTLINE(cert-msc32-c,cert-msc51-cpp): the same graph is to give the same file.
  std::minstd_rand random;
  for (Vertex first = 0; first < apart.size(); ++first) {
    while (std::optional<Vertex> next = any_of_both(uncovered[first], apart[first], random)) {
      std::vector<Vertex> members{first};
      VertexBits candidates = apart[first];
      // Those that would cover a new pair come first.
      VertexBits wanted = uncovered[first];
      while (next) {
        members.push_back(*next);
        for (std::size_t word = 0; word < wanted.size(); ++word) {
          candidates[word] &= apart[*next][word];
          wanted[word] |= uncovered[*next][word];
        }
        next = any_of_both(candidates, uncovered[first], random);
        if (!next) next = any_of_both(candidates, wanted, random);
        if (!next) next = any_of_both(candidates, candidates, random);
      }
      VertexBits others(wanted.size(), ~std::uint64_t{0});
      for (const Vertex v : members) erase_bit(others, v);
      for (const Vertex v : members)
        std::ranges::transform(uncovered[v], others, uncovered[v].begin(), std::bit_and{});
      std::ranges::sort(members);
      visit(members);
    }
  }
}

}  // namespace mewc::io
