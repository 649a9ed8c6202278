#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "mewc/solve.hpp"
#include "parallel/placement/placement.hpp"
#include "parallel/threads/task_pool.hpp"
#include "search/incumbent.hpp"
#include "search/technique_log.hpp"
#include "search/tuning.hpp"
#include "solve/checkpoint/checkpoint_file.hpp"
#include "solve/run_monitor.hpp"

namespace mewc {

/// Throws std::logic_error unless the graph has this clique, at this weight and an allowed size.
void check_answer(const Problem& problem, std::span<const Vertex> vertices, Weight weight);

/// One rank's part of one call of solve() or enumerate(): what every algorithm needs before it
/// starts and after it ends.
struct Run {
  /// Collective. Places the threads, and fills the incumbent from the options and the checkpoint.
  Run(const Problem& problem, const Options& options, const Controls& controls, Communicator& ranks,
      const Purpose& purpose);

  [[nodiscard]] std::optional<StopReason> stop_reason(double now) const {
    return monitor.stop_reason(now, incumbent.best_weight());
  }
  /// The best weight, and the counters of this run added to those of earlier runs.
  [[nodiscard]] Progress progress(const SearchCounters& counters) const;
  /// With the incumbent. Does nothing on a rank without `checkpoint`.
  void save(const SearchCounters& counters, std::vector<Subtree> open = {});

  /// Collective. Gives every rank the best cliques of all.
  void merge_incumbents();
  /// Collective, once the incumbents are merged. The status is kFeasible or kUnknown.
  Result finish(StopReason stopped_by);

  const Problem& problem;
  const Options& options;
  Communicator& ranks;
  RunMonitor monitor;
  Simd simd;
  Tuning tuning;
  Placement placement;
  std::unique_ptr<TaskPool> pool;
  std::vector<WorkerReport> workers;
  /// By thread.
  std::vector<TechniqueLog> logs;
  /// Hears of every clique that the incumbent keeps. Set it only while no worker runs.
  std::function<void(const Clique&, std::string_view found_by)> on_kept;
  Incumbent incumbent;

  /// On rank 0, if the options name one.
  std::optional<CheckpointFile> checkpoint;
  std::function<void()> before_save;
  bool resumed = false;
  /// What the checkpoint held. Only rank 0 has the open subtrees.
  SavedState earlier;

 private:
  void resume(const Purpose& purpose);
  [[nodiscard]] SearchCounters with_earlier(const SearchCounters& counters) const;
};

}  // namespace mewc
