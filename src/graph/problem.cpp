#include "mewc/problem.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <numeric>

#include "graph/complement.hpp"
#include "graph/constraints.hpp"
#include "graph/degeneracy.hpp"
#include "graph/subgraph.hpp"
#include "graph/weights/decimal.hpp"
#include "graph/weights/weight_fit.hpp"
#include "system/option_mention.hpp"

namespace mewc {
namespace {

/// The largest weight that a rule makes up, as a number.
int largest_of(std::optional<WeightRule> rule) {
  if (rule == WeightRule::kMod200) return 200;
  return rule == WeightRule::kUnit ? 1 : 0;
}

bool any_negative(std::span<const Weight> weights) {
  // Unlike a search, this is vectorised.
  return std::reduce(weights.begin(), weights.end(), Weight{0}, std::bit_or{}) < 0;
}

}  // namespace

Problem::Problem(const Graph& graph, const Objective& objective, const ShouldStop& should_stop)
    : objective_(objective) {
  const StopPoll poll(should_stop);
  const std::optional<Graph> conflicts = shaped_conflicts(graph, objective, poll);
  graph_ = conflicts ? *conflicts : shaped_graph(graph, objective, poll);
  if (conflicts) complement_ = std::make_shared<Complement>();
  if (max_size() < min_size()) {
    throw InputError(fmt::format("the largest size, {}, is below the least, {}; raise it",
                                 max_size(), min_size()));
  }
  for (std::vector<Vertex>* list : {&objective_.include, &objective_.exclude}) {
    std::ranges::sort(*list);
    list->erase(std::unique(list->begin(), list->end()), list->end());
  }
  for (LinearConstraint& constraint : objective_.constraints)
    tidy_constraint(constraint, vertex_count());
  choose_rules(graph);
  if (objective.minimize || objective.complement || edge_rule_ != WeightRule::kFile)
    objective_.distance_error.reset();
  const bool may_have_negative_edge = choose_scale(should_stop);
  if (objective.minimize) {
    scale_.negated = true;
    one_ = -one_;
  }

  if (edge_rule_ == WeightRule::kMod200 || vertex_rule_ == WeightRule::kMod200) {
    const VertexLabels& labels = graph_.labels();
    residues_.resize(vertex_count());
    for (Vertex v = 0; v < vertex_count(); ++v) {
      poll.advance();
      residues_[v] = static_cast<std::uint8_t>(labels.ordinal(v) % 200);
    }
  }
  if (vertex_rule_) vertex_weights_.resize(vertex_count());
  for (Vertex v = 0; v < vertex_weights_.size(); ++v) {
    poll.advance();
    if (vertex_rule_ == WeightRule::kFile) vertex_weights_[v] = graph_.arrays().vertex_weights[v];
    if (vertex_rule_ == WeightRule::kUnit) vertex_weights_[v] = one_;
    if (vertex_rule_ == WeightRule::kMod200) vertex_weights_[v] = (residues_[v] + 1) * one_;
  }
  note_negative_weights(may_have_negative_edge);
}

std::size_t Problem::edge_count() const {
  return complement_ ? complement_edge_count(graph_, objective_.exclude) : graph_.edge_count();
}

void Problem::note_negative_weights(bool may_have_negative_edge) {
  const bool made_up = edge_rule_ && edge_count() > 0;
  has_negative_weight_ = any_negative(vertex_weights_) ||
                         (edge_rule_ == WeightRule::kFile
                              ? may_have_negative_edge && any_negative(graph_.arrays().edge_weights)
                              : made_up && one_ < 0);
}

const LinearConstraint* Problem::broken_constraint(std::span<const Vertex> vertices) const {
  for (const LinearConstraint& constraint : constraints()) {
    if (!constraint.allows(constraint.sum(vertices))) return &constraint;
  }
  return nullptr;
}

bool Problem::allows(std::span<const Vertex> vertices) const {
  const auto held = [&](const std::vector<Vertex>& list) {
    return std::ranges::count_if(vertices,
                                 [&](Vertex v) { return std::ranges::binary_search(list, v); });
  };
  return allows_size(vertices.size()) && broken_constraint(vertices) == nullptr &&
         (objective_.include.empty() ||
          held(objective_.include) == std::ssize(objective_.include)) &&
         (objective_.exclude.empty() || held(objective_.exclude) == 0);
}

void Problem::choose_rules(const Graph& original) {
  edge_rule_ = objective_.edge_weights;
  vertex_rule_ = objective_.vertex_weights;
  if (!edge_rule_ && !vertex_rule_) {
    if (graph_.has_vertex_weights()) vertex_rule_ = WeightRule::kFile;
    if (graph_.has_edge_weights() || !vertex_rule_) edge_rule_ = WeightRule::kFile;
  }
  const bool lost_all_edges = original.has_edge_weights() && !objective_.complement;
  if (edge_rule_ == WeightRule::kFile && !graph_.has_edge_weights() && !lost_all_edges) {
    edge_rule_ = WeightRule::kUnit;
    notes_.push_back(
        {fmt::format("the {} has no edge weights, so every edge weighs 1{}; for the usual "
                     "benchmark weights, use " MEWC_OPTION("edge-weights mod200"),
                     objective_.complement ? "complement" : "graph",
                     vertex_rule_ || objective_.minimize ? "" : ", which finds a maximum clique")});
  }
  if (vertex_rule_ == WeightRule::kFile && !graph_.has_vertex_weights()) {
    vertex_rule_.reset();
    notes_.push_back({"the graph has no vertex weights, so every vertex weighs 0"});
  }
}

bool Problem::choose_scale(const ShouldStop& should_stop) {
  const CountedWeights counted{edge_rule_ == WeightRule::kFile, vertex_rule_ == WeightRule::kFile,
                               largest_of(edge_rule_), largest_of(vertex_rule_)};
  if (!counted.edges && !counted.vertices) return true;
  if (objective_.minimize) graph_ = negated_graph(graph_);
  const StopPoll poll(should_stop);
  const auto degeneracy = [&] {
    return complement_ ? complement_degeneracy(graph_, objective_.exclude, poll)
                       : degeneracy_order(graph_, poll).degeneracy;
  };
  const FittedWeights fitted = fit_weights(graph_, counted, {edge_count(), degeneracy}, poll);
  graph_ = fitted.graph;
  scale_ = graph_.scale();
  rounding_ = fitted.rounding;
  tolerance_ = rounding_error(std::min(max_size(), fitted.clique_size));
  if (counted.any_made_up()) one_ = static_cast<Weight>(power_of_ten(-scale_.exponent));
  return fitted.may_have_negative_edge;
}

std::string Problem::rounding_warning() const {
  if (rounding_ < Rounding::kCoarse) return "";
  return fmt::format(
      "the weights span more digits than 64 bits hold, so they were rounded to units of 1e{}, "
      "which {}; make the largest weights smaller, or leave out the smallest",
      scale_.exponent,
      rounding_ == Rounding::kErasing
          ? "erases the typical weight"
          : fmt::format("may move a clique's weight by {}",
                        WeightScale{scale_.exponent}.format(tolerance_)));
}

void Problem::check_weight(Weight weight) const {
  if (rounding_ == Rounding::kErasing) throw InputError(rounding_warning());
  if (scale_.is_known(weight)) return;
  throw InputError(fmt::format(
      "the answer depends on weights of {}{} or {}, which differ from each other and are too "
      "large to be added exactly; give them all one value, or leave out their edges and vertices",
      scale_.negated ? "" : "-", scale_.penalty, scale_.negated ? "more" : "less"));
}

std::optional<Weight> Problem::edge_weight(Vertex u, Vertex v) const {
  const auto arc = graph_.find_arc(u, v);
  if (complement_) {
    const auto is_excluded = [&](Vertex x) {
      return std::ranges::binary_search(objective_.exclude, x);
    };
    if (arc || u == v || is_excluded(u) || is_excluded(v)) return std::nullopt;
    return common_edge_weight();
  }
  if (!arc) return std::nullopt;
  return arc_weight(graph_.arrays(), *arc, u, v);
}

std::optional<Weight> Problem::weigh_by_conflicts(std::span<const Vertex> vertices) const {
  std::vector<bool> is_member(vertex_count());
  for (const Vertex v : vertices) {
    if (v >= vertex_count() || is_member[v]) return std::nullopt;
    is_member[v] = true;
  }
  const auto has_member = [&](std::span<const Vertex> list) {
    return std::ranges::any_of(list, [&](Vertex v) { return is_member[v]; });
  };
  if (vertices.size() > 1 && has_member(objective_.exclude)) return std::nullopt;
  if (std::ranges::any_of(vertices, [&](Vertex v) { return has_member(graph_.neighbours(v)); }))
    return std::nullopt;
  const std::size_t size = vertices.size();
  Weight total = static_cast<Weight>((size * size - size) / 2) * common_edge_weight();
  for (const Vertex v : vertices) total += vertex_weight(v);
  return total;
}

std::optional<Weight> Problem::weigh(std::span<const Vertex> vertices) const {
  if (complement_) return weigh_by_conflicts(vertices);
  std::vector<Vertex> sorted(vertices.begin(), vertices.end());
  std::ranges::sort(sorted);
  if (!sorted.empty() && sorted.back() >= vertex_count()) return std::nullopt;

  const GraphArrays& data = graph_.arrays();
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
    total += vertex_weight(v);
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
