#include "exact/semidefinite/quadratic_program.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

#include "system/assert.hpp"

namespace mewc {

void QuadraticProgram::assign(const Problem& problem, const Subtree& node, LocalIndex& index,
                              const std::optional<EqualWeights>& equal, bool for_proof) {
  vertices = node.candidates;
  const std::size_t n = vertices.size();
  clique_size = node.clique.size();
  clique_weight = problem.weigh(node.clique).value();
  equal_weights = equal;
  MEWC_ASSERT(clique_size < problem.max_size() && clique_size + n >= problem.min_size());
  least = problem.min_size() - std::min(problem.min_size(), clique_size);
  most = std::min(n, problem.max_size() - clique_size);
  rows.clear();
  if (!problem.constraints().empty()) {
    NodeConstraints constraints;
    constraints.load(problem, node.clique, vertices);
    const SizeRange sizes = constraints.propagate().value();
    if (!for_proof) std::tie(least, most) = std::pair(sizes.least, sizes.most);
    std::vector<Vertex> places(n);
    std::iota(places.begin(), places.end(), 0);
    // More would not fit the sums of a Certificate.
    constexpr std::size_t kMostRows = 2000;
    if (problem.constraints().size() <= kMostRows) rows = constraints.rows(places, std::nullopt);
  }
  sides = sides_of(rows);
  // To rule out only the empty choice is not worth a variable.
  const bool is_limited = least > 1 || most < n;
  has_slack = is_limited && least < most;

  values.assign(variables());
  compatible.assign(variables());
  index.assign(vertices);
  WideWeight total = 0;
  for (std::size_t i = 0; i < n; ++i) {
    values[i][i] = equal ? 1 : problem.vertex_weight(vertices[i]);
    index.for_each_edge(vertices[i], [&](Vertex j, Weight weight) {
      if (j > i) return;
      total += values[i][j] = equal ? 0 : weight;
      compatible[i][j] = 1;
    });
  }
  for (const Vertex member : node.clique) {
    if (!equal) index.for_each_edge(member, [&](Vertex i, Weight w) { values[i][i] += w; });
  }

  equation.assign(is_limited ? order() : 0, 1);
  if (!is_limited) return;
  // The slack is the distance from the limit that is likelier to bind, so that it is mostly small.
  const bool from_most = least <= 1 ? most < n : most < n && total >= 0;
  const auto range = static_cast<std::int64_t>(most - least);
  if (has_slack) {
    equation[n] = from_most ? range : -range;
    std::fill_n(compatible[n], n, 1);
  }
  equation.back() = -static_cast<std::int64_t>(from_most ? most : least);
}

Weight QuadraticProgram::weight_of(WideWeight value) const {
  if (!equal_weights) return std::max(clamp_to_weight(clique_weight + value), kMinusInfinity + 1);
  if (value < 0) return kMinusInfinity + 1;
  return equal_weights->weight_of(clique_size +
                                  static_cast<std::size_t>(std::min<WideWeight>(value, most)));
}

WideWeight QuadraticProgram::value_within(Weight weight) const {
  if (!equal_weights) return WideWeight{weight} - clique_weight;
  if (weight < clique_weight) return -1;
  return equal_weights->size_within(weight, clique_size + most) - clique_size;
}

}  // namespace mewc
