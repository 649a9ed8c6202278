// Takes a tree search from its root, or from a checkpoint, to its end or to a reason to stop. All
// ranks pause together to save a checkpoint, to show the estimator what is open, and to let another
// tree lead.
#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "exact/search_plan.hpp"
#include "heuristics/portfolio/primal_heuristics.hpp"
#include "parallel/cliques/clique_route.hpp"
#include "parallel/stealing/search_job.hpp"
#include "schedule/scheduler.hpp"
#include "search/equal_weights.hpp"
#include "search/solution_check.hpp"
#include "solve/run.hpp"

namespace mewc {

class ParallelSearch;

class TreeRun final : private SearchJob {
 public:
  struct Outcome {
    StopReason stopped_by = StopReason::kFinished;
    /// Of all ranks, in this run.
    Tally tally;
  };

  /// How a search stands at its end, on rank 0. All ranks have the first.
  struct Rest {
    bool is_open = false;
    /// What is open of the colouring search's tree.
    std::vector<Subtree> colouring;
    /// Of every tree, the leader's too.
    std::vector<TreeReport> trees;
  };

  /// For a search that is run only to see how large it is. All ranks call it.
  using AtEnd = std::function<void(const SearchPlan&, Rest)>;

  /// With `heuristics` there is a warm start, and their portfolio gets a part of the time.
  TreeRun(Run& run, SearchGoal goal, PrimalHeuristics* heuristics = nullptr);
  ~TreeRun() override;

  /// Collective. Afterwards the incumbents are merged and the checkpoint is saved.
  Outcome search(CliqueRoute& route, const AtEnd& at_end = {});

  /// As Result::size_bound, for a bound on the weight.
  [[nodiscard]] std::optional<std::size_t> size_bound(Weight bound);

 private:
  std::unique_ptr<TreeSearch> make_search(unsigned worker, CliqueSink& sink) override;
  Subtree cut(Subtree& subtree) override;
  [[nodiscard]] bool is_bron_kerbosch() const override { return goal_.bron_kerbosch; }
  bool wants_pause(double now, std::uint64_t nodes) override;
  void on_tally(const Tally& tally) override;
  [[nodiscard]] Advice advice() const override;
  std::optional<Followers> side_work(unsigned worker) override;
  bool idle_work(unsigned worker) override { return scheduler_->help(worker); }

  /// What all ranks have agreed at a pause.
  struct Pause : Outcome {
    bool saves = false;
    bool renews = false;
    std::optional<std::size_t> challenger{};
    [[nodiscard]] bool ends() const { return !tally.busy || stopped_by != StopReason::kFinished; }
  };

  /// Collective. The leader's first subtrees; nothing if the run was stopped before it had a root.
  std::optional<std::vector<Subtree>> start(CliqueRoute& route);
  bool make_plan(const StopPoll& poll);
  Outcome stop_before_the_root();
  void choose_sinks(CliqueRoute& route);
  [[nodiscard]] Weight planning_threshold() const;
  std::vector<OpenTree> first_trees();
  std::vector<Subtree> make_scheduler(std::vector<OpenTree> trees);
  Pause search_until_change(ParallelSearch& parallel);
  std::vector<Subtree> change_leader(ParallelSearch& parallel, const Pause& pause);
  Pause agree(Tally mine);
  Rest rest_of(ParallelSearch& parallel, const Tally& tally);
  void use_open_subtrees(ParallelSearch& parallel, const Pause& pause);
  [[nodiscard]] bool wants_renewal(double now) const;
  [[nodiscard]] std::optional<WorkLeft> leader_left(const Tally& tally);
  void show_work_left(const Tally& tally, Progress& progress) const;
  [[nodiscard]] std::size_t all_workers() const { return run_.workers.size() * run_.ranks.size(); }
  [[nodiscard]] bool colouring_leads() const { return scheduler_->leader() == kColouringTree; }
  [[nodiscard]] Pace pace() const;
  /// The worker of rank 0 that probes the colouring search's tree.
  [[nodiscard]] unsigned probing_worker() const { return run_.workers.size() - 1; }
  void check_open(std::span<const Subtree> open, std::string_view step);

  Run& run_;
  SearchGoal goal_;
  Bound bound_;
  std::optional<SearchPlan> plan_;
  std::optional<SolutionCheck> check_;
  std::vector<std::unique_ptr<CliqueSink>> raised_sinks_;
  /// By thread: the route's, or those in the checking mode.
  std::vector<CliqueSink*> sinks_;
  /// On rank 0, for the colouring search.
  std::optional<RunningEstimate> estimate_;
  std::optional<Scheduler> scheduler_;
  /// Of the leaders before the present one, and of the colouring search among them.
  std::uint64_t earlier_nodes_ = 0;
  std::uint64_t earlier_colouring_nodes_ = 0;
  /// On rank 0, of a relaxation that leads: its pace, and its forecast until that is steady.
  PaceEstimate pace_;
  std::optional<WorkLeft> left_at_start_;
  /// On rank 0, as of the last tally.
  Advice advice_;
  /// Worked out when first needed.
  std::optional<std::optional<EqualWeights>> equal_weights_;
  /// The same on all ranks. A checkpoint does not say what it was.
  std::optional<Weight> root_threshold_;
  PrimalHeuristics* heuristics_;
  std::atomic<bool> out_of_nodes_ = false;
  /// When the leader took over.
  double start_seconds_ = 0;
  /// On rank 0, by the communicator's clock.
  std::optional<double> checkpoint_due_;
  /// Likewise: no pause for the estimator's sake comes sooner.
  double earliest_renewal_ = 0;
};

}  // namespace mewc
