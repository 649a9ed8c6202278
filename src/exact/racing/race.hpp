// Chooses the bound by measuring. All workers start with the colouring search, so easy graphs pay
// nothing. Once that has run for as long as a relaxation's root would, one worker takes the
// estimate of what is left of its tree, and lets the relaxations search the whole problem on the
// side:
//
// - each gets a small part of the estimated time, and more while it promises to finish first;
// - one that the problem's structure favours gets a head start, whatever the estimate says;
// - one whose root is likely to end the search is tried if that would clearly be sooner;
// - one whose measured forecast is the shorter wins, and its open nodes replace all others;
// - if no proof is in reach of the time limit, they and the threshold ladder go on, to tighten the
// reported bound.
#pragma once

#include <atomic>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "exact/racing/running_estimate.hpp"
#include "exact/racing/threshold_ladder.hpp"
#include "exact/relaxation/relaxation_search.hpp"
#include "exact/search_plan.hpp"
#include "search/solution_check.hpp"

namespace mewc {

/// Where the colouring needs this many times a relaxation's root, any estimate hangs on how that
/// relaxation fares.
inline constexpr double kRootsThatMatter = 1000;

class Race {
 public:
  struct Conditions {
    /// Of all ranks.
    std::size_t workers = 1;
    /// The seconds after which the proof is given up for good.
    std::optional<double> time_limit;
    /// May be null.
    SolutionCheck* check = nullptr;
    /// Gives the plan's root, if the search lasts long enough.
    std::function<Subtree()> root;
    /// The vertices of the best clique, if no other is wanted. May be empty.
    std::function<std::size_t()> best_size{};
  };

  /// How a relaxation stands that has not dropped out. Times are those of one worker.
  struct Prospect {
    Bound bound;
    double root_seconds = 0;
    double seconds_spent = 0;
    std::uint64_t nodes = 0;
    RelaxationSearch::Forecast forecast;
    /// While its root is likely to end the search: a rough guess at what that takes yet.
    std::optional<double> seconds_to_close;
  };

  /// The estimate, the sink and the log are those of the worker that holds the race.
  Race(const SearchPlan& plan, Conditions conditions, RunningEstimate& estimate, CliqueSink& sink,
       TechniqueLog& log);
  ~Race();

  /// The estimate's search, which now gives some slices to the race too. It must not outlive this.
  [[nodiscard]] std::unique_ptr<TreeSearch> beside(std::unique_ptr<TreeSearch> search);

  // For any thread.

  /// Those of the relaxations and the ladder, which that search counts as its own.
  [[nodiscard]] std::uint64_t nodes() const { return nodes_; }
  /// As Subtree::bound, for the whole problem.
  [[nodiscard]] Weight bound() const { return bound_; }
  [[nodiscard]] bool is_won() const { return is_won_; }
  /// Whether a relaxation may well end a search for which the colouring needs this long.
  [[nodiscard]] bool may_overtake(double seconds) const {
    return is_promising_ || seconds > kRootsThatMatter * shortest_untried_root_;
  }
  /// The most of its worker's time that it would leave to the heuristics.
  [[nodiscard]] double spare_time_ratio() const;

  // While its worker rests.

  [[nodiscard]] std::vector<Prospect> prospects() const;
  /// Bound::kColouring if no relaxation has won.
  [[nodiscard]] Bound winner() const;
  /// Once it is won: all that is left to search.
  [[nodiscard]] std::vector<Subtree> winning_subtrees();

 private:
  class Host;
  struct Entrant;

  /// Takes a slice if one is due.
  bool take_turn();
  bool is_time_to_start(double seconds);
  [[nodiscard]] double delay_for(double root_seconds) const;
  [[nodiscard]] double start_of(const Entrant& entrant) const;
  [[nodiscard]] bool has_waited(const Entrant& entrant, double seconds_left) const;
  [[nodiscard]] Entrant* favourite_that_is_due();
  void note_best_size();
  [[nodiscard]] bool looks_tight(const Entrant& entrant) const;
  [[nodiscard]] bool promises(const Entrant& entrant, double seconds_left) const;
  [[nodiscard]] double seconds_in_reach() const;
  [[nodiscard]] double budget_left(bool is_hopeless, double estimated_seconds) const;
  [[nodiscard]] Entrant* next_entrant(double seconds_left, double budget);
  double advance(Entrant& entrant, double seconds_left);
  double advance_ladder();
  void lower_bound_to(Weight bound);
  void count_nodes();
  void find_untried_root();
  [[nodiscard]] std::optional<double> seconds_to_close(const Entrant& entrant) const;

  const SearchPlan& plan_;
  Conditions conditions_;
  RunningEstimate& estimate_;
  SearchContext context_;
  const Tuning& tuning_;
  /// For the search inside the ladder, whose work is logged as the ladder's.
  TechniqueLog inner_log_;

  std::optional<Subtree> root_;
  std::vector<Entrant> entrants_;
  Entrant* winner_ = nullptr;
  std::optional<ThresholdLadder> ladder_;

  double main_seconds_ = 0;
  double ladder_seconds_ = 0;
  /// What the main search is to have had before the next slice.
  double next_turn_ = 0;
  bool is_estimate_rough_ = true;
  Weight threshold_;
  std::size_t best_size_ = 0;
  /// What the main search had had when the threshold rose to that.
  double threshold_seconds_ = 0;

  std::atomic<std::uint64_t> nodes_ = 0;
  std::atomic<Weight> bound_ = kPlusInfinity;
  std::atomic<double> shortest_untried_root_ = INFINITY;
  std::atomic<bool> is_won_ = false;
  std::atomic<bool> is_tightening_ = false;
  std::atomic<bool> is_promising_ = false;
};

}  // namespace mewc
