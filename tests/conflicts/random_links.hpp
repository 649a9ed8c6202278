// Random graphs of links, and their best weight by methods that share nothing with the solver.
#pragma once

#include <algorithm>
#include <map>
#include <vector>

#include "conflicts/link_graph.hpp"
#include "graph/random.hpp"

namespace mewc::testing {

/// Links join only vertices that are at most `reach` apart. The seed chooses their density, and
/// whether they are conflicts, weights or both. Some weights come near the limit of their sum.
inline LinkGraph random_links(std::uint64_t seed, Vertex size, Vertex reach) {
  Random random(seed, 5);
  const double density = 0.15 + 0.6 * random.real();
  const double conflicts = static_cast<double>(std::min<std::size_t>(random.below(4), 2)) / 2;
  const Weight most = std::vector<Weight>{1, 3, 10, 1000}[random.below(4)];
  const Weight least = conflicts == 1 && random.chance(0.8) ? (most + 1) / 2 : -most;
  const bool is_bipartite = random.chance(0.2);
  std::vector<std::map<Vertex, Weight>> lists(size);
  for (Vertex v = 0; v < size; ++v) {
    for (Vertex u = v - std::min(v, reach); u < v; ++u) {
      if (!random.chance(density) || (is_bipartite && (u + v) % 2 == 0)) continue;
      const Weight link = random.chance(conflicts) ? kConflict : random.between(-most, most);
      if (link != 0) lists[v][u] = lists[u][v] = link;
    }
  }
  LinkGraph graph;
  for (const auto& list : lists) {
    for (const auto& [u, link] : list) graph.add_link(u, link);
    graph.add_vertex(random.between(least, most));
  }
  if (!random.chance(0.15)) return graph;
  const auto factor = static_cast<Weight>(kMostMagnitude / (graph.magnitude() + 1));
  for (Weight& weight : graph.weights)
    weight = weight * factor - (weight > 0 ? random.between(0, 9) : 0);
  for (Weight& link : graph.links) link = link == kConflict ? link : link * factor;
  return graph;
}

/// By dynamic programming over the last `reach` vertices, which is brute force if those are all.
inline Selection best_choice(const LinkGraph& graph, Vertex reach) {
  const std::size_t states = std::size_t{1} << reach;
  std::vector<std::vector<Weight>> best(graph.size() + 1,
                                        std::vector<Weight>(states, kMinusInfinity));
  std::vector<std::vector<std::size_t>> earlier(graph.size() + 1, std::vector<std::size_t>(states));
  best[0][0] = 0;
  for (Vertex v = 0; v < graph.size(); ++v) {
    for (std::size_t next = 0; next < 2 * states; ++next) {
      WideWeight weight = best[v][next / 2];
      if (weight == kMinusInfinity) continue;
      bool fits = true;
      for (std::size_t arc = graph.offsets[v]; next % 2 == 1 && arc < graph.offsets[v + 1]; ++arc) {
        if (graph.ends[arc] > v || (next >> (v - graph.ends[arc]) & 1) == 0) continue;
        fits = fits && graph.links[arc] != kConflict;
        weight += graph.links[arc];
      }
      weight += next % 2 == 1 ? graph.weights[v] : 0;
      if (!fits || weight <= best[v + 1][next % states]) continue;
      best[v + 1][next % states] = static_cast<Weight>(weight);
      earlier[v + 1][next % states] = next / 2;
    }
  }
  Selection choice(graph.size());
  std::size_t state = std::ranges::max_element(best.back()) - best.back().begin();
  for (std::size_t v = graph.size(); v > 0; state = earlier[v--][state]) choice[v - 1] = state % 2;
  return choice;
}

}  // namespace mewc::testing
