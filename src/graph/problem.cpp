#include "mewc/problem.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "graph/complement.hpp"
#include "graph/degeneracy.hpp"
#include "graph/weight_range.hpp"

namespace mewc {
namespace {

constexpr int kMostDecimals = 18;

/// The largest weight that a rule makes up, as a number.
int largest_of(std::optional<WeightRule> rule) {
  if (rule == WeightRule::kMod200) return 200;
  return rule == WeightRule::kUnit ? 1 : 0;
}

Weight ten_to_the(int exponent) {
  Weight power = 1;
  while (exponent-- > 0) power *= 10;
  return power;
}

bool any_negative(const std::vector<Weight>& weights) {
  return std::ranges::any_of(weights, [](Weight w) { return w < 0; });
}

}  // namespace

Problem::Problem(const Graph& graph, const Objective& objective)
    : graph_(objective.complement ? complement_of(graph) : graph), objective_(objective) {
  objective_.min_size = std::max<std::size_t>(objective_.min_size, 1);
  if (max_size() < min_size()) {
    throw InputError(fmt::format("the largest size, {}, is below the least, {}; raise it",
                                 max_size(), min_size()));
  }
  choose_rules();
  fit_weights();

  residues_.resize(vertex_count());
  vertex_weights_.resize(vertex_count());
  for (Vertex v = 0; v < vertex_count(); ++v) {
    residues_[v] = static_cast<std::uint8_t>(graph_.labels().ordinal(v) % 200);
    if (vertex_rule_ == WeightRule::kFile) vertex_weights_[v] = graph_.data().vertex_weights[v];
    if (vertex_rule_ == WeightRule::kUnit) vertex_weights_[v] = one_;
    if (vertex_rule_ == WeightRule::kMod200) vertex_weights_[v] = (residues_[v] + 1) * one_;
  }
  has_negative_weight_ =
      any_negative(vertex_weights_) ||
      (edge_rule_ == WeightRule::kFile && any_negative(graph_.data().edge_weights));
}

void Problem::choose_rules() {
  edge_rule_ = objective_.edge_weights;
  vertex_rule_ = objective_.vertex_weights;
  if (!edge_rule_ && !vertex_rule_) {
    if (graph_.has_vertex_weights()) vertex_rule_ = WeightRule::kFile;
    if (graph_.has_edge_weights() || !vertex_rule_) edge_rule_ = WeightRule::kFile;
  }
  if (edge_rule_ == WeightRule::kFile && !graph_.has_edge_weights()) {
    edge_rule_ = WeightRule::kUnit;
    notes_.push_back(fmt::format(
        "the {} has no edge weights, so every edge weighs 1{}; for the usual benchmark weights, "
        "use --edge-weights mod200",
        objective_.complement ? "complement" : "graph",
        vertex_rule_ ? "" : ", which finds a maximum clique"));
  }
  if (vertex_rule_ == WeightRule::kFile && !graph_.has_vertex_weights()) {
    vertex_rule_.reset();
    notes_.emplace_back("the graph has no vertex weights, so every vertex weighs 0");
  }
}

void Problem::fit_weights() {
  const bool file_edges = edge_rule_ == WeightRule::kFile;
  const bool file_vertices = vertex_rule_ == WeightRule::kFile;
  if (!file_edges && !file_vertices) return;

  const bool made_up = largest_of(edge_rule_) + largest_of(vertex_rule_) > 0;
  const auto fits = [&](const Graph& graph, std::size_t clique_size) {
    WideWeight range = weight_range(graph, file_edges, file_vertices, clique_size);
    if (made_up) {
      const int decimals = -graph.data().scale.exponent;
      if (decimals < 0 || decimals > kMostDecimals) return false;
      const WideWeight edges = std::min(graph.edge_count(), clique_size * (clique_size - 1) / 2);
      range += (edges * largest_of(edge_rule_) + clique_size * largest_of(vertex_rule_)) *
               ten_to_the(decimals);
    }
    return range < kPlusInfinity;
  };

  if (!fits(graph_, vertex_count())) {
    // Not capped by max_size, since `weigh` takes any clique.
    const std::size_t clique_size = degeneracy_order(graph_).degeneracy + 1;
    const Graph original = graph_;
    const WeightScale& scale = original.data().scale;
    const bool real = scale.exponent != 0 || scale.rounded;
    int digits = made_up ? std::max(0, -scale.exponent - kMostDecimals - 1) : 0;
    while (!fits(graph_, clique_size)) {
      if (!real || (made_up && graph_.data().scale.exponent >= 0)) {
        throw InputError(fmt::format(
            "the weights of one clique could add up past the limit of 2^63 - 2 = {}, so its total "
            "cannot be represented; scale the weights down",
            kPlusInfinity - 1));
      }
      graph_ = drop_digits(original, ++digits);
    }
  }
  scale_ = graph_.data().scale;
  if (made_up) one_ = ten_to_the(-scale_.exponent);
}

std::optional<Weight> Problem::edge_weight(Vertex u, Vertex v) const {
  const auto arc = graph_.find_arc(u, v);
  if (!arc) return std::nullopt;
  return arc_weight(graph_.data(), *arc, u, v);
}

std::optional<Weight> Problem::weigh(std::span<const Vertex> vertices) const {
  std::vector<Vertex> sorted(vertices.begin(), vertices.end());
  std::ranges::sort(sorted);
  if (!sorted.empty() && sorted.back() >= vertex_count()) return std::nullopt;

  const GraphData& data = graph_.data();
  Weight total = 0;
  for (std::size_t i = 0; i < sorted.size(); ++i) {
    const Vertex v = sorted[i];
    const auto list = graph_.neighbours(v);
    const bool list_is_long = list.size() > 16 * sorted.size();
    auto next = list.begin();
    for (const Vertex u : std::span(sorted).first(i)) {
      next = list_is_long ? std::lower_bound(next, list.end(), u)
                          : std::find_if(next, list.end(), [u](Vertex x) { return x >= u; });
      if (next == list.end() || *next != u) return std::nullopt;
      total += arc_weight(data, data.offsets[v] + (next - list.begin()), v, u);
    }
    total += vertex_weights_[v];
  }
  return total;
}

Weight Problem::rounding_error(std::size_t clique_size) const {
  if (!scale_.rounded) return 0;
  const auto size = static_cast<Weight>(clique_size);
  return (edge_rule_ == WeightRule::kFile ? size * (size - 1) / 2 : 0) +
         (vertex_rule_ == WeightRule::kFile ? size : 0);
}

}  // namespace mewc
