#include "request/doubtful_row.hpp"

#include <fmt/format.h>

namespace mewc {
namespace {

Graph without_edge(const Graph& graph, Vertex u, Vertex v) {
  GraphData data = graph.copy_data();
  // The later arc first, so that the earlier one keeps its place.
  for (const auto& [from, to] :
       {std::pair(std::max(u, v), std::min(u, v)), std::pair(std::min(u, v), std::max(u, v))}) {
    const auto arc = graph.find_arc(from, to);
    if (!arc) continue;
    data.neighbours.erase(data.neighbours.begin() + *arc);
    if (graph.has_edge_weights()) data.edge_weights.erase(data.edge_weights.begin() + *arc);
    for (std::size_t later = from + 1; later < data.offsets.size(); ++later) --data.offsets[later];
  }
  return Graph(std::move(data));
}

}  // namespace

void check_doubtful_row(Session& session, const GraphFile& file) {
  if (!file.doubtful_row) return;
  const DoubtfulRow& row = *file.doubtful_row;
  const Request& request = session.request;
  if (request.command == kInfo) return session.note(row.refusal);
  const Objective& objective = request.objective;
  // That rule goes by the vertices' numbers, which a further vertex may shift.
  const bool is_renumbered =
      (row.adds_u || row.adds_v) && (objective.edge_weights == WeightRule::kMod200 ||
                                     objective.vertex_weights == WeightRule::kMod200);
  if ((request.command & (kEnumerate | kConvert)) != 0 || request.wants_several() ||
      objective.complement || is_renumbered)
    throw InputError(row.refusal);
}

bool needs_doubtful_row(const GraphFile& file, const std::vector<Vertex>& clique) {
  if (!file.doubtful_row) return false;
  const DoubtfulRow& row = *file.doubtful_row;
  const bool has_u = std::ranges::count(clique, row.u) > 0;
  const bool has_v = std::ranges::count(clique, row.v) > 0;
  return (has_u && (has_v || row.adds_u)) || (has_v && row.adds_v);
}

void avoid_doubtful_row(Session& session, const Answer& answer, Options options, Result& result) {
  if (result.cliques.empty() || !needs_doubtful_row(answer.file, result.cliques[0].vertices))
    return;
  const DoubtfulRow& row = answer.file.doubtful_row.value();
  Objective objective = answer.problem.objective();
  if (row.adds_u) objective.exclude.push_back(row.u);
  if (row.adds_v) objective.exclude.push_back(row.v);
  const Problem problem(without_edge(answer.file.graph, row.u, row.v), objective);

  const std::string weight = answer.problem.scale().format(result.cliques[0].weight);
  options.target = problem.scale().at_least(weight);
  options.checkpoint.clear();
  options.certificate.clear();
  options.initial.clear();
  options.known_optimum.clear();
  Controls controls = session.run_controls();
  controls.on_improvement = {};
  controls.on_progress = {};
  const Result other = solve(problem, options, controls);
  if (other.cliques.empty() || other.cliques[0].weight < options.target) {
    Diagnostic refusal = row.refusal;
    refusal.message += fmt::format(" (with that edge, the best clique weighs {})", weight);
    throw InputError(refusal);
  }
  const std::vector<Vertex>& vertices = other.cliques[0].vertices;
  result.cliques[0] = {vertices, answer.problem.weigh(vertices).value()};
}

}  // namespace mewc
