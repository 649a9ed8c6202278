// The whole way from a Request to its result: reading, the problem, the runs, and the files that
// the request names.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "mewc/estimate.hpp"
#include "mewc/request.hpp"
#include "mewc/solve.hpp"

namespace mewc {

/// A request makes one run, or one for each seed of the option `runs`.
struct SeededRun {
  std::uint64_t seed = 0;
  Result result;

  [[nodiscard]] std::optional<Weight> weight() const {
    return result.cliques.empty() ? std::nullopt : std::optional(result.cliques.front().weight);
  }
};

/// Weights and times are over the runs that found a clique.
struct Statistics {
  std::optional<Weight> best;
  std::optional<Weight> worst;
  std::optional<double> mean;
  /// The sample standard deviation; 0 for one run.
  std::optional<double> deviation;
  std::optional<double> mean_seconds_to_best;
  /// The runs that reached the target or, without one, the best weight.
  std::size_t successes = 0;
};

struct JobAdvice {
  /// A command for the shell. Nothing if no cluster would finish, if there is no estimate, or if no
  /// command line can ask the same.
  std::optional<std::string> sbatch;
  /// In whole sentences.
  std::string text;
};

/// Of a whole request, with the reading and all its runs.
struct ResourceUsage {
  /// User and system time of the ranks' processes, summed.
  double cpu_seconds = 0;
  /// The most that one rank's process has held, since it started.
  std::uint64_t peak_memory_bytes = 0;
};

struct Answer {
  /// If a time limit or a signal came first, the problem is empty. So is the file, with no format,
  /// unless it was read to its end.
  GraphFile file;
  Problem problem{Graph()};
  /// At least one. Of an estimate, it is the short search.
  std::vector<SeededRun> runs;
  Statistics statistics;
  /// For kEstimate.
  Estimate estimate;
  JobAdvice advice;
  /// Nothing in a simulation.
  std::optional<ResourceUsage> usage;
  /// All that Controls::on_note was told.
  std::vector<Diagnostic> notes;
  /// On rank 0, why the solution file or the trace is not as it should be; else empty.
  std::string file_error;

  /// The first of the heaviest runs, or the first of those that proved their answer.
  [[nodiscard]] const SeededRun& best() const;
};

/// Callbacks come on rank 0 only, one at a time.
struct RequestControls : Controls {
  std::function<void(const GraphFile&)> on_graph;
  /// Before each run, and after it.
  std::function<void(const Problem&)> on_start;
  std::function<void(const SeededRun&)> on_end;
  /// As in Enumeration, for a request that neither counts its cliques nor names a file for them.
  std::function<void(std::span<const Vertex>, Weight)> on_clique;
};

/// For kSolve, kEstimate and kEnumerate, on every rank. Throws InputError as solve() does.
Answer answer(const Request& request, const RequestControls& controls = {});

/// The JSON document of the manual's page on the command line, without an enumeration's cliques.
std::string to_json(const Request& request, const Answer& answer,
                    Spelling spelling = spelt_as_field);

}  // namespace mewc
