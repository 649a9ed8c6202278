#pragma once

#include <atomic>
#include <memory>
#include <optional>
#include <vector>

#include "exact/search_plan.hpp"
#include "heuristics/portfolio/primal_heuristics.hpp"
#include "parallel/cliques/clique_route.hpp"
#include "parallel/stealing/search_job.hpp"
#include "search/solution_check.hpp"
#include "solve/run.hpp"

namespace mewc {

/// Takes a tree search from its root, or from a checkpoint, to its end or to a reason to stop.
class TreeRun final : private SearchJob {
 public:
  struct Outcome {
    StopReason stopped_by = StopReason::kFinished;
    /// Of all ranks, in this run.
    Tally tally;
  };

  /// With `helpers`, their portfolio gets a part of the time.
  TreeRun(Run& run, SearchGoal goal, PrimalHeuristics* helpers = nullptr);

  /// Collective. Afterwards the incumbents are merged and the checkpoint is saved.
  Outcome search(CliqueRoute& route);

 private:
  std::unique_ptr<TreeSearch> make_search(unsigned worker, CliqueSink& sink) override;
  Subtree cut(Subtree& subtree) override;
  [[nodiscard]] bool is_bron_kerbosch() const override { return bron_kerbosch_; }
  bool wants_pause(double now, std::uint64_t nodes) override;
  void on_tally(const Tally& tally) override;
  [[nodiscard]] double side_time_ratio() const override { return portfolio_time_ratio_; }
  void side_work(unsigned worker) override;

  [[nodiscard]] Pace pace() const;
  Outcome agree(const Tally& mine);
  void check_open(std::span<const Subtree> open, std::string_view step);

  Run& run_;
  SearchPlan plan_;
  bool bron_kerbosch_;
  std::optional<SolutionCheck> check_;
  /// The same on all ranks. A checkpoint does not say what it was.
  std::optional<Weight> root_threshold_;
  PrimalHeuristics* helpers_;
  /// By thread, made when first needed.
  std::vector<std::unique_ptr<PrimalHeuristic>> portfolios_;
  std::atomic<double> portfolio_time_ratio_ = 0;
  std::atomic<bool> out_of_nodes_ = false;
  double start_seconds_ = 0;
  /// On rank 0, by the communicator's clock.
  std::optional<double> checkpoint_due_;
};

/// Distinct for all workers of all ranks, although ranks may have different numbers of threads.
inline std::uint64_t worker_number(const Communicator& ranks, unsigned thread) {
  return std::uint64_t{thread} * ranks.size() + ranks.rank();
}

}  // namespace mewc
