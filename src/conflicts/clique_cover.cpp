#include "conflicts/clique_cover.hpp"

#include <algorithm>
#include <numeric>

namespace mewc {

std::vector<Weight> clique_cover_bounds(const LinkGraph& graph, const StopPoll& poll) {
  std::vector<Weight> uncovered = graph.weights;
  for (Vertex v = 0; v < graph.size(); ++v)
    graph.for_each_link(
        v, [&](Vertex u, Weight link) { uncovered[v] += link > 0 && v < u ? link : 0; });
  // A vertex with few conflicts has few cliques to choose from.
  std::vector<Vertex> order(graph.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, poll.counting(), [&](Vertex v) { return graph.degree(v); });

  const auto conflict = [&](Vertex v, Vertex u) {
    const auto list = graph.neighbours(v);
    const auto found = std::ranges::lower_bound(list, u);
    return found != list.end() && *found == u &&
           graph.links[graph.offsets[v] + (found - list.begin())] == kConflict;
  };
  std::vector<Weight> bounds(graph.size());
  std::vector<Vertex> rivals;
  std::vector<Vertex> clique;
  for (const Vertex v : order) {
    rivals.clear();
    graph.for_each_link(v, [&](Vertex u, Weight link) {
      if (link == kConflict && uncovered[v] > 0 && uncovered[u] > 0) rivals.push_back(u);
    });
    std::ranges::stable_sort(rivals, std::greater{}, [&](Vertex u) { return uncovered[u]; });
    while (uncovered[v] > 0) {
      poll.advance(1 + rivals.size());
      clique.clear();
      Weight share = uncovered[v];
      for (const Vertex u : rivals) {
        if (uncovered[u] <= 0 ||
            !std::ranges::all_of(clique, [&](Vertex x) { return conflict(x, u); }))
          continue;
        if (clique.empty()) share = std::min(share, uncovered[u]);
        clique.push_back(u);
      }
      bounds[v] += share;
      uncovered[v] -= share;
      for (const Vertex u : clique) uncovered[u] -= share;
    }
  }
  return bounds;
}

}  // namespace mewc
