#pragma once

#include <memory>
#include <optional>

#include "mewc/options.hpp"
#include "mewc/problem.hpp"
#include "search/clique_sink.hpp"
#include "search/tree_search.hpp"

namespace mewc {

/// What a tree search is to deliver, of the cliques of an allowed size that pass the threshold.
struct SearchGoal {
  /// Choose branches by the pivot rule, not by a bound. Subtrees then carry `excluded`, so they
  /// cannot move between the two kinds of search.
  bool bron_kerbosch = false;
  /// Only cliques that are maximal in the graph. Without it, the Bron-Kerbosch search may still
  /// skip others when the problem is monotone.
  bool maximal_only = false;
  /// Count them in SearchCounters::cliques and offer none.
  bool count_only = false;
};

/// Chooses the search that suits a problem, and holds what one rank's searches share.
class SearchPlan {
 public:
  /// `simd` is a path that this processor has. The problem must outlive the plan, and the plan
  /// its searches.
  SearchPlan(const Problem& problem, SearchGoal goal, Simd simd);
  ~SearchPlan();

  /// The whole search space, less what cannot weigh more than `threshold`, with a finite bound.
  /// It is the same on every rank for one threshold.
  [[nodiscard]] Subtree root(Weight threshold) const;

  /// A search for one thread. Any thread may call this. If all that it will get descends from
  /// root(root_threshold), it can load that now, and every part of it quickly afterwards.
  [[nodiscard]] std::unique_ptr<TreeSearch> make_search(
      CliqueSink& sink, std::optional<Weight> root_threshold = {}) const;

 private:
  struct Shared;
  std::unique_ptr<Shared> shared_;
};

}  // namespace mewc
