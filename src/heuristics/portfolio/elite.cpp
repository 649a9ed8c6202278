#include "heuristics/portfolio/elite.hpp"

#include <algorithm>
#include <iterator>

namespace mewc {
namespace {

bool resemble(const Clique& a, const Clique& b) {
  std::vector<Vertex> common;
  std::ranges::set_intersection(a.vertices, b.vertices, std::back_inserter(common));
  return 4 * common.size() > 3 * std::max(a.vertices.size(), b.vertices.size());
}

}  // namespace

Elite::Elite(const Incumbent& incumbent, std::size_t capacity)
    : incumbent_(incumbent), capacity_(capacity) {}

void Elite::offer(const Clique& clique) {
  const std::lock_guard lock(mutex_);
  if (!clique.vertices.empty()) insert(clique);
}

Clique Elite::draw(Random& random) {
  const std::lock_guard lock(mutex_);
  if (incumbent_.best_weight() > (cliques_.empty() ? kMinusInfinity : cliques_.front().weight)) {
    insert(incumbent_.cliques().front());
  }
  if (cliques_.empty()) return {};
  return cliques_[random.below(1 + random.below(cliques_.size()))];
}

Clique Elite::largest() {
  const std::lock_guard lock(mutex_);
  return largest_;
}

bool Elite::has_largest_first() {
  const std::lock_guard lock(mutex_);
  return !cliques_.empty() && cliques_.front().vertices.size() == largest_.vertices.size();
}

void Elite::insert(const Clique& clique) {
  if (clique.vertices.size() >= largest_.vertices.size()) largest_ = clique;
  const auto twin =
      std::ranges::find_if(cliques_, [&](const Clique& other) { return resemble(clique, other); });
  if (twin != cliques_.end()) {
    // A tie replaces it, so that the elite drifts along plateaus.
    if (twin->weight > clique.weight) return;
    cliques_.erase(twin);
  }
  const auto place = std::ranges::find_if(
      cliques_, [&](const Clique& other) { return other.weight <= clique.weight; });
  cliques_.insert(place, clique);
  if (cliques_.size() > capacity_) cliques_.pop_back();
}

}  // namespace mewc
