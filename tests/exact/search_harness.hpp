#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

#include "exact/search_plan.hpp"
#include "search/solution_check.hpp"
#include "search/tuning.hpp"

namespace mewc::testing {

/// Makes searches with a context of their own.
SearchMaker maker_of(const Problem& problem, SearchGoal goal, Simd simd, const Tuning& tuning,
                     std::function<std::unique_ptr<TreeSearch>(const SearchContext&)> make);
SearchMaker maker_of(const SearchPlan& plan);

/// The goal of solve() with this Options::top.
SearchGoal goal_for(const Problem& problem, std::size_t top);

/// Moves about a third of the numbers, and at times to the ends of their ranges.
Tuning random_tuning(std::uint64_t seed);

/// Searches a subtree to its end in random slices, splitting it and restarting it from its open
/// subtrees at random. On the way it expects the fractions to add up, and the bounds to cover every
/// clique that the sink takes later.
SearchCounters search_in_pieces(const SearchMaker& make_search, const Subtree& root,
                                CliqueSink& sink, std::uint64_t seed);

/// Expects the weights of the `top` heaviest cliques, as Options::top defines them, to be those
/// of brute force. The searches must deliver only maximal cliques where that definition says so.
/// For odd seeds, they run in the checking mode.
void expect_heaviest(const Problem& problem, const SearchMaker& make_search, const Subtree& root,
                     std::size_t top, std::uint64_t seed);

/// The same for the searches of a SearchPlan.
void expect_heaviest(const Problem& problem, bool pivoting, Simd simd, std::size_t top,
                     std::uint64_t seed, const Tuning& tuning = kDefaultTuning);

/// Keeps every clique that is offered, with its vertices sorted.
struct CollectingSink final : CliqueSink {
  Weight floor = kMinusInfinity;
  std::vector<Clique> cliques;

  [[nodiscard]] Weight threshold() const override { return floor; }
  void offer(std::span<const Vertex> vertices, Weight weight, std::string_view) override;
  /// In the order of all_cliques().
  [[nodiscard]] std::vector<Clique> sorted() const;
};

}  // namespace mewc::testing
