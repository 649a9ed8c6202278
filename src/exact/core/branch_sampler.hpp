// What a probe needs in order to draw one branch of a node: a guess at the work under each, by
// which it prefers those that look large, and the subtree of the one that it has drawn.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <vector>

#include "exact/core/frame.hpp"
#include "exact/core/search_context.hpp"
#include "search/subtree.hpp"

namespace mewc {

/// As Subtree::bound, for a branch of the root. Only the sparse search has one.
using BranchBound = std::function<Weight(Vertex)>;

/// One thread's own.
class BranchSampler {
 public:
  BranchSampler(const SearchContext& context, BranchBound branch_bound);

  /// In no particular unit: one for each branch, or one in all if there are none. It is 0 only for
  /// a branch that the search would skip.
  std::vector<double> guess_work(const Subtree& subtree, Weight threshold);
  Subtree only_branch(const Subtree& subtree, std::size_t branch);

 private:
  [[nodiscard]] bool is_on_lists(const Subtree& subtree) const;
  std::vector<double> child_sizes(const Subtree& subtree);
  std::vector<double> guess_work_on_lists(const Subtree& subtree, Weight threshold);

  SearchContext context_;
  BranchBound branch_bound_;
  /// For each vertex; all 0 between calls.
  std::vector<std::uint8_t> marks_;
  /// The adjacency matrix, unless the graph is too large for one.
  std::size_t words_ = 0;
  std::vector<Word> matrix_;
};

}  // namespace mewc
