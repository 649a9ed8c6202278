#include "exact/linear/reductions.hpp"

namespace mewc {

void remove_dominated(const SearchContext& context, const ConflictGraph& conflicts,
                      VertexBits& open) {
  const Problem& problem = context.problem;
  const Weight least_margin = context.goal.breaks_ties ? 0 : 1;
  for (const Vertex v : open.list()) {
    if (!open.contains(v)) continue;
    VertexBits rivals = open;
    rivals.intersect(conflicts.row(v));
    // What v dominates conflicts with all of its other rivals.
    VertexBits dominated = rivals;
    for (const Vertex u : rivals.list()) {
      const bool stays = dominated.contains(u) &&
                         problem.vertex_weight(v) - problem.vertex_weight(u) >= least_margin;
      dominated.intersect(conflicts.row(u));
      if (stays) set_bit(dominated.data(), u);
      if (dominated.empty()) break;
    }
    open.subtract(dominated.data());
  }
}

void ComponentSolver::start(VertexSets components) {
  components_ = std::move(components);
  current_ = nullptr;
}

void ComponentSolver::advance(std::vector<Vertex>& taken) {
  if (current_ == nullptr) {
    const std::size_t kind = components_.back().size() <= small_size_ ? 0 : 1;
    if (!searches_[kind]) searches_[kind] = makers_[kind](*this);
    current_ = searches_[kind].get();
    best_ = {{}, 0};
    Subtree whole;
    whole.candidates = components_.back();
    current_->start(std::move(whole));
  }
  if (current_->advance(TreeSearch::kUsualEffort)) return;
  taken.insert(taken.end(), best_.vertices.begin(), best_.vertices.end());
  components_.pop_back();
  current_ = nullptr;
}

void ComponentSolver::offer(std::span<const Vertex> vertices, Weight weight,
                            std::string_view /*found_by*/) {
  if (weight > best_.weight) best_ = {{vertices.begin(), vertices.end()}, weight};
}

}  // namespace mewc
