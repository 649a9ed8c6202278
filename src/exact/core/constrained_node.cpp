#include "exact/core/constrained_node.hpp"

#include <algorithm>
#include <numeric>

namespace mewc {

void ConstrainedNode::load(const Subtree& node, bool for_proof) {
  clique_ = node.clique;
  weight_ = problem_.weigh(clique_).value();
  constraints_.load(problem_, clique_, node.candidates);
  sizes = constraints_.propagate().value();
  if (for_proof) {
    const std::optional<SizeCut> cut = tightest_size_cut(problem_, clique_, node.candidates);
    sizes = {
        problem_.min_size() - std::min(problem_.min_size(), clique_.size()),
        std::min(problem_.max_size() - clique_.size(), cut ? cut->most : node.candidates.size())};
  }
  for_proof_ = for_proof;
  places_ = constraints_.grouped_places();
  std::vector<Vertex> vertices;
  gains.clear();
  for (const Vertex place : places_) {
    vertices.push_back(node.candidates[place]);
    gains.push_back(problem_.vertex_weight(vertices.back()));
  }
  index.assign(vertices);
  for (const Vertex member : clique_)
    index.for_each_edge(member, [&](Vertex i, Weight weight) { gains[i] += weight; });

  least_added_ = 0;
  for (Vertex i = 0; problem_.has_negative_weight() && i < size(); ++i) {
    least_added_ += std::min<Weight>(gains[i], 0);
    index.for_each_edge(vertices[i], [&](Vertex j, Weight weight) {
      least_added_ += j < i ? std::min<Weight>(weight, 0) : 0;
    });
  }
}

Weight ConstrainedNode::bound_for(WideWeight added) const {
  if (added < least_added_ && !for_proof_) return kMinusInfinity;
  return std::min(clamp_to_weight(weight_ + added), kPlusInfinity - 1);
}

Weight ConstrainedNode::target(Weight threshold) const {
  return for_proof_ ? threshold : std::max(threshold, clamp_to_weight(weight_ + least_added_ - 1));
}

void ConstrainedNode::offer_rounded(std::span<const float> values, CliqueFilter& filter,
                                    std::string_view found_by) {
  std::vector<Vertex> order(size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, std::greater{}, [&](Vertex i) { return values[i]; });
  std::vector<Vertex> clique = clique_;
  for (const Vertex i : order) {
    const std::size_t added = clique.size() - clique_.size();
    if (added == sizes.most || (added >= sizes.least && values[i] < 0.5F)) break;
    clique.push_back(index.vertices()[i]);
  }
  if (problem_.allows(clique) && problem_.weigh(clique) > filter.threshold())
    filter.consider(clique, false, found_by);
}

Branching ConstrainedNode::branching(std::span<const Weight> with, std::span<const Weight> without,
                                     std::span<const float> scores, Weight threshold) const {
  Branching branching;
  branching.vertex = index.vertices().front();
  std::optional<float> best;
  for (Vertex i = 0; i < size(); ++i) {
    const Vertex v = index.vertices()[i];
    if (with[i] <= threshold) {
      branching.left_out.push_back(v);
    } else if (without[i] <= threshold) {
      branching.taken.push_back(v);
    } else if (!best || scores[i] > *best) {
      best = scores[i];
      branching.vertex = v;
      branching.bound_with = with[i];
      branching.bound_without = without[i];
    }
  }
  return branching;
}

}  // namespace mewc
