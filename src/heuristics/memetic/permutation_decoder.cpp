#include "heuristics/memetic/permutation_decoder.hpp"

#include <algorithm>

namespace mewc {

void PermutationDecoder::decode(std::span<const Vertex> order, std::size_t open_point,
                                const Visit& visit) {
  if (extraction_ == Extraction::kCag) {
    follow_arcs(order, open_point, visit);
  } else {
    triangulate(order, open_point, visit);
  }
}

void PermutationDecoder::triangulate(std::span<const Vertex> order, std::size_t open_point,
                                     const Visit& visit) {
  pool_.clear();
  taken_.clear();
  stored_.clear();
  turn_.assign(order.size(), 0);
  for (std::size_t i = order.size(); i-- > 0;) {
    const Vertex x = order[(open_point + i) % order.size()];
    const Stored earlier = clique_of_first_successor(x);
    split(x, std::span(pool_).subspan(earlier.first, earlier.size));
    if (extraction_ == Extraction::kVmtg && has_more_successors(x, clique_.size() - 1)) {
      if (!visit({}, 0)) return;
      continue;
    }
    stored_.push_back({pool_.size(), clique_.size(), weigh(earlier.weight)});
    pool_.insert(pool_.end(), clique_.begin(), clique_.end());
    taken_.push_back(x);
    turn_[x] = taken_.size();
    if (!visit(clique_, stored_.back().weight)) return;
  }
}

void PermutationDecoder::follow_arcs(std::span<const Vertex> order, std::size_t open_point,
                                     const Visit& visit) {
  clique_.clear();
  Weight weight = 0;
  const auto advance = [&](std::size_t i) {
    pool_.swap(clique_);
    split(order[(open_point + i) % order.size()], pool_);
    weight = weigh(weight);
    return visit(clique_, weight);
  };
  for (std::size_t i = 0; i < order.size(); ++i) {
    if (!advance(i)) return;
  }
  // The arcs that pass the end go on. They began first, so they are at the back of the clique.
  taken_ = clique_;
  std::ranges::sort(taken_);
  for (std::size_t i = 0; i < order.size(); ++i) {
    if (!std::ranges::binary_search(taken_, clique_.back()) || !advance(i)) return;
  }
}

PermutationDecoder::Stored PermutationDecoder::clique_of_first_successor(Vertex x) const {
  std::size_t turn = 0;
  if (graph_.is_dense()) {
    turn = taken_.size();
    while (turn > 0 && !graph_.adjacent(x, taken_[turn - 1])) --turn;
  } else {
    for (const Vertex v : graph_.neighbours(x)) turn = std::max<std::size_t>(turn, turn_[v]);
  }
  return turn > 0 ? stored_[turn - 1] : Stored{};
}

bool PermutationDecoder::has_more_successors(Vertex x, std::size_t count) const {
  const auto too_many = [&](bool is_successor) { return is_successor && count-- == 0; };
  if (graph_.is_dense()) {
    return std::ranges::any_of(taken_, [&](Vertex v) { return too_many(graph_.adjacent(x, v)); });
  }
  return std::ranges::any_of(graph_.neighbours(x),
                             [&](Vertex v) { return too_many(turn_[v] > 0); });
}

void PermutationDecoder::split(Vertex x, std::span<const Vertex> earlier) {
  const std::size_t most = graph_.problem().max_size();
  clique_.assign(1, x);
  dropped_.clear();
  for (const Vertex v : earlier) {
    (clique_.size() < most && graph_.adjacent(x, v) ? clique_ : dropped_).push_back(v);
  }
}

/// The weight of `clique_`, from what it lost or from what it kept, whichever is less.
Weight PermutationDecoder::weigh(Weight earlier_weight) const {
  const auto kept = std::span(clique_).subspan(1);
  const auto sum_of = [this](std::span<const Vertex> members) {
    Weight sum = 0;
    for (std::size_t i = 0; i < members.size(); ++i) sum += gain(members[i], members.first(i));
    return sum;
  };
  if (kept.size() <= 2 * dropped_.size()) return sum_of(clique_);
  Weight weight = earlier_weight - sum_of(dropped_);
  for (const Vertex v : dropped_) weight -= gain(v, kept) - graph_.vertex_weight(v);
  return weight + gain(clique_.front(), kept);
}

Weight PermutationDecoder::gain(Vertex v, std::span<const Vertex> others) const {
  Weight sum = graph_.vertex_weight(v);
  if (!graph_.problem().edges_count()) return sum;
  for (const Vertex u : others) sum += graph_.edge_weight(v, u).value_or(0);
  return sum;
}

}  // namespace mewc
