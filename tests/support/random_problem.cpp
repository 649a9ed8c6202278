#include "support/random_problem.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "graph/random.hpp"

namespace mewc::testing {
namespace {

std::vector<Edge> random_edges(std::size_t vertex_count, double density, Random& random) {
  std::vector<Edge> edges;
  for (Vertex v = 0; v < vertex_count; ++v) {
    for (Vertex u = 0; u < v; ++u) {
      if (random.chance(density)) edges.push_back({u, v, 0});
    }
  }
  return edges;
}

class WeightMaker {
 public:
  explicit WeightMaker(Random& random) : random_(random) {}

  Weight operator()() {
    if (shape_ == kEqual) return largest_;
    Weight weight = random_.between(0, largest_);
    if (shape_ == kNearTies) weight = largest_ - random_.between(0, 1);
    if (shape_ == kOutliers && random_.chance(0.9)) weight %= 10;
    return random_.chance(negative_share_) ? -weight : weight;
  }

 private:
  enum Shape { kUniform, kNearTies, kOutliers, kEqual };

  template <class T, std::size_t N>
  T pick(const std::array<T, N>& values) {
    return values[random_.below(N)];
  }

  Random& random_;
  Weight largest_ = Weight{1} << pick(std::array{0, 2, 7, 8, 11, 13, 15, 16, 27, 31, 32, 50});
  Shape shape_ = pick(std::array{kUniform, kUniform, kUniform, kNearTies, kOutliers, kEqual});
  double negative_share_ = pick(std::array{0.0, 0.0, 0.0, 0.1, 0.5, 1.0});
};

Graph weighted_graph(std::size_t n, std::vector<Edge> edges, Random& random) {
  const std::size_t kinds = random.below(4);
  WeightMaker edge_weight(random);
  for (Edge& edge : edges) edge.weight = edge_weight();
  GraphData data = Graph::lists_of(n, edges, kinds != 0);
  if (kinds <= 1) {
    data.vertex_weights.resize(n);
    std::ranges::generate(data.vertex_weights, WeightMaker(random));
  }
  return Graph(std::move(data));
}

}  // namespace

Graph random_graph(std::size_t vertex_count, double density, std::uint64_t seed) {
  Random random(seed);
  return Graph(Graph::lists_of(vertex_count, random_edges(vertex_count, density, random), false));
}

Graph signed_graph(std::size_t vertex_count, double density, Weight largest, std::uint64_t seed) {
  Random random(seed);
  std::vector<Edge> edges = random_edges(vertex_count, density, random);
  for (Edge& edge : edges) edge.weight = random.between(-largest, largest);
  return Graph(Graph::lists_of(vertex_count, edges, true));
}

Problem random_problem(std::uint64_t seed, std::size_t most_vertices) {
  Random random(seed);
  const std::size_t n = 1 + std::max(random.below(most_vertices), random.below(most_vertices));
  const double densest = n <= 16 ? 1.1 : 3.2 / std::pow(static_cast<double>(n), 0.44);
  std::vector<Edge> edges =
      random_edges(n, densest * std::max(random.real(), random.real()), random);

  const Graph graph = weighted_graph(n, std::move(edges), random);

  Objective objective;
  const std::size_t limits = random.below(8);
  if (limits == 0 || limits == 1) objective.min_size = 1 + random.below(6);
  if (limits == 1) objective.max_size = objective.min_size + random.below(2);
  if (limits == 2) objective.max_size = 1 + random.below(7);
  return Problem(graph, objective);
}

std::vector<LinearConstraint> random_constraints(std::size_t vertex_count, std::uint64_t seed) {
  Random random(seed, 29);
  std::vector<LinearConstraint> constraints;
  const std::size_t kinds = random.below(5);
  if (kinds != 0) {
    LinearConstraint& budget = constraints.emplace_back();
    const Cost unit = Cost{1} << std::array{0, 0, 0, 23, 40, 96}[random.below(6)];
    const auto some = [&](std::size_t most) { return unit * random.below(most) + random.below(2); };
    for (Vertex v = 0; v < vertex_count; ++v) budget.terms.push_back({v, some(6)});
    budget.most = some(16);
    if (random.chance(0.2)) budget.least = budget.most - some(4);
  }
  if (kinds <= 2) {
    std::vector<LinearConstraint> quotas(1 + random.below(3));
    for (Vertex v = 0; v < vertex_count; ++v) {
      const std::size_t group = random.below(quotas.size() + 1);
      if (group < quotas.size()) quotas[group].terms.push_back({v});
    }
    for (LinearConstraint& quota : quotas) {
      if (random.chance(0.5)) quota.least = random.below(3);
      if (random.chance(0.7)) quota.most = quota.least + random.below(3);
      constraints.push_back(quota);
    }
  }
  return constraints;
}

Problem dense_problem(std::uint64_t seed) {
  Random random(seed);
  const std::size_t n = 30 + random.below(101);
  const double density = 1.08 - 0.0045 * static_cast<double>(n);
  return Problem(weighted_graph(n, random_edges(n, density, random), random));
}

Problem uneven_problem(std::uint64_t seed) {
  Random random(seed);
  const std::size_t n = 90 + random.below(110);
  std::vector<double> pull(n);
  std::ranges::generate(pull, [&] { return random.real(); });
  std::vector<Edge> edges = random_edges(n, 6.5 / std::sqrt(static_cast<double>(n)), random);
  std::erase_if(edges,
                [&](const Edge& edge) { return random.real() > pull[edge.u] * pull[edge.v]; });
  return Problem(weighted_graph(n, std::move(edges), random));
}

}  // namespace mewc::testing
