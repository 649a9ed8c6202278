// The keys here are promises to users' scripts; docs/command-line.md lists them.
#include "request/report_json.hpp"

#include <array>
#include <charconv>

#include "request/provenance.hpp"
#include "request/values.hpp"

namespace mewc {
namespace {

void append(JsonMembers& members, JsonMembers more) {
  members.insert(members.end(), std::move_iterator(more.begin()), std::move_iterator(more.end()));
}

Json seconds_json(std::optional<double> seconds) {
  if (!seconds) return {};
  // Room for any double.
  std::array<char, 320> text{};
  const auto written =
      std::to_chars(text.data(), text.data() + text.size(), *seconds, std::chars_format::fixed, 6);
  return Json::verbatim({text.data(), written.ptr});
}

JsonMembers outcome_json(const Problem& problem, const Result& result) {
  const bool found = !result.cliques.empty();
  JsonMembers members{{"status", kStatuses[result.status]},
                      {"stopped_by", kStopReasons[result.stopped_by]}};
  append(members, clique_json(problem, found ? result.cliques.front() : Clique{}));
  append(members, {{"bound", weight_json(problem.scale(), result.bound)},
                   {"seconds_to_best", found ? seconds_json(result.seconds_to_best) : Json()}});
  if (result.size_bound) members.push_back({"size_bound", *result.size_bound});
  return members;
}

JsonMembers runs_json(const Problem& problem, const std::vector<SeededRun>& runs,
                      const Statistics& statistics) {
  std::vector<Json> rows;
  for (const auto& [seed, result] : runs) {
    JsonMembers row{{"seed", seed}};
    append(row, outcome_json(problem, result));
    append(row, {{"nodes", result.nodes}, {"seconds", seconds_json(result.seconds)}});
    rows.push_back(json_object(row));
  }
  const JsonMembers summary{
      {"runs", runs.size()},
      {"best", weight_json(problem.scale(), statistics.best)},
      {"mean", statistics.mean},
      {"worst", weight_json(problem.scale(), statistics.worst)},
      {"deviation", statistics.deviation},
      {"successes", statistics.successes},
      {"success_rate", static_cast<double>(statistics.successes) / runs.size()},
      {"mean_seconds_to_best", seconds_json(statistics.mean_seconds_to_best)}};
  return {{"statistics", json_object(summary)}, {"runs", json_array(rows)}};
}

}  // namespace

std::string tolerance_text(const Problem& problem) {
  return WeightScale{problem.scale().exponent}.format(problem.tolerance());
}

Json weight_json(const WeightScale& scale, std::optional<Weight> weight) {
  return weight ? Json::verbatim(scale.format(*weight)) : Json();
}

JsonMembers clique_json(const Problem& problem, const Clique& clique) {
  const std::string vertices =
      vertex_list(problem.labels(), clique.vertices, Quote::kEveryName, ", ");
  const bool known = !vertices.empty() && problem.scale().is_known(clique.weight) &&
                     problem.rounding() != Rounding::kErasing;
  return {{"weight", known ? weight_json(problem.scale(), clique.weight) : Json()},
          {"size", clique.vertices.size()},
          {"vertices", Json::verbatim("[" + vertices + "]")}};
}

JsonMembers graph_json(const std::string& name, const std::string& format, const Graph& graph) {
  return {{"file", name},
          {"format", format},
          {"vertices", graph.vertex_count()},
          {"edges", graph.edge_count()}};
}

Json notes_json(const std::vector<Diagnostic>& notes, Spelling spelling) {
  std::vector<Json> texts;
  texts.reserve(notes.size());
  for (const Diagnostic& note : notes) texts.emplace_back(note.text(spelling));
  return json_array(texts);
}

EstimateFigures figures_of(const Request& request, const Estimate& estimate) {
  const auto rough = [](std::optional<double> value) -> std::optional<double> {
    if (!value || !std::isfinite(*value)) return {};
    return std::strtod(fmt::format("{:.3g}", *value).c_str(), nullptr);
  };
  EstimateFigures figures{{{"nodes_needed", rough(estimate.nodes_needed)},
                           {"nodes_needed_low", rough(estimate.nodes_needed_low)},
                           {"nodes_needed_high", rough(estimate.nodes_needed_high)},
                           {"core_seconds", rough(estimate.core_seconds)},
                           {"core_seconds_low", rough(estimate.core_seconds_low)},
                           {"core_seconds_high", rough(estimate.core_seconds_high)}},
                          {},
                          {}};
  const std::string& algorithm = request.options.algorithm;
  if (estimate.nodes_needed)
    figures.search = algorithm == "exact" ? std::string(kBounds[estimate.search]) : algorithm;
  if (estimate.trial.status != Status::kOptimal && estimate.trial.status != Status::kInfeasible) {
    figures.assumption =
        "This assumes that the best clique so far is the optimum. A better one would shorten the "
        "proof.";
  }
  return figures;
}

namespace {

/// What solve and enumerate share: the effort, and what made the result.
JsonMembers effort_json(const Request& request, const Answer& answer, Spelling spelling) {
  const Result& result = answer.best().result;
  std::vector<Json> workers;
  workers.reserve(result.workers.size());
  for (const WorkerReport& worker : result.workers) {
    workers.push_back(json_object({{"rank", worker.rank},
                                   {"thread", worker.thread},
                                   {"cpu", worker.cpu},
                                   {"nodes", worker.nodes},
                                   {"busy_seconds", seconds_json(worker.busy_seconds)},
                                   {"steals", worker.steals}}));
  }
  std::vector<Json> phases;
  phases.reserve(result.phases.size());
  for (const PhaseReport& phase : result.phases) {
    phases.push_back(json_object({{"name", phase.name},
                                  {"min", seconds_json(phase.min)},
                                  {"mean", seconds_json(phase.mean)},
                                  {"max", seconds_json(phase.max)}}));
  }
  std::vector<Json> techniques;
  techniques.reserve(result.techniques.size());
  for (const auto& [name, nodes, seconds] : result.techniques) {
    techniques.push_back(
        json_object({{"name", name}, {"nodes", nodes}, {"seconds", seconds_json(seconds)}}));
  }
  JsonMembers options;
  for (const auto& [name, value] : request.given) {
    options.push_back({name, value ? Json(*value) : Json(true)});
  }
  JsonMembers graph = graph_json(request.operands.front(), answer.file.format, answer.file.graph);
  if (answer.file.format.empty()) {
    graph = {graph.front(), {"format", Json()}, {"vertices", Json()}, {"edges", Json()}};
  }
  graph.push_back({"hash", answer.file.format.empty() ? Json() : hash_of_graph(answer.file.graph)});
  const std::optional<ResourceUsage>& usage = answer.usage;
  const std::string_view commit = source_commit();
  return {{"tolerance", Json::verbatim(tolerance_text(answer.problem))},
          {"nodes", result.nodes},
          {"seconds", seconds_json(result.seconds)},
          {"cpu_seconds", usage ? seconds_json(usage->cpu_seconds) : Json()},
          {"peak_memory_bytes", usage ? usage->peak_memory_bytes : Json()},
          {"resumed", result.resumed},
          {"ranks", result.ranks},
          {"threads", result.threads},
          {"simd", kSimds[result.simd]},
          {"workers", json_array(workers)},
          {"phases", json_array(phases)},
          {"techniques", json_array(techniques)},
          {"warnings", notes_json(answer.notes, spelling)},
          {"version", MEWC_VERSION},
          {"commit", commit.empty() ? Json() : commit},
          {"host", name_of_host()},
          {"processor", processor_model()},
          {"graph", json_object(graph)},
          {"options", json_object(options)}};
}

JsonMembers solve_json(const Request& request, const Answer& answer, Spelling spelling) {
  const SeededRun& best = answer.best();
  JsonMembers members = outcome_json(answer.problem, best.result);
  if (request.wants_several()) {
    std::vector<Json> cliques;
    for (const Clique& clique : best.result.cliques) {
      JsonMembers row = clique_json(answer.problem, clique);
      if (!best.result.proofs.empty()) {
        const auto& [status, bound] = best.result.proofs[cliques.size()];
        append(row, {{"status", kStatuses[status]},
                     {"bound", weight_json(answer.problem.scale(), bound)}});
      }
      cliques.push_back(json_object(row));
    }
    members.push_back({"cliques", json_array(cliques)});
  }
  if (request.runs) append(members, runs_json(answer.problem, answer.runs, answer.statistics));
  append(members, effort_json(request, answer, spelling));
  append(members, {{"algorithm", request.options.algorithm}, {"seed", best.seed}});
  return members;
}

}  // namespace

JsonMembers answer_json(const Request& request, const Answer& answer, Spelling spelling) {
  JsonMembers members;
  if (request.command == kEnumerate) {
    const Result& result = answer.best().result;
    members = {{"count", Json::verbatim(result.exact_count)},
               {"status", kStatuses[result.status]},
               {"stopped_by", kStopReasons[result.stopped_by]}};
    JsonMembers counts;
    for (std::size_t size = 0; size < result.counts.size(); ++size) {
      if (result.counts[size] != "0")
        counts.push_back({std::to_string(size), Json::verbatim(result.counts[size])});
    }
    if (request.by_size) members.push_back({"counts", json_object(counts)});
    append(members, effort_json(request, answer, spelling));
    return members;
  }
  if (request.command == kEstimate) {
    const auto [numbers, search, assumption] = figures_of(request, answer.estimate);
    for (const auto& [key, number] : numbers) members.push_back({key, number});
    append(members, {{"search", search},
                     {"assumption", assumption},
                     {"advice", answer.advice.text},
                     {"sbatch", answer.advice.sbatch}});
  }
  append(members, solve_json(request, answer, spelling));
  return members;
}

std::string to_json(const Request& request, const Answer& answer, Spelling spelling) {
  return json_document(answer_json(request, answer, spelling));
}

}  // namespace mewc
