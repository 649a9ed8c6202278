#include "heuristics/symmetry/automorphisms.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

namespace mewc {

/// One step of a path: a vertex of this colour was individualised, and left these colours.
struct PathLevel {
  std::uint64_t cell = 0;
  std::vector<std::uint64_t> sorted_colours;
};

namespace {

using Colours = std::vector<std::uint64_t>;

constexpr std::size_t kGenerators = 5;
constexpr int kMostPaths = 24;
/// A longer path comes of many twins, whose swaps any local search finds.
constexpr std::size_t kMostLevels = 32;
/// In pairs of vertices: a few tenths of a millisecond.
constexpr std::size_t kPairsInAStage = 1 << 19;

std::uint64_t scrambled(std::uint64_t colour) { return Random(colour).next(); }

Colours sorted(Colours colours) {
  std::ranges::sort(colours);
  return colours;
}

std::size_t count_cells(const Colours& colours) {
  Colours all = sorted(colours);
  return std::unique(all.begin(), all.end()) - all.begin();
}

std::uint64_t sum_over_non_edges(const SearchGraph& graph, Vertex v, const Colours& colours) {
  const std::size_t n = colours.size();
  const std::uint64_t* const row = graph.non_edges(v);
  std::uint64_t sum = 0;
  for (std::size_t first = 0; first < n; first += 64) {
    const std::uint64_t real = n - first < 64 ? (std::uint64_t{1} << (n - first)) - 1 : ~0ULL;
    for (std::uint64_t bits = row[first / 64] & real; bits != 0; bits &= bits - 1)
      sum += colours[first + std::countr_zero(bits)];
  }
  return sum;
}

/// The colour that most vertices have, and their number.
std::pair<std::uint64_t, std::size_t> largest_cell(const Colours& sorted_colours) {
  std::pair<std::uint64_t, std::size_t> largest;
  for (auto first = sorted_colours.begin(); first != sorted_colours.end();) {
    const auto end = std::upper_bound(first, sorted_colours.end(), *first);
    if (std::cmp_greater(end - first, largest.second)) largest = {*first, end - first};
    first = end;
  }
  return largest;
}

void individualise(Colours& colours, std::uint64_t cell, Random& random) {
  std::size_t skipped = random.below(std::ranges::count(colours, cell));
  for (std::uint64_t& colour : colours) {
    if (colour == cell && skipped-- == 0) colour = scrambled(~colour);
  }
}

std::vector<Vertex> by_colour(const Colours& colours) {
  std::vector<Vertex> order(colours.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](Vertex v) { return colours[v]; });
  return order;
}

}  // namespace

Stages refine_colours(const SearchGraph& graph, std::vector<std::uint64_t>& colours) {
  const std::size_t n = colours.size();
  Colours next(n);
  for (std::size_t before = 0, cells = count_cells(colours); before < cells && cells < n;) {
    for (Vertex v = 0; v < n; ++v) {
      next[v] = scrambled(scrambled(colours[v]) + sum_over_non_edges(graph, v, colours));
      if (v % (1 + kPairsInAStage / n) == 0) co_yield 0;
    }
    std::swap(colours, next);
    before = std::exchange(cells, count_cells(colours));
  }
}

Stages find_automorphisms(const SearchGraph& graph, Random random,
                          std::vector<Permutation>& found) {
  const std::size_t n = graph.vertex_count();
  Colours start(n);
  for (Vertex v = 0; v < n; ++v) start[v] = scrambled(graph.degree(v));
  co_yield refine_colours(graph, start);

  Colours first = start;
  std::vector<PathLevel> levels;
  double paths = 1;
  for (auto cell = largest_cell(sorted(first)); cell.second > 1;) {
    if (levels.size() == kMostLevels) co_return;
    paths *= static_cast<double>(cell.second);
    individualise(first, cell.first, random);
    co_yield refine_colours(graph, first);
    levels.push_back({cell.first, sorted(first)});
    cell = largest_cell(levels.back().sorted_colours);
  }
  if (paths <= static_cast<double>(n)) co_return;

  const std::vector<Vertex> from = by_colour(first);
  std::vector<Permutation> generators;
  for (int path = 0; path < kMostPaths && generators.size() < kGenerators; ++path) {
    Colours other = start;
    std::size_t matched = 0;
    for (; matched < levels.size(); ++matched) {
      individualise(other, levels[matched].cell, random);
      co_yield refine_colours(graph, other);
      if (sorted(other) != levels[matched].sorted_colours) break;
    }
    if (matched < levels.size()) continue;
    const std::vector<Vertex> to = by_colour(other);
    Permutation image(n);
    std::size_t moved = 0;
    for (std::size_t i = 0; i < n; ++i) {
      image[from[i]] = to[i];
      moved += from[i] != to[i] ? 1 : 0;
    }
    if (2 * moved > n) generators.push_back(std::move(image));
  }
  found = std::move(generators);
}

}  // namespace mewc
