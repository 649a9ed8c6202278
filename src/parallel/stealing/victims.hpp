// Whom an idle rank asks for work: near ranks first, since their answers come sooner.
#pragma once

#include <span>
#include <vector>

#include "graph/random.hpp"
#include "parallel/placement/placement.hpp"

namespace mewc {

/// Whom one rank asks for work.
class Victims {
 public:
  /// `localities` has an entry for each rank.
  Victims(int rank, std::span<const Locality> localities);

  /// The ranks to try, last first: one that shares the L3 cache, one on the node, then any.
  std::vector<int> draw();

  /// The ranks to wait for when those have nothing: this one's neighbours in a hypercube, so that
  /// work reaches every rank from any other in log2(ranks) steps.
  [[nodiscard]] const std::vector<int>& lifelines() const { return lifelines_; }

  /// The lifeline toward rank 0. These form a binomial tree, in which a rank's highest child leads
  /// to half of the ranks below it, the next to a quarter, and so on.
  [[nodiscard]] int first_lifeline() const { return rank_ & (rank_ - 1); }

 private:
  int rank_;
  std::size_t rank_count_;
  Random random_;
  std::vector<int> same_cache_;
  std::vector<int> same_node_;
  std::vector<int> lifelines_;
};

}  // namespace mewc
