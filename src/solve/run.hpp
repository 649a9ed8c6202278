#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "exact/core/core_bound.hpp"
#include "mewc/solve.hpp"
#include "parallel/placement/placement.hpp"
#include "parallel/threads/task_pool.hpp"
#include "search/incumbent.hpp"
#include "search/technique_log.hpp"
#include "search/tuning.hpp"
#include "solve/answer_checker.hpp"
#include "solve/call.hpp"
#include "solve/checkpoint/clique_list_file.hpp"
#include "solve/run_monitor.hpp"
#include "system/memory_block.hpp"

namespace mewc {

class ProofSink;

/// One rank's part of one search: what every algorithm needs before it starts and after it ends.
struct Run {
  /// Collective. Places the threads, and fills the incumbent from the options and from what the
  /// call has saved. The problem has no included or excluded vertices; the options are in its
  /// terms.
  Run(Call& call, const Problem& problem, Options options, const Controls& controls,
      Weight shift = 0);
  /// The search of a problem that `whole` has derived, on the same threads. It stops when that one
  /// must, and resumes `saved` if there is any. Its checkpoints go to `on_save`.
  Run(Run& whole, const Problem& problem, Options options, const Controls& controls,
      std::optional<SavedState> saved, std::function<void(SavedState)> on_save);

  /// Collective. Makes Problem::graph() ready, with one copy for each node. Throws Stopped at a
  /// time limit or a signal.
  void build_graph();

  [[nodiscard]] std::optional<StopReason> stop_reason(double now) const;
  /// For thread 0. Worked out when first needed.
  const CoreBound& core_bound();
  /// The best weight, and the counters of this run added to those of earlier runs.
  [[nodiscard]] Progress progress(const SearchCounters& counters) const;
  /// With the incumbent. Does nothing on a rank without `checkpoint`.
  void save(const SearchCounters& counters, std::vector<Subtree> open = {}, SavedTrees trees = {});

  /// For a SearchPlan that all ranks make at once, so that each node orders the graph only once.
  BlockSource node_blocks(const StopPoll& poll);

  /// Collective, while the workers rest. Gives every rank the best cliques of all.
  void merge_incumbents();
  /// Collective, once the incumbents are merged. The status is kFeasible or kUnknown.
  Result finish(StopReason stopped_by);

  const Problem& problem;
  Options options;
  Communicator& ranks;
  RunMonitor monitor;
  Simd simd;
  Tuning tuning;
  Placement placement;
  std::shared_ptr<TaskPool> pool;
  std::vector<WorkerReport> workers;
  /// By thread.
  std::vector<TechniqueLog> logs;
  /// Hears of every clique that the incumbent keeps. Set it only while no worker runs.
  std::function<void(const Clique&, std::string_view found_by)> on_kept;
  Incumbent incumbent;

  /// On rank 0, if the options name one.
  std::optional<CheckpointFile>& checkpoint;
  /// On rank 0, for an enumeration that names one.
  std::optional<CliqueListFile> list_file;
  /// Collective, before each merging of the incumbents, and so before each save.
  std::function<void()> on_pause;
  /// May add to what is saved.
  std::function<void(SavedState&)> before_save;
  /// As SearchGoal::proofs.
  ProofSink* proofs = nullptr;
  bool resumed = false;
  /// What the checkpoint held. Only rank 0 has the open subtrees.
  SavedState earlier;

 private:
  void start(const StopPoll& poll);
  void note_kept(const Clique& clique, bool is_best, std::string_view found_by);
  [[nodiscard]] bool is_checked_when_kept(const Clique& clique) const;
  [[nodiscard]] SearchCounters with_earlier(const SearchCounters& counters) const;

  const Run* whole_ = nullptr;
  std::function<void(SavedState)> on_save_;
  const std::vector<PeeledClique>& peeled_;
  /// As Reduction::shift(). A checkpoint has the weights from before it.
  Weight shift_;
  /// The incumbent's lock guards it.
  AnswerChecker checker_{problem};
  bool merging_ = false;
  std::optional<CoreBound> core_bound_;
};

/// Distinct for all workers of all ranks, although ranks may have different numbers of threads.
inline std::uint64_t worker_number(const Communicator& ranks, unsigned thread) {
  return std::uint64_t{thread} * ranks.size() + ranks.rank();
}

}  // namespace mewc
