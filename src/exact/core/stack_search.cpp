#include "exact/core/stack_search.hpp"

#include <algorithm>
#include <utility>

namespace mewc {

void StackSearch::start(Subtree subtree) {
  fraction_kept_ += subtree.fraction - open_fraction();
  root_ = std::move(subtree);
  root_.bound = std::min(root_.bound, kPlusInfinity - 1);
  loaded_ = false;
  height_ = 0;
}

void StackSearch::ensure_loaded() {
  if (std::exchange(loaded_, true)) return;
  if (levels_.size() < root_.candidates.size()) levels_.resize(root_.candidates.size());

  load();
}

bool StackSearch::advance(std::uint64_t effort) {
  const TechniqueLog::Scope scope(log_, technique_);
  ensure_loaded();
  if (has_branch()) run(effort);
  log_.count_nodes(technique_, nodes_ - std::exchange(nodes_logged_, nodes_));
  return has_branch();
}

SearchCounters StackSearch::counters() const {
  return {nodes_, cliques_, fraction_kept_ - open_fraction()};
}

double StackSearch::part_between(const Level& level, std::size_t from, std::size_t to) const {
  const auto from_here_on = [&](std::size_t place) {
    return law_of(level).fraction_of_last(level.first + level.count - place, level.count,
                                          level.candidates - level.count);
  };
  return level.part * (from_here_on(from) - from_here_on(to));
}

std::vector<double> StackSearch::node_fractions() const {
  std::vector<double> fractions(height_, root_.fraction);
  for (std::size_t depth = 1; depth < height_; ++depth) {
    const Level& parent = levels_[depth - 1];
    fractions[depth] = fractions[depth - 1] * part_between(parent, parent.next - 1, parent.next);
  }
  return fractions;
}

double StackSearch::open_fraction() const {
  if (!loaded_) return root_.fraction;
  const std::vector<double> fractions = node_fractions();
  double open = 0;
  for (std::size_t depth = 0; depth < height_; ++depth) {
    const Level& level = levels_[depth];
    open += fractions[depth] * part_between(level, level.next, level.end);
  }
  return open;
}

void StackSearch::push_root() {
  Vertex* room = branch_room(root_.branches.size());
  for (const Vertex v : root_.branches) *room++ = index_.number(v);
  push(root_.branches.size(), root_.candidates.size());
}

std::vector<Vertex>& StackSearch::clique_at(std::size_t depth) {
  clique_ = root_.clique;
  for (std::size_t d = 0; d < depth; ++d) clique_.push_back(index_.vertices()[taken(d)]);
  return clique_;
}

Subtree StackSearch::subtree_at(std::size_t depth, std::size_t skipped, double node_fraction) {
  Subtree subtree;
  subtree.clique = clique_at(depth);
  for (const Vertex v : open_branches(depth).subspan(skipped)) {
    subtree.branches.push_back(index_.vertices()[v]);
  }
  describe(depth, skipped, subtree);
  subtree.bound = std::min(root_.bound, level_bound(depth, skipped));
  const Level& level = levels_[depth];
  subtree.fraction = node_fraction * part_between(level, level.next + skipped, level.end);
  subtree.mode = SearchMode::kDegreeOrder;
  return subtree;
}

std::optional<Subtree> StackSearch::split() {
  // A root without branches might turn out to be a leaf, and only advance() may finish.
  if (!loaded_ && root_.branches.size() >= 2) ensure_loaded();
  for (std::size_t depth = 0; depth < height_; ++depth) {
    const std::size_t open = open_branches(depth).size();
    if (open == 0 || (open == 1 && depth + 1 == height_)) continue;
    Level& level = levels_[depth];
    const std::size_t kept =
        open - law_of(level).last_half(open, level.candidates - (level.end - level.first));
    Subtree given = subtree_at(depth, kept, node_fractions()[depth]);
    level.end = level.next + kept;
    fraction_kept_ -= given.fraction;
    return given;
  }
  return std::nullopt;
}

std::vector<Subtree> StackSearch::open_subtrees() {
  if (!loaded_) return {root_};
  const std::vector<double> fractions = node_fractions();
  std::vector<Subtree> open;
  for (std::size_t depth = 0; depth < height_; ++depth) {
    if (!open_branches(depth).empty()) open.push_back(subtree_at(depth, 0, fractions[depth]));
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
