#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "graph/local_index.hpp"
#include "search/tree_search.hpp"

namespace mewc {

/// The bookkeeping of a search whose open work is one list of branches for each depth: slices,
/// splitting and fractions. A branch stands for the cliques that hold it and no earlier branch of
/// its list, so a list can be cut anywhere.
class StackSearch : public TreeSearch {
 public:
  void start(Subtree subtree) final;
  bool advance(std::uint64_t effort) final;
  std::optional<Subtree> split() final;
  [[nodiscard]] std::vector<Subtree> open_subtrees() final;
  [[nodiscard]] Weight bound() final;
  [[nodiscard]] SearchCounters counters() const final { return counters_; }

 protected:
  explicit StackSearch(const Problem& problem) : index_(problem) {}

  /// Numbers the root's candidates in `index_`, and calls push_root() or visits the root.
  virtual void load() = 0;
  /// Takes branches until has_branch() fails or the effort is spent, and at least one.
  virtual void run(std::uint64_t effort) = 0;
  /// Fills in `candidates` and `excluded` for a depth, as they are once the first `skipped` of
  /// its open branches are done.
  virtual void describe(std::size_t depth, std::size_t skipped, Subtree& subtree) = 0;
  /// As Subtree::bound, for the open branches of a depth less the first `skipped`.
  virtual Weight level_bound(std::size_t depth, std::size_t skipped) = 0;

  /// Leaves the depths that are finished. Returns whether any is left.
  bool has_branch() {
    while (height_ > 0 && levels_[height_ - 1].next == levels_[height_ - 1].end) --height_;
    return height_ > 0;
  }
  /// Takes the next branch of the deepest level. Its node must end in push().
  Vertex take_branch() {
    Level& level = levels_[height_ - 1];
    node_fraction_ = level.fraction_between(level.next, level.next + 1);
    return level.taken = branches_[level.next++];
  }
  /// Where to write up to `most` branches for the next push().
  Vertex* branch_room(std::size_t most) {
    if (branches_.size() < first_free() + most) branches_.resize(2 * (first_free() + most));
    return branches_.data() + first_free();
  }
  /// Ends the visit of a node, which has this many branches.
  void push(std::size_t count) {
    if (count == 0) {
      counters_.fraction_done += node_fraction_;
      return;
    }
    const std::size_t first = first_free();
    const std::size_t end = first + count;
    levels_[height_++] = {first, end, end, node_fraction_ / static_cast<double>(count * count), 0};
  }
  /// Opens the branches that the root came with.
  void push_root();
  /// Removes the deepest level, so that its node can be visited again. That must end in push().
  void pop() {
    const Level& level = levels_[--height_];
    node_fraction_ = level.fraction_between(level.next, level.end);
  }

  /// How many levels there are, which is also the depth of the node being visited.
  [[nodiscard]] std::size_t height() const { return height_; }
  /// The branch that leads down from a depth.
  [[nodiscard]] Vertex taken(std::size_t depth) const { return levels_[depth].taken; }
  [[nodiscard]] std::span<const Vertex> open_branches(std::size_t depth) const {
    return {branches_.data() + levels_[depth].next, branches_.data() + levels_[depth].end};
  }
  /// The clique at a depth, in the graph's numbering. It lasts until the next call.
  std::vector<Vertex>& clique_at(std::size_t depth);

  Subtree root_;
  LocalIndex index_;
  SearchCounters counters_;

 private:
  struct Level {
    std::size_t next = 0;
    std::size_t end = 0;
    /// What `end` was before any split.
    std::size_t full_end = 0;
    double fraction_unit = 0;
    Vertex taken = 0;

    /// Earlier branches have more candidates, so the last k are taken to cost k * k units.
    [[nodiscard]] double fraction_between(std::size_t first, std::size_t last) const {
      return fraction_unit * static_cast<double>(static_cast<std::int64_t>(
                                 (last - first) * (2 * full_end - first - last)));
    }
  };

  [[nodiscard]] std::size_t first_free() const {
    return height_ == 0 ? 0 : levels_[height_ - 1].end;
  }
  void ensure_loaded();
  Subtree subtree_at(std::size_t depth, std::size_t skipped);

  bool loaded_ = true;
  std::vector<Level> levels_;
  std::size_t height_ = 0;
  /// The levels' lists, end to end, in the numbering of `index_`.
  std::vector<Vertex> branches_;
  double node_fraction_ = 0;
  std::vector<Vertex> clique_;
};

}  // namespace mewc
