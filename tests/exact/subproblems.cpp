#include "exact/subproblems.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "graph/neighbourhood.hpp"
#include "graph/random.hpp"
#include "support/brute_force.hpp"

namespace mewc::testing {

Subtree whole_graph(const Problem& problem) { return whole_space(problem.vertex_count()); }

Subtree random_node(const Problem& problem, std::uint64_t seed) {
  Random random(seed, 4);
  Subtree node = whole_graph(problem);
  for (std::size_t size = random.below(3); size > 0 && !node.candidates.empty(); --size) {
    node.clique.push_back(node.candidates[random.below(node.candidates.size())]);
    keep_neighbours(problem.graph(), node.clique.back(), node.candidates);
  }
  std::erase_if(node.candidates, [&](Vertex) { return random.chance(0.1); });
  random.shuffle(node.candidates);
  return node;
}

std::vector<Clique> larger_cliques(const Problem& problem, const Subtree& node) {
  std::vector<Clique> cliques = all_cliques(problem);
  std::erase_if(cliques, [&](const Clique& clique) {
    const auto count_in = [&](const std::vector<Vertex>& vertices) -> std::size_t {
      return std::ranges::count_if(
          vertices, [&](Vertex v) { return std::ranges::binary_search(clique.vertices, v); });
    };
    const std::size_t added = count_in(node.candidates);
    return added == 0 || count_in(node.clique) != node.clique.size() ||
           node.clique.size() + added != clique.vertices.size();
  });
  return cliques;
}

void expect_heavy_maximal(const Problem& problem, const SearchMaker& make_search,
                          const std::function<Subtree(Weight threshold)>& make_root,
                          std::uint64_t seed) {
  std::vector<Clique> expected = all_cliques(problem, true);
  CollectingSink sink;
  if (!expected.empty() && seed % 5 != 0) sink.floor = expected[seed % expected.size()].weight - 1;
  std::erase_if(expected, [&](const Clique& clique) { return clique.weight <= sink.floor; });
  const SearchCounters counters = search_in_pieces(make_search, make_root(sink.floor), sink, seed);
  EXPECT_EQ(sink.sorted(), expected) << "seed " << seed;
  EXPECT_EQ(counters.cliques, expected.size()) << "seed " << seed;
}

}  // namespace mewc::testing
