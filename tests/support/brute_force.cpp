#include "support/brute_force.hpp"

#include <algorithm>
#include <functional>
#include <numeric>

namespace mewc::testing {
namespace {

using Visit = std::function<void(const Clique&, bool is_maximal)>;

void extend(const Problem& problem, const Clique& clique, const std::vector<Vertex>& common,
            const Visit& visit) {
  const auto holds = [&](const LinearConstraint& constraint) {
    Cost sum = 0;
    for (const auto& [v, coefficient] : constraint.terms)
      sum += coefficient * std::ranges::count(clique.vertices, v);
    return constraint.least <= sum && sum <= constraint.most;
  };
  if (problem.allows_size(clique.vertices.size()) &&
      std::ranges::all_of(problem.constraints(), holds))
    visit(clique, common.empty());
  if (clique.vertices.size() >= problem.max_size()) return;
  for (const Vertex v : common) {
    if (!clique.vertices.empty() && v < clique.vertices.back()) continue;
    Clique larger = clique;
    larger.weight += problem.vertex_weight(v);
    for (const Vertex u : clique.vertices) larger.weight += problem.edge_weight(u, v).value();
    larger.vertices.push_back(v);
    std::vector<Vertex> still_common;
    std::ranges::set_intersection(common, problem.graph().neighbours(v),
                                  std::back_inserter(still_common));
    extend(problem, larger, still_common, visit);
  }
}

void visit_cliques(const Problem& problem, const Visit& visit) {
  std::vector<Vertex> all(problem.vertex_count());
  std::iota(all.begin(), all.end(), 0);
  extend(problem, Clique{{}, 0}, all, visit);
}

}  // namespace

std::vector<Clique> all_cliques(const Problem& problem, bool maximal_only) {
  std::vector<Clique> cliques;
  visit_cliques(problem, [&](const Clique& clique, bool is_maximal) {
    if (is_maximal || !maximal_only) cliques.push_back(clique);
  });
  std::ranges::stable_sort(cliques, std::greater{}, &Clique::weight);
  return cliques;
}

Weight optimum(const Problem& problem) {
  Weight best = kMinusInfinity;
  visit_cliques(problem, [&](const Clique& clique, bool) { best = std::max(best, clique.weight); });
  return best;
}

}  // namespace mewc::testing
