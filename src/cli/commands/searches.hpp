// The searches of solve and enumerate, apart from their printing.
#pragma once

#include "cli/output/statistics.hpp"
#include "cli/session.hpp"

namespace mewc::cli {

struct Answer {
  std::vector<SeededRun> runs;
  Statistics statistics;
  /// Why the solution file or the trace is not as it should be, or nothing.
  std::string file_error;
};

/// On every rank. Rank 0 keeps the solution file and the trace.
Answer find_answer(const Session& session, const Input& input);

/// Without the callbacks.
Enumeration enumeration_of(const Request& request, const Problem& problem);

}  // namespace mewc::cli
