#include "search/incumbent.hpp"

#include <algorithm>
#include <utility>

#include "graph/neighbourhood.hpp"
#include "system/assert.hpp"

namespace mewc {

void extend_to_maximal(const Problem& problem, Clique& clique) {
  std::vector<Vertex> open = common_neighbours(problem.graph(), clique.vertices);
  if (open.empty()) return;
  while (!open.empty()) {
    const Vertex added = open.back();
    clique.vertices.push_back(added);
    keep_neighbours(problem.graph(), added, open);
  }
  clique.weight = problem.weigh(clique.vertices).value();
}

Incumbent::Incumbent(const Problem& problem, std::size_t capacity, Listener listener)
    : problem_(problem), capacity_(capacity), listener_(std::move(listener)) {}

void Incumbent::offer(std::span<const Vertex> vertices, Weight weight, std::string_view found_by) {
  if (weight < threshold()) return;
  MEWC_ASSERT(problem_.allows(vertices) && problem_.weigh(vertices) == weight);
  Clique clique{{vertices.begin(), vertices.end()}, weight};
  if (capacity_ > 1 && problem_.is_monotone()) extend_to_maximal(problem_, clique);
  std::ranges::sort(clique.vertices);

  const std::lock_guard lock(mutex_);
  if (ties_only_ && clique.weight < best_weight()) return;
  if (ties_only_ && clique.weight > best_weight()) {
    cliques_.clear();
    vertices_held_ = 0;
    threshold_ = clique.weight - 1;
  }
  if (cliques_.size() == capacity_ && !HeavierFirst{}(clique, *cliques_.rbegin())) return;
  const auto [kept, is_new] = cliques_.insert(std::move(clique));
  if (!is_new) return;
  vertices_held_ += kept->vertices.size();
  if (cliques_.size() > capacity_) {
    vertices_held_ -= cliques_.extract(std::prev(cliques_.end())).value().vertices.size();
  }
  if (cliques_.size() > most_cliques_held()) most_cliques_held_ = cliques_.size();
  if (vertices_held_ > most_vertices_held()) most_vertices_held_ = vertices_held_;
  MEWC_ASSERT(cliques_.rbegin()->weight >= threshold());
  if (cliques_.size() == capacity_) threshold_ = cliques_.rbegin()->weight;
  const bool is_best = kept->weight > best_weight();
  if (is_best) best_weight_ = kept->weight;
  if (listener_) listener_(*kept, is_best, found_by);
}

std::size_t Incumbent::best_size() const {
  const std::lock_guard lock(mutex_);
  return cliques_.empty() ? 0 : cliques_.begin()->vertices.size();
}

std::vector<Clique> Incumbent::cliques() const {
  const std::lock_guard lock(mutex_);
  return {cliques_.begin(), cliques_.end()};
}

}  // namespace mewc
