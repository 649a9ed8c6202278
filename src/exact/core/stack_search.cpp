#include "exact/core/stack_search.hpp"

#include <algorithm>
#include <utility>

namespace mewc {

void StackSearch::start(Subtree subtree) {
  root_ = std::move(subtree);
  root_.bound = std::min(root_.bound, kPlusInfinity - 1);
  loaded_ = false;
  height_ = 0;
}

void StackSearch::ensure_loaded() {
  if (std::exchange(loaded_, true)) return;
  if (levels_.size() < root_.candidates.size()) levels_.resize(root_.candidates.size());
  node_fraction_ = root_.fraction;
  load();
}

bool StackSearch::advance(std::uint64_t effort) {
  ensure_loaded();
  if (has_branch()) run(effort);
  return has_branch();
}

void StackSearch::push_root() {
  Vertex* room = branch_room(root_.branches.size());
  for (const Vertex v : root_.branches) *room++ = index_.number(v);
  push(root_.branches.size());
}

std::vector<Vertex>& StackSearch::clique_at(std::size_t depth) {
  clique_ = root_.clique;
  for (std::size_t d = 0; d < depth; ++d) clique_.push_back(index_.vertices()[taken(d)]);
  return clique_;
}

Subtree StackSearch::subtree_at(std::size_t depth, std::size_t skipped) {
  Subtree subtree;
  subtree.clique = clique_at(depth);
  for (const Vertex v : open_branches(depth).subspan(skipped)) {
    subtree.branches.push_back(index_.vertices()[v]);
  }
  describe(depth, skipped, subtree);
  subtree.bound = std::min(root_.bound, level_bound(depth, skipped));
  subtree.fraction =
      levels_[depth].fraction_between(levels_[depth].next + skipped, levels_[depth].end);
  return subtree;
}

std::optional<Subtree> StackSearch::split() {
  // A root without branches might turn out to be a leaf, and only advance() may finish.
  if (!loaded_ && root_.branches.size() >= 2) ensure_loaded();
  for (std::size_t depth = 0; depth < height_; ++depth) {
    const std::size_t open = open_branches(depth).size();
    if (open == 0 || (open == 1 && depth + 1 == height_)) continue;
    const std::size_t kept = (open + 1) / 3;
    Subtree given = subtree_at(depth, kept);
    levels_[depth].end = levels_[depth].next + kept;
    return given;
  }
  return std::nullopt;
}

std::vector<Subtree> StackSearch::open_subtrees() {
  if (!loaded_) return {root_};
  std::vector<Subtree> open;
  for (std::size_t depth = 0; depth < height_; ++depth) {
    if (!open_branches(depth).empty()) open.push_back(subtree_at(depth, 0));
  }
  return open;
}

Weight StackSearch::bound() {
  if (!loaded_) return root_.bound;
  Weight highest = kMinusInfinity;
  for (std::size_t depth = 0; depth < height_ && highest < root_.bound; ++depth) {
    if (!open_branches(depth).empty()) highest = std::max(highest, level_bound(depth, 0));
  }
  return std::min(highest, root_.bound);
}

}  // namespace mewc
