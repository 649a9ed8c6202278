#include "graph/reduction.hpp"

#include <algorithm>
#include <utility>

#include "graph/complement.hpp"
#include "graph/constraints.hpp"
#include "graph/fixed_size.hpp"
#include "graph/subgraph.hpp"
#include "graph/wide.hpp"

namespace mewc {
namespace {

/// In a monotone problem: whether a vertex may add nothing to a clique.
bool may_add_nothing(const Problem& problem, const StopPoll& poll) {
  bool found = false;
  for (Vertex v = 0; !found && v < problem.vertex_count(); ++v) {
    poll.advance(1 + problem.stored_graph().degree(v));
    if (problem.vertex_weight(v) > 0) continue;
    if (problem.lists_conflicts()) return problem.common_edge_weight() == 0;
    problem.for_each_edge(v, [&](Vertex, Weight weight) { found = found || weight == 0; });
  }
  return found;
}

}  // namespace

Reduction::Reduction(const Problem& whole, std::span<const Vertex> removed, Wanted wanted,
                     const StopPoll& poll)
    : whole_(whole) {
  const Objective& objective = whole.objective();
  renumbers_ = !objective.include.empty() || !objective.exclude.empty() || !removed.empty();
  if (renumbers_) keep_free_vertices(removed, poll);
  // Dropping vertices must not change which cliques count as runners-up.
  const bool wants_every_clique = wanted == Wanted::kEveryClique || !whole.is_monotone() ||
                                  (wanted == Wanted::kTies && may_add_nothing(whole, poll));
  if (!wants_every_clique || !problem().is_monotone()) return;
  if (!reduced_) reduced_ = whole;
  reduced_->wants_every_clique_ = true;
}

Reduction::Reduction(const Problem& whole, std::vector<Vertex> kept)
    : whole_(whole), renumbers_(true), kept_(std::move(kept)) {
  make_problem({});
}

void Reduction::keep_free_vertices(std::span<const Vertex> removed, const StopPoll& poll) {
  const Objective& objective = whole_.objective();
  const std::vector<Vertex>& included = objective.include;
  std::vector<bool> gone(whole_.vertex_count());
  for (const Vertex v : removed) gone[v] = true;
  for (const Vertex v : objective.exclude) gone[v] = true;
  const auto is_gone = [&](Vertex v) { return gone[v]; };

  constant_ = std::ranges::any_of(included, is_gone) ? std::nullopt : whole_.weigh(included);
  if (constant_) {
    kept_ = whole_.lists_conflicts() ? vertices_without_conflict(whole_.stored_graph(), objective)
                                     : free_vertices(whole_.graph(), objective);
  }
  std::erase_if(kept_, is_gone);
  included_is_maximal_ = kept_.empty();
  if (whole_.max_size() <= included.size()) kept_.clear();
  make_problem(poll);
}

void Reduction::make_problem(const StopPoll& poll) {
  const Objective& objective = whole_.objective();
  const std::vector<Vertex>& included = objective.include;
  Problem& part = reduced_.emplace(Problem());
  part.graph_ = Graph(induced_subgraph(whole_.stored_graph(), kept_, poll));
  if (whole_.lists_conflicts()) part.complement_ = std::make_shared<Complement>();
  const auto less_included = [&](std::size_t size) {
    return size == kNoSizeLimit ? size : std::max(size, included.size() + 1) - included.size();
  };
  part.objective_ = {objective.edge_weights, objective.vertex_weights,
                     less_included(whole_.min_size()), less_included(whole_.max_size())};
  for (const LinearConstraint& constraint : whole_.constraints())
    part.objective_.constraints.push_back(residual_constraint(constraint, included, kept_));
  part.objective_.distance_error = objective.distance_error;
  part.edge_rule_ = whole_.edge_rule_;
  part.vertex_rule_ = whole_.vertex_rule_;
  part.scale_ = whole_.scale_;
  part.one_ = whole_.one_;
  part.rounding_ = whole_.rounding_;
  part.tolerance_ = whole_.tolerance_;
  for (const Vertex v : kept_) {
    poll.advance(1 + included.size());
    Weight weight = whole_.vertex_weight(v);
    for (const Vertex u : included) weight += whole_.edge_weight(v, u).value();
    part.vertex_weights_.push_back(weight);
    if (!whole_.residues_.empty()) part.residues_.push_back(whole_.residues_[v]);
  }
  part.note_negative_weights();
}

void Reduction::normalise(const StopPoll& poll) {
  if (problem().min_size() != problem().max_size()) return;
  if (!Complement::is_ready(problem())) Complement::build(problem(), poll);
  const std::optional<WeightShift> shift = normalising_shift(problem(), poll);
  if (!shift) return;
  Problem shifted = problem();
  shifted.graph_ = problem().graph();
  shifted.complement_.reset();
  const std::size_t n = shifted.vertex_count();
  if (shift->clears_edges) {
    shifted.edge_rule_.reset();
  } else if (shift->edges != 0) {
    struct Owner {
      Graph graph;
      std::vector<Weight> weights;
    };
    const auto owner = std::make_shared<Owner>(Owner{shifted.graph(), {}});
    owner->weights.reserve(2 * owner->graph.edge_count());
    for (Vertex v = 0; v < n; ++v) {
      poll.advance(1 + owner->graph.degree(v));
      shifted.for_each_edge(
          v, [&](Vertex, Weight weight) { owner->weights.push_back(weight - shift->edges); });
    }
    GraphArrays arrays = owner->graph.arrays();
    arrays.edge_weights = owner->weights;
    shifted.graph_ =
        Graph(arrays, owner, owner->graph.scale(), [owner] { return owner->graph.labels(); });
    shifted.edge_rule_ = WeightRule::kFile;
  }
  if (shift->vertices != 0) {
    shifted.vertex_weights_.resize(n);
    for (Weight& weight : shifted.vertex_weights_) weight -= shift->vertices;
    shifted.vertex_rule_ = WeightRule::kFile;
  }
  shifted.note_negative_weights();
  reduced_ = std::move(shifted);
  shift_ = shift->total;
}

std::optional<Clique> Reduction::included_alone(bool if_maximal) const {
  const std::vector<Vertex>& included = whole_.objective().include;
  if (!constant_ || !whole_.allows(included) || (if_maximal && !included_is_maximal_)) {
    return std::nullopt;
  }
  return Clique{included, *constant_};
}

Clique Reduction::lift(std::span<const Vertex> vertices, Weight weight) const {
  Clique clique{whole_.objective().include, lift(weight)};
  for (const Vertex v : vertices) clique.vertices.push_back(renumbers_ ? kept_[v] : v);
  std::ranges::sort(clique.vertices);
  return clique;
}

Weight Reduction::lift(Weight weight) const {
  if (weight == kMinusInfinity || weight == kPlusInfinity) return weight;
  return clamp_to_weight(WideWeight{weight} + constant_.value_or(0) + shift_);
}

std::vector<Vertex> Reduction::lower(std::span<const Vertex> vertices) const {
  if (!renumbers_) return {vertices.begin(), vertices.end()};
  std::vector<Vertex> places;
  for (const Vertex v : vertices) {
    const auto found = std::ranges::lower_bound(kept_, v);
    if (found != kept_.end() && *found == v)
      places.push_back(static_cast<Vertex>(found - kept_.begin()));
  }
  return places;
}

Weight Reduction::lower(Weight weight) const {
  return clamp_to_weight(WideWeight{weight} - constant_.value_or(0) - shift_);
}

}  // namespace mewc
