#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "mewc/options.hpp"
#include "mewc/problem.hpp"
#include "mewc/result.hpp"
#include "parallel/ranks/communicator.hpp"
#include "parallel/threads/task_pool.hpp"
#include "search/incumbent.hpp"

namespace mewc {

/// What solve() hands to the method that it runs, on every rank.
///
/// Afterwards solve() merges the incumbents of all ranks, checks the cliques, saves the last
/// checkpoint and makes the Result. A method may simply throw: the other ranks leave theirs at
/// their next call of `ranks`.
struct RunContext {
  const Problem& problem;
  const Options& options;
  /// A path that this processor has.
  Simd simd;
  /// Message tags start at 1. Messages that nobody took are dropped after the run.
  Communicator& ranks;
  TaskPool& pool;
  /// Holds Options::top cliques: at the start, Options::initial and those of a checkpoint. On
  /// rank 0, what improves it goes to the caller at once.
  Incumbent& incumbent;
  /// The moves that the runs before this one made, by the checkpoint; the same on every rank.
  std::uint64_t earlier_nodes;

  /// The time that counts against the time limit. For any thread.
  std::function<double()> seconds;
  /// Whether the time limit, the target or a signal asks this rank to stop. For any thread, and
  /// as cheap as reading the clock. The ranks may differ, and must tell each other.
  std::function<std::optional<StopReason>()> stop_reason;
  /// Thread 0 calls this at least a few times a second, with the moves of all ranks as far as it
  /// knows them. When they are due, it reports progress and saves rank 0's incumbent as a
  /// checkpoint.
  std::function<void(std::uint64_t nodes)> heartbeat;

  /// One for each thread of this rank. The method fills in `nodes` and `busy_seconds`.
  std::span<WorkerReport> workers;
};

}  // namespace mewc
