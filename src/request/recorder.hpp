// Keeps the solution file and the trace current while the search runs, so that a killed job loses
// nothing. A failure to write never stops the search: it is noted, and reported again at the end.
#pragma once

#include <cstdio>
#include <memory>

#include "request/session.hpp"
#include "request/solution_writer.hpp"

namespace mewc {

class Recorder {
 public:
  /// Writes nothing until there is something to record, so a refused run leaves old files alone.
  Recorder(Session& session, const Problem& problem) : session_(session), problem_(problem) {}

  void record(const Improvement& improvement, std::uint64_t seed);
  void record(const Progress& progress, std::uint64_t seed);
  /// Gives the trace that run's last row.
  void end_run(const Result& result, std::uint64_t seed);
  /// Saves the final clique. Returns the error message if a file is not as it should be.
  std::string finish(const Result& result);

 private:
  void save_in_background(const Clique& clique);
  /// A row with the run's best clique and bound so far.
  void trace_state(std::uint64_t seed, double seconds, std::string_view found_by);
  void trace(const std::string& row);

  Session& session_;
  const Problem& problem_;
  std::optional<SolutionWriter> writer_;
  Weight heaviest_ = kMinusInfinity;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> trace_{nullptr, std::fclose};
  std::string trace_error_;
  /// Of the current run.
  std::optional<Clique> clique_;
  std::optional<Weight> bound_;
  std::optional<Weight> traced_bound_;
  double traced_seconds_ = 0;
};

}  // namespace mewc
