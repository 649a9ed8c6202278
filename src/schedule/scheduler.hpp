// One rank's part in sharing time between the engines; policy.hpp says who gets how much.
//
// One tree, the leader, is searched by all workers, which steal it from each other. Each other tree
// follows on a worker of its own, and so does the threshold ladder. Every worker has heuristics.
// After each slice a worker asks the policy which of its engines goes next. The first tree to run
// out ends the run, and a follower with the better forecast changes places with the leader.
#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <vector>

#include "heuristics/portfolio/primal_heuristics.hpp"
#include "schedule/tree_engine.hpp"
#include "search/followers.hpp"

namespace mewc {

/// All that is open of one tree, after so much work.
struct OpenTree {
  std::size_t tree = kColouringTree;
  double spent = 0;
  std::vector<Subtree> open{};
};

/// How a follower stands.
struct TreeReport {
  std::size_t tree = kColouringTree;
  Outlook outlook;
  /// Without the outlook's margins.
  std::optional<WorkLeft> left;
};

class Scheduler {
 public:
  struct Worker {
    CliqueSink& sink;
    TechniqueLog& log;
    /// Among those of all ranks.
    std::uint64_t number;
  };

  struct Setup {
    const SearchPlan& plan;
    std::vector<Worker> workers;
    int rank = 0;
    int ranks = 1;
    /// The wall time after which the proof is given up for good.
    std::optional<double> time_limit;
    /// Whether there are other trees than the leader's.
    bool has_followers = true;
    /// The candidates of the root, which `root` gives on demand.
    std::size_t root_size = 0;
    std::function<Subtree()> root;
    /// The vertices of the best clique, if no other is wanted; else 0.
    std::function<std::size_t()> best_size;
    /// These may be null. The estimate is of the colouring search, on the last worker of rank 0.
    PrimalHeuristics* heuristics = nullptr;
    SolutionCheck* check = nullptr;
    RunningEstimate* estimate = nullptr;
    /// The tree that had the most time in the run that this one resumes, and that time.
    std::size_t favoured_tree = kColouringTree;
    double favoured_seconds = 0;
  };

  Scheduler(Setup setup, std::size_t leader);
  ~Scheduler();

  // For a worker, on its own thread.

  /// The worker's search of the leader's tree, timed. It must not outlive this.
  [[nodiscard]] std::unique_ptr<TreeSearch> timed(unsigned worker,
                                                  std::unique_ptr<TreeSearch> search);
  /// Counts work that the leader needs before its tree can start: the warm start.
  void count_for_leader(unsigned worker, double seconds);
  /// Gives a slice to another engine than the leader, if one is due.
  bool take_turn(unsigned worker);
  /// For a worker that has no subtree: it works inside another's node, if it can.
  bool help(unsigned worker);

  // For any thread.

  [[nodiscard]] std::size_t leader() const { return leader_; }
  /// Of this rank's followers.
  [[nodiscard]] Followers followers() const;
  [[nodiscard]] bool has_ended() const { return has_ended_; }
  /// A follower on this rank that should lead.
  [[nodiscard]] std::optional<std::size_t> challenger() const;
  /// What rank 0 has learnt: what the leader still needs, and whether only the size counts and the
  /// best clique is a few vertices short of the bound.
  void advise(const std::optional<WorkLeft>& leader_left, bool is_near_bound);

  // While the workers rest.

  [[nodiscard]] double leader_spent() const;
  [[nodiscard]] std::vector<TreeReport> reports();
  /// Those of this rank's followers that have started.
  [[nodiscard]] std::vector<OpenTree> open_trees();
  /// Ignored unless the tree follows on this rank.
  void resume(OpenTree tree);
  /// On every rank. The one on which the tree followed gets its open subtrees and its time.
  OpenTree change_leader(std::size_t tree);
  /// On every rank, after that.
  void start_turn(double leader_spent);
  /// Of the engines other than the leader.
  [[nodiscard]] std::uint64_t nodes_of(unsigned worker) const;

 private:
  class TimedSearch;
  struct Seat;

  /// The worker of this rank, if any, on which an engine lives that has a worker of its own.
  [[nodiscard]] std::optional<unsigned> home_of(std::size_t engine) const;
  [[nodiscard]] bool fits_all_workers(std::size_t tree) const;
  [[nodiscard]] Outlook prior_of(std::size_t tree, Seat& seat) const;
  [[nodiscard]] Outlook leader_outlook(Seat& seat) const;
  void publish(Seat& seat);

  Setup setup_;
  const Tuning& tuning_;
  std::size_t all_workers_;
  Policy policy_;
  std::vector<std::unique_ptr<Seat>> seats_;
  /// By tree; null where it follows on another rank.
  std::vector<TreeEngine*> trees_;

  std::size_t leader_;
  /// Before its present turn.
  double leader_spent_ = 0;
  std::atomic<bool> has_ended_ = false;
  std::atomic<bool> is_near_bound_ = false;
  std::atomic<std::size_t> challenger_;

  mutable std::mutex mutex_;
  std::optional<WorkLeft> leader_left_;
  /// By worker.
  std::vector<Followers> followers_;
};

}  // namespace mewc
