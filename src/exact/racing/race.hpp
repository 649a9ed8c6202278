// Chooses the bound by measuring. All workers start with the colouring search, so easy graphs pay
// nothing. Once that has run for as long as a relaxation's root would, one worker estimates what is
// left of its tree, and lets the relaxations search the whole problem on the side:
//
// - each gets a small part of the estimated time, and more while it promises to finish first;
// - one that the problem's structure favours gets a head start, whatever the estimate says;
// - one whose measured forecast is the shorter wins, and its open nodes replace all others;
// - if no proof is in reach of the time limit, they and the threshold ladder go on, to tighten the
// reported bound.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "exact/core/tree_estimator.hpp"
#include "exact/racing/threshold_ladder.hpp"
#include "exact/search_plan.hpp"
#include "search/solution_check.hpp"

namespace mewc {

class Race {
 public:
  struct Conditions {
    /// Of all ranks.
    std::size_t workers = 1;
    /// The seconds after which the proof is given up for good.
    std::optional<double> time_limit;
    /// May be null.
    SolutionCheck* check = nullptr;
    /// The plan's root, if it is at hand. A large graph's takes a pass over its edges.
    std::optional<Subtree> root{};
  };

  /// The sink and the log are those of the worker that holds the race.
  Race(const SearchPlan& plan, Conditions conditions, CliqueSink& sink, TechniqueLog& log);
  ~Race();

  /// The same search, which now gives some of its slices to the race. It must not outlive this.
  [[nodiscard]] std::unique_ptr<TreeSearch> beside(std::unique_ptr<TreeSearch> search);

  // For any thread.

  /// Tells it how many nodes all workers of all runs have searched.
  void note_nodes(std::uint64_t nodes) { nodes_done_ = nodes; }
  /// As Subtree::bound, for the whole problem.
  [[nodiscard]] Weight bound() const { return bound_; }
  [[nodiscard]] bool is_won() const { return is_won_; }
  /// The most of its worker's time that it would leave to the heuristics.
  [[nodiscard]] double spare_time_ratio() const;

  /// Once it is won and its worker rests: all that is left to search.
  [[nodiscard]] std::vector<Subtree> winning_subtrees();

 private:
  class Host;
  struct Entrant;

  /// Takes a slice if one is due, after the main search has had this much in all.
  bool take_turn(double main_seconds, std::uint64_t main_nodes);
  bool is_time_to_start(double seconds);
  [[nodiscard]] double delay_for(double root_seconds) const;
  [[nodiscard]] Entrant* favourite_that_is_due();
  [[nodiscard]] double seconds_in_reach() const;
  [[nodiscard]] double budget_left(bool is_hopeless, double estimated_seconds) const;
  void estimate();
  [[nodiscard]] Entrant* next_entrant(double seconds_left, double budget);
  double advance(Entrant& entrant, double seconds_left);
  double advance_ladder();
  void lower_bound_to(Weight bound);
  [[nodiscard]] SearchMaker unlogged_search();
  [[nodiscard]] std::uint64_t nodes() const;

  const SearchPlan& plan_;
  Conditions conditions_;
  SearchContext context_;
  const Tuning& tuning_;
  /// For the searches inside the estimator and the ladder, whose work is logged as theirs.
  TechniqueLog inner_log_;

  std::optional<Subtree> root_;
  bool has_entrants_ = false;
  std::vector<Entrant> entrants_;
  Entrant* winner_ = nullptr;
  std::optional<TreeEstimator> estimator_;
  std::optional<ThresholdLadder> ladder_;

  double start_seconds_ = 0;
  double main_seconds_ = 0;
  double estimator_seconds_ = 0;
  double ladder_seconds_ = 0;
  /// What the main search is to have had before the next slice.
  double next_turn_ = 0;

  std::atomic<std::uint64_t> nodes_done_ = 0;
  std::atomic<Weight> bound_ = kPlusInfinity;
  std::atomic<bool> is_won_ = false;
  std::atomic<bool> is_tightening_ = false;
  std::atomic<bool> is_promising_ = false;
};

}  // namespace mewc
