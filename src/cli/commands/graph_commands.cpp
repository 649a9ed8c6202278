// info, convert and generate. They see the graph as solve would with the same options.
#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "cli/commands/commands.hpp"
#include "cli/report_text.hpp"
#include "graph/complement.hpp"
#include "graph/subgraph.hpp"
#include "mewc/generate.hpp"
#include "mewc/integer_program.hpp"
#include "request/job_advice.hpp"
#include "request/question.hpp"
#include "request/report_json.hpp"

namespace mewc::cli {
namespace {

Graph with_rule_weights(const Graph& shaped, const Objective& objective) {
  if (!objective.edge_weights && !objective.vertex_weights) return shaped;
  // The file's own weights stay as they are unless they must share a unit with made-up ones.
  const auto is_made_up = [](const std::optional<WeightRule>& rule, bool in_file) {
    return rule && (*rule != WeightRule::kFile || !in_file);
  };
  if (!is_made_up(objective.edge_weights, shaped.has_edge_weights()) &&
      !is_made_up(objective.vertex_weights, shaped.has_vertex_weights())) {
    GraphData data = shaped.copy_data();
    if (!objective.edge_weights) data.edge_weights.clear();
    if (!objective.vertex_weights) data.vertex_weights.clear();
    return Graph(std::move(data));
  }

  const Problem problem(shaped, {objective.edge_weights, objective.vertex_weights});
  problem.check_weight(-problem.scale().penalty_step);
  GraphData data = problem.graph().copy_data();
  data.scale = problem.scale();
  data.edge_weights.clear();
  data.vertex_weights.clear();
  for (Vertex v = 0; v < problem.vertex_count(); ++v) {
    if (objective.vertex_weights) data.vertex_weights.push_back(problem.vertex_weight(v));
    if (objective.edge_weights) {
      problem.for_each_edge(v, [&](Vertex, Weight weight) { data.edge_weights.push_back(weight); });
    }
  }
  return Graph(std::move(data));
}

/// Without the vertices that no allowed clique can hold. It may be the graph of the conflicts.
Graph with_allowed_vertices(const Graph& shaped, const Objective& objective, bool lists_conflicts) {
  Graph whole = with_rule_weights(shaped, objective);
  if (objective.include.empty() && objective.exclude.empty()) return whole;
  std::set<Vertex> vertices(objective.include.begin(), objective.include.end());
  const auto find_free = lists_conflicts ? vertices_without_conflict : free_vertices;
  for (const Vertex v : find_free(whole, objective)) vertices.insert(v);
  for (const Vertex v : objective.exclude) vertices.erase(v);
  const std::vector<Vertex> kept(vertices.begin(), vertices.end());
  GraphData data = induced_subgraph(whole, kept);
  data.labels = labels_of(whole.labels(), kept);
  return Graph(std::move(data));
}

Graph as_solved(const Graph& graph, const Objective& objective) {
  return with_allowed_vertices(shaped_graph(graph, objective), objective, false);
}

struct Extremes {
  std::string text = "none";
  Json json;
};

Extremes extremes_of(std::span<const Weight> values, const WeightScale& scale) {
  if (values.empty()) return {};
  const auto [min, max] = std::ranges::minmax(values);
  return {fmt::format("{} to {}", scale.format(min), scale.format(max)),
          json_object({{"min", weight_json(scale, min)}, {"max", weight_json(scale, max)}})};
}

void write_graph_operand(Session& session, const Graph& graph, WriteOptions options) {
  const Request& request = session.request;
  options.format = request.output_format;
  const std::string path = request.operands.size() > 1 ? request.operands[1] : "-";
  for (const Diagnostic& note : write_graph(path, graph, options)) session.note(note);
}

}  // namespace

int info_command(Session& session) {
  const auto [file, objective] = read_question(session);
  const std::optional<Graph> conflicts = shaped_conflicts(file.graph, objective);
  const Graph graph = conflicts ? with_allowed_vertices(*conflicts, objective, true)
                                : as_solved(file.graph, objective);
  const GraphArrays& data = graph.arrays();
  const std::size_t n = graph.vertex_count();
  const std::size_t edges = conflicts ? complement_edge_count(graph) : graph.edge_count();
  const double density =
      n < 2 ? 0 : 2 * static_cast<double>(edges) / static_cast<double>(n * n - n);
  const std::size_t degeneracy = conflicts ? complement_degeneracy(graph) : graph.degeneracy();
  std::vector<Weight> degrees(n);
  for (Vertex v = 0; v < n; ++v)
    degrees[v] = static_cast<Weight>(conflicts ? n - 1 - graph.degree(v) : graph.degree(v));
  const Extremes degree = extremes_of(degrees, {});
  const std::vector<Weight> unit(objective.edge_weights && edges > 0 ? 1 : 0, 1);
  const Extremes edge_weights =
      conflicts ? extremes_of(unit, {}) : extremes_of(data.edge_weights, graph.scale());
  const Extremes vertex_weights = extremes_of(data.vertex_weights, graph.scale());

  if (session.request.json) {
    JsonMembers members = graph_json(session.request.operands.front(), file.format, graph);
    std::ranges::find(members, "edges", &JsonMember::key)->value = edges;
    members.insert(members.end(), {{"density", density},
                                   {"degree", degree.json},
                                   {"degeneracy", degeneracy},
                                   {"edge_weights", edge_weights.json},
                                   {"vertex_weights", vertex_weights.json},
                                   {"rounded", graph.scale().rounded},
                                   {"named", graph.labels().has_names()},
                                   {"size", file.size},
                                   {"warnings", notes_json(session.notes(), spelt_as_flag)}});
    write_output(json_document(members));
    return kExitOrderly;
  }
  write_output(text_field("format", terminal_text(file.format + weight_sources(file))) +
               text_field("vertices", std::to_string(graph.vertex_count())) +
               text_field("edges", std::to_string(edges)) +
               text_field("density", fmt::format("{:.4g}", density)) +
               text_field("degree", degree.text) +
               text_field("degeneracy", std::to_string(degeneracy)) +
               text_field("weights", fmt::format("edges {}, vertices {}{}", edge_weights.text,
                                                 vertex_weights.text,
                                                 graph.scale().rounded ? " (rounded)" : "")));
  if (file.size) write_output(text_field("size wanted", std::to_string(*file.size)));
  return kExitOrderly;
}

int convert_command(Session& session) {
  const Request& request = session.request;
  const Question question = read_question(session);
  const std::string& path = request.operands.at(1);
  if (request.output_format.empty() ? names_integer_program(path)
                                    : request.output_format == kIntegerProgramFormat) {
    for (const Diagnostic& note : write_integer_program(path, pose_problem(session, question)))
      session.note(note);
    return kExitOrderly;
  }
  const auto& [file, objective] = question;
  const Graph graph = as_solved(file.graph, objective);
  if (!objective.include.empty() || objective.minimize) {
    session.note({"a graph file cannot hold --include or --minimize; give them again to solve it"});
  }
  if (!objective.constraints.empty()) {
    session.note({"a graph file cannot hold --budget or --quota; give them again to solve it"});
  }
  WriteOptions options;
  options.lists_names = !request.vertex_table.empty();
  options.size = request.has("size") ? objective.max_size : file.size;
  if (request.has("min-size") || request.has("max-size")) {
    options.size.reset();
    session.note({"a graph file cannot hold a range of sizes; give it again to solve it"});
  }
  if (!request.highlight.empty()) {
    options.highlight = read_solution(request.highlight, graph).vertices;
  }
  write_graph_operand(session, graph, options);
  return kExitOrderly;
}

int generate_command(Session& session) {
  const Request& request = session.request;
  const std::string& kind = request.operands.front();
  const auto [made, planted] =
      generate_graph(kind, request.options.parameters, request.options.seed);
  const Graph graph = as_solved(made, request.objective);
  if (!request.planted.empty()) {
    const Problem problem(graph);
    const auto weight = planted.empty() ? std::nullopt : problem.weigh(planted);
    if (!weight) throw InputError("this graph hides no clique; leave out --planted");
    write_solution(request.planted, problem, {planted, *weight});
  }
  write_graph_operand(session, graph, {});
  return kExitOrderly;
}

}  // namespace mewc::cli
