#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "exact/core/search_context.hpp"
#include "graph/random.hpp"
#include "graph/stop_poll.hpp"
#include "search/shared_loops.hpp"
#include "search/tree_growth.hpp"
#include "search/tree_search.hpp"
#include "system/memory_block.hpp"

namespace mewc {

class RelaxationSearch;
class TreeEstimator;
struct RelaxationEntry;

/// Chooses the search that suits a problem, and holds what one rank's searches share.
class SearchPlan {
 public:
  /// `simd` is a path that this processor has. The problem and the tuning must outlive the plan,
  /// and the plan its searches. Only an optimisation may force a relaxation. It throws Stopped if
  /// the poll does.
  SearchPlan(const Problem& problem, SearchGoal goal, Simd simd, const Tuning& tuning,
             Bound bound = Bound::kColouring, const StopPoll& poll = {},
             const BlockSource& blocks = private_block);
  ~SearchPlan();

  /// The whole search space, less what cannot weigh more than `threshold`, with a finite bound.
  /// It is the same on every rank for one threshold.
  [[nodiscard]] Subtree root(Weight threshold) const;

  /// The innermost vertices of a sparse graph, if they are dense enough to be worth a warm start of
  /// their own. The same on every rank.
  [[nodiscard]] std::vector<Vertex> dense_core() const;

  /// The mode in which a subtree of an earlier run is to be searched in this one.
  [[nodiscard]] SearchMode mode_for(SearchMode saved) const;

  /// A search for one thread. Any thread may call this. If all that it will get descends from
  /// root(root_threshold), it can load that now, and every part of it quickly afterwards.
  [[nodiscard]] std::unique_ptr<TreeSearch> make_search(
      CliqueSink& sink, TechniqueLog& log, std::optional<Weight> root_threshold = {}) const;

  /// What its searches go by when they split.
  [[nodiscard]] TreeGrowth& growth() const { return growth_; }

  // The parts of that search, for the scheduler.

  [[nodiscard]] SearchContext context(CliqueSink& sink, TechniqueLog& log) const;
  /// The search that uses no relaxation.
  [[nodiscard]] std::unique_ptr<TreeSearch> make_colouring(
      CliqueSink& sink, TechniqueLog& log, std::optional<Weight> root_threshold = {}) const;
  [[nodiscard]] std::unique_ptr<RelaxationSearch> make_relaxation(const RelaxationEntry& entry,
                                                                  CliqueSink& sink,
                                                                  TechniqueLog& log) const;
  /// For the tree of make_colouring(). The work of its search goes to `inner_log`.
  [[nodiscard]] std::unique_ptr<TreeEstimator> make_estimator(CliqueSink& sink,
                                                              TechniqueLog& inner_log,
                                                              std::vector<Subtree> open,
                                                              Random random = Random(1)) const;
  [[nodiscard]] const Tuning& tuning() const;

 private:
  struct Parts;

  [[nodiscard]] std::optional<Weight> threshold_to_load(std::optional<Weight> root_threshold) const;

  std::unique_ptr<Parts> parts_;
  mutable TreeGrowth growth_;
  mutable SharedLoops loops_;
};

/// Whether the search starts on adjacency lists. Only then does its root depend on the threshold.
bool needs_lists(const Graph& graph, const Tuning& tuning);

/// The whole search space, with a bound from one pass over the edges.
Subtree rough_root(const Problem& problem);

}  // namespace mewc
