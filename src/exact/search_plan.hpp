#pragma once

#include <memory>
#include <optional>

#include "exact/core/search_context.hpp"
#include "search/tree_search.hpp"

namespace mewc {

/// Chooses the search that suits a problem, and holds what one rank's searches share.
class SearchPlan {
 public:
  /// `simd` is a path that this processor has. The problem and the tuning must outlive the plan,
  /// and the plan its searches.
  SearchPlan(const Problem& problem, SearchGoal goal, Simd simd, const Tuning& tuning);
  ~SearchPlan();

  /// The whole search space, less what cannot weigh more than `threshold`, with a finite bound.
  /// It is the same on every rank for one threshold.
  [[nodiscard]] Subtree root(Weight threshold) const;

  /// A search for one thread. Any thread may call this. If all that it will get descends from
  /// root(root_threshold), it can load that now, and every part of it quickly afterwards.
  [[nodiscard]] std::unique_ptr<TreeSearch> make_search(
      CliqueSink& sink, TechniqueLog& log, std::optional<Weight> root_threshold = {}) const;

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace mewc
