// A result as text and as JSON.
#pragma once

#include <span>

#include "cli/output/json.hpp"
#include "cli/output/statistics.hpp"
#include "cli/session.hpp"

namespace mewc::cli {

/// Never negative, whatever the objective.
std::string tolerance_text(const Problem& problem);

/// One line of a result: a key, and its value in the next column.
std::string text_field(std::string_view key, std::string_view value);
std::string result_text(const Problem& problem, const Result& result, bool list_cliques);
std::string statistics_text(const WeightScale& scale, const Statistics& statistics,
                            std::size_t runs);
/// The effort spent, on the console; under --verbose also the workers and the phases.
void show_effort(const Session& session, const Result& result);

Json weight_json(const WeightScale& scale, std::optional<Weight> weight);
JsonMembers clique_json(const Problem& problem, const Clique& clique);
JsonMembers graph_json(const std::string& name, const std::string& format, const Graph& graph);
Json warnings_json(const Console& console);
/// What solve and enumerate share: the effort, and what made the result.
JsonMembers effort_json(const Session& session, const Input& input, const Result& result);
/// The best run; under --runs also each run and their statistics.
JsonMembers solve_json(const Session& session, const Input& input,
                       const std::vector<SeededRun>& runs, const Statistics& statistics);

}  // namespace mewc::cli
