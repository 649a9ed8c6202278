#pragma once

#include <optional>
#include <string>
#include <vector>

#include "mewc/options.hpp"
#include "mewc/types.hpp"

namespace mewc {

enum class Status { kOptimal, kFeasible, kInfeasible, kUnknown };
enum class StopReason { kFinished, kTimeLimit, kTarget, kIterations, kSignal, kLimit };

struct WorkerReport {
  int rank = 0;
  int thread = 0;
  /// The operating system's number of the processor it is pinned to.
  std::optional<int> cpu;
  std::uint64_t nodes = 0;
  double busy_seconds = 0;
  std::uint64_t steals = 0;
};

/// The seconds that one phase took, over the ranks.
struct PhaseReport {
  std::string name;
  double min = 0;
  double mean = 0;
  double max = 0;
};

/// What one search, bound or heuristic did in this run, summed over all workers.
struct TechniqueReport {
  std::string name;
  std::uint64_t nodes = 0;
  double seconds = 0;
};

/// What is known of one of the cliques of Options::disjoint, among the vertices that were left.
struct CliqueProof {
  Status status = Status::kFeasible;
  std::optional<Weight> bound;
};

struct Result {
  Status status = Status::kUnknown;
  StopReason stopped_by = StopReason::kFinished;
  /// Up to Options::top cliques, heaviest first, each checked against the graph.
  std::vector<Clique> cliques;
  /// With Options::disjoint, one for each of the cliques, which stand in the order of their
  /// finding. `status` is then kOptimal only if all of these are and none is missing.
  std::vector<CliqueProof> proofs;
  /// No clique weighs more. Heuristics and infeasible problems have none.
  std::optional<Weight> bound;
  /// Where all weights are equal, so that only the size counts: no clique has more vertices.
  std::optional<std::size_t> size_bound;
  /// The number of cliques that enumerate() found, or 2^64 - 1 if there are more.
  std::uint64_t count = 0;
  /// That number in decimal, however large.
  std::string exact_count = "0";
  /// With Enumeration::by_size: the same for each size, from 0 to the largest that occurs.
  std::vector<std::string> counts;

  /// Nodes of the search tree, or a heuristic's moves.
  std::uint64_t nodes = 0;
  double seconds = 0;
  double seconds_to_best = 0;
  /// Whether a checkpoint was read; `nodes` and `count` then include the earlier runs'.
  bool resumed = false;

  int ranks = 1;
  /// Of rank 0.
  int threads = 1;
  Simd simd = Simd::kScalar;
  std::vector<WorkerReport> workers;
  std::vector<PhaseReport> phases;
  std::vector<TechniqueReport> techniques;

  /// On rank 0, why the last checkpoint was not saved; else empty. A resumed run would repeat work.
  std::string checkpoint_error;
  /// On rank 0, why Options::certificate was not written although there is a proof; else empty.
  std::string certificate_error;
};

/// A clique that beats all before it.
struct Improvement {
  Clique clique;
  double seconds = 0;
  /// The method that found it.
  std::string found_by;
};

struct Progress {
  double seconds = 0;
  std::optional<Weight> best;
  std::optional<Weight> bound;
  std::uint64_t nodes = 0;
  std::uint64_t count = 0;
  /// An estimate, from 0 to 1, of how much of the tree is done. Nothing while it is too rough.
  std::optional<double> share_done;
  /// As Result::size_bound.
  std::optional<std::size_t> size_bound;
  /// By the same estimate, the wall time that the search still needs if `best` is the optimum.
  std::optional<double> seconds_left{};
};

}  // namespace mewc
