// One tree search on all threads of all ranks. Each thread is a worker, which searches in short
// slices. Between slices, workers pass subtrees to each other through their rank's pool, and
// thread 0 also talks to the other ranks.
//
// All ranks pause when termination detection finds nothing open, or when any worker asks for it.
// Once the messages on their way have arrived, every open subtree is in a pool or in a worker's
// search, and results and checkpoints are made from that state. So no answer rests on termination
// detection: if it were wrong, the search would just go on after the pause.
#pragma once

#include <atomic>
#include <span>
#include <vector>

#include "parallel/cliques/clique_route.hpp"
#include "parallel/placement/placement.hpp"
#include "parallel/ranks/counted_channel.hpp"
#include "parallel/stealing/search_job.hpp"
#include "parallel/stealing/subtree_pool.hpp"
#include "parallel/stealing/victims.hpp"
#include "parallel/stealing/worker.hpp"
#include "parallel/threads/task_pool.hpp"

namespace mewc {

class ParallelSearch {
 public:
  /// `localities` has an entry for each rank.
  ParallelSearch(Communicator& ranks, TaskPool& threads, std::span<const Locality> localities,
                 SearchJob& job, CliqueRoute& route, Pace pace);

  /// For rank 0, before the search first runs. The others steal from it.
  void add(std::vector<Subtree> subtrees);

  /// Collective. A worker that has a subtree makes at least one step. Call settle() next.
  void run_until_pause();
  /// Collective. Returns how the search stands on this rank, exactly.
  Tally settle();

  /// Collective, after settle(). Rank 0 gets a copy of all that is open.
  std::vector<Subtree> collect_open_subtrees();

  /// Adds to one report for each thread.
  void report(std::span<WorkerReport> reports) const;

 private:
  class RankProtocol;

  void work(unsigned thread, RankProtocol* protocol);
  void rest(const Worker& worker, bool talks_to_ranks, double seconds);
  [[nodiscard]] double slice_seconds(double now) const;

  Communicator& ranks_;
  TaskPool& threads_;
  SearchJob& job_;
  CliqueRoute& route_;
  Pace pace_;
  CountedChannel channel_;
  Victims victims_;
  SubtreePool pool_;
  std::vector<Worker> workers_;
  double start_time_;
  std::atomic<double> last_theft_time_;
  bool is_first_start_ = true;
};

}  // namespace mewc
