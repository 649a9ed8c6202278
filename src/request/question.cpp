#include "request/question.hpp"

#include <fmt/format.h>

#include <iterator>
#include <unordered_map>

#include "graph/subgraph.hpp"
#include "io/building/graph_builder.hpp"
#include "io/building/vertex_index.hpp"
#include "io/tables/vertex_table.hpp"
#include "request/destinations.hpp"
#include "request/doubtful_row.hpp"
#include "request/text.hpp"

namespace mewc {
namespace {

/// Whether the limits on the edges' weights keep an edge that weighs 0.
bool keeps_zeros(const Objective& objective) {
  const auto& least = objective.min_edge_weight;
  const auto& most = objective.max_edge_weight;
  const auto sign = [](const std::string& text) {
    return parse_decimal(text).value_or(Decimal{}).digits;
  };
  return (!least || sign(*least) <= 0) && (!most || sign(*most) >= 0);
}

/// A 0 in a matrix is a gap unless the user says otherwise. That must not pass unseen where a 0
/// would be just what is asked for.
bool zeros_matter(const Objective& objective) {
  return objective.min_edge_weight || objective.max_edge_weight ? keeps_zeros(objective)
                                                                : objective.minimize;
}

/// Those of the file.
bool uses_edge_weights(const Request& request) {
  const Objective& objective = request.objective;
  if (objective.min_edge_weight || objective.max_edge_weight) return true;
  const bool has_rule = objective.edge_weights || objective.vertex_weights;
  const bool by_another_rule = has_rule && objective.edge_weights != WeightRule::kFile;
  if (objective.complement || by_another_rule) return false;
  return request.command != kEnumerate || request.min_weight || (request.json && !request.count);
}

bool uses_vertex_weights(const Request& request) {
  const Objective& objective = request.objective;
  return objective.vertex_weights ? objective.vertex_weights == WeightRule::kFile
                                  : !objective.edge_weights;
}

void note_odd_choices(Session& session, const Problem& problem) {
  const Objective& objective = problem.objective();
  if (const auto fault =
          objective.include.empty() ? std::nullopt : clique_fault(problem, objective.include)) {
    session.note(
        {fmt::format("no clique can hold the vertices of " MEWC_OPTION("include") ": {}", *fault)});
  }
  if ((session.request.command & (kSolve | kEstimate)) == 0) return;
  if (!objective.include.empty() && session.request.options.disjoint > 1) {
    session.note(
        {"only one of the disjoint cliques can hold the vertices of " MEWC_OPTION("include")});
  }
  if (objective.distance_error && !problem.has_size_limit() && !objective.max_edge_weight &&
      !objective.min_edge_weight && objective.groups.empty()) {
    session.note({"all the points together are a clique; " MEWC_OPTION("size") " chooses fewer"});
  }
  if (objective.minimize && problem.min_size() == 1 && objective.include.empty() &&
      problem.constraints().empty()) {
    session.note({"a single vertex is a clique too; " MEWC_OPTION("size") " or " MEWC_OPTION(
        "min-size") " asks for more"});
  }
}

/// Gives the objective what the request asks of the vertices' groups and costs.
void add_constraints(const Request& request, const VertexColumns& columns, const Graph& graph,
                     Objective& objective) {
  const auto require = [&](bool is_asked, const auto& column, const char* option,
                           const char* heading) {
    if (!is_asked || column.size() == graph.vertex_count()) return;
    throw InputError(
        fmt::format(MEWC_OPTION("{}") " needs a column headed '{}'; add one", option, heading));
  };
  require(request.one_per_group, columns.groups, "one-per-group", "group");
  require(!request.quotas.empty(), columns.groups, "quota", "group");
  require(request.budget.has_value(), columns.costs, "budget", "cost");
  if (request.one_per_group) objective.groups = columns.groups;
  if (request.budget)
    objective.constraints.push_back(budget_constraint(*request.budget, columns, graph.labels()));
  std::vector<Quota> quotas = request.quotas;
  // A checkpoint must not depend on their order.
  std::ranges::stable_sort(quotas, {}, &Quota::group);
  for (Quota& quota : quotas) {
    if (std::ranges::count(columns.group_names, quota.group) == 0)
      quota.group = io::normalised_name(quota.group);
    objective.constraints.push_back(quota_constraint(quota, columns));
  }
}

/// Collective. Only rank 0 has read the files that name vertices.
void broadcast_vertices(const Session& session, Objective& objective) {
  const Request& request = session.request;
  for (const auto& [is_given, list] : {std::pair(request.one_per_group, &objective.groups),
                                       std::pair(!request.include.empty(), &objective.include),
                                       std::pair(!request.exclude.empty(), &objective.exclude)}) {
    if (is_given) *list = session.cluster.share_vertices([own = list] { return *own; });
  }
  if (request.budget || !request.quotas.empty())
    objective.constraints =
        session.cluster.share_constraints([&] { return objective.constraints; });
}

}  // namespace

ReadOptions read_options_of(const Request& request) {
  ReadOptions options = request.read;
  options.needs_edge_weights = uses_edge_weights(request);
  options.needs_zeros = keeps_zeros(request.objective);
  options.needs_costs = request.budget.has_value();
  options.allows_doubtful_row = true;
  options.diagonal_weights =
      request.objective.vertex_weights == WeightRule::kFile && request.vertex_table.empty();
  return options;
}

Question read_question(Session& session, const ShouldStop& should_stop) {
  const Request& request = session.request;
  ReadOptions options = read_options_of(request);
  options.should_stop = should_stop;
  Question question{{}, request.objective};
  std::optional<io::VertexTableFile> table_file;
  if (!request.vertex_table.empty()) {
    ReadOptions of_table = options;
    // The table may be that of the points, whose other numbers are coordinates.
    if (options.vertex_attribute.empty() && (!uses_vertex_weights(request) || options.metric))
      of_table.vertex_attribute = io::kNoAttribute;
    // An attribute's name is that of the table's column if it has one, and else the graph's.
    if (table_file.emplace(request.vertex_table, of_table).has_attribute())
      options.vertex_attribute = io::kNoAttribute;
  }
  if (!request.graph) options.threads = lend_threads(request.options);
  question.file = request.graph ? *request.graph : read_graph(request.operands.front(), options);
  Graph& graph = question.file.graph;
  for (Diagnostic note : question.file.warnings) {
    const auto is_on_zeros = [](const Setting& setting) {
      return setting.option == "zero-is-edge";
    };
    if (zeros_matter(request.objective) && std::ranges::any_of(note.settings(), is_on_zeros))
      note.severity = Severity::kWarning;
    session.note(note);
  }
  check_doubtful_row(session, question.file);
  if (table_file) {
    VertexTable table = table_file->added_to(graph);
    for (const Diagnostic& note : table.warnings) session.note(note);
    if (question.file.doubtful_row && table.graph.vertex_count() != graph.vertex_count())
      throw InputError(question.file.doubtful_row->refusal);
    if (!table.weight_source.empty()) question.file.vertex_weight_source = table.weight_source;
    graph = table.graph;
    try {
      add_constraints(request, table, graph, question.objective);
    } catch (const InputError& error) {
      throw error.in_file(request.vertex_table.string());
    }
  } else {
    add_constraints(request, request.vertex_columns, graph, question.objective);
  }
  const auto find = [&](const std::vector<std::string>& lists, const char* option) {
    std::vector<Vertex> vertices;
    for (const std::string& list : lists) {
      std::ranges::copy(parse_vertex_list(list, graph, option), std::back_inserter(vertices));
    }
    return vertices;
  };
  question.objective.include = find(request.include, MEWC_OPTION("include"));
  question.objective.exclude = find(request.exclude, MEWC_OPTION("exclude"));
  return question;
}

Problem pose_problem(Session& session, const Question& question, const ShouldStop& should_stop,
                     bool on_all_ranks) {
  const Request& request = session.request;
  const GraphFile& file = question.file;
  Objective objective = question.objective;
  objective.distance_error = file.distance_error;
  const bool sized = request.has("size") || request.has("min-size") || request.has("max-size");
  if (file.size && !sized && request.command != kEnumerate) {
    objective.min_size = objective.max_size = *file.size;
    session.note({fmt::format("the file asks for exactly {}; " MEWC_OPTION("size") " overrides it",
                              counted(*file.size, "vertex", "vertices"))});
  }
  try {
    Problem problem = on_all_ranks
                          ? session.cluster.share_problem(file.graph, objective, should_stop)
                          : Problem(file.graph, objective, should_stop);
    const bool weights_matter = request.command != kEnumerate || request.min_weight;
    for (const Diagnostic& note : problem.notes()) {
      if (weights_matter) session.note(note);
    }
    if (weights_matter) problem.check_weight();
    const bool weights_show = weights_matter || (request.json && !request.count);
    if (weights_show && problem.rounding() >= Rounding::kCoarse) {
      session.note({problem.rounding_warning(), Severity::kWarning});
    }
    note_odd_choices(session, problem);
    return problem;
  } catch (const InputError& error) {
    throw error.in_file(request.operands.front());
  }
}

void load_problem(Session& session, Answer& answer) {
  const Request& request = session.request;
  // Each of several runs has the whole time limit to itself.
  const std::optional<double> limit = request.runs ? std::nullopt : request.options.time_limit;
  const auto is_late = [&](double grace) { return limit && session.seconds() >= *limit + grace; };
  // Rank 0 names the reason, so its clock must be the first to run out.
  constexpr double kGraceOfOtherRanks = 0.1;
  const ShouldStop should_stop = [&] {
    return session.is_interrupted() || is_late(session.is_root() ? 0 : kGraceOfOtherRanks);
  };

  Objective objective = request.objective;
  GraphFile& file = answer.file;
  const auto read = [&] {
    if (session.is_root()) check_destinations(request);
    Question question = read_question(session, should_stop);
    objective = std::move(question.objective);
    return file = std::move(question.file);
  };
  if (request.graph) {
    session.cluster.together(read);
  } else {
    file = session.cluster.share_graph(read, should_stop);
    for (const Diagnostic& note : file.warnings) session.note(note);
  }
  session.tell(session.controls.on_graph, file);
  broadcast_vertices(session, objective);
  session.cluster.together([&] {
    const auto add = [&](const auto& labels, std::string_view option, std::vector<Vertex>& list) {
      std::ranges::copy(vertices_labelled(labels, file.graph, option), std::back_inserter(list));
    };
    add(request.named.include, "include", objective.include);
    add(request.named.exclude, "exclude", objective.exclude);
  });
  answer.problem = pose_problem(session, {file, objective}, should_stop, /*on_all_ranks=*/true);
}

std::vector<Vertex> vertices_labelled(const std::vector<std::string>& labels, const Graph& graph,
                                      std::string_view option) {
  if (labels.empty()) return {};
  std::unordered_map<std::string, Vertex> by_label;
  for (Vertex v = 0; v < graph.vertex_count(); ++v) by_label[graph.labels().text(v)] = v;
  std::vector<Vertex> vertices;
  for (const std::string& label : labels) {
    const auto found = by_label.find(label);
    if (found == by_label.end()) {
      throw InputError(
          fmt::format(MEWC_OPTION("{}") ": the graph has no vertex {}", option, excerpt(label)));
    }
    vertices.push_back(found->second);
  }
  return vertices;
}

std::optional<std::string> clique_fault(const Problem& problem, std::span<const Vertex> vertices) {
  const auto name = [&](const Vertex& v) { return vertex_list(problem.labels(), {&v, 1}); };
  if (vertices.empty()) return "it has no vertices";
  const Objective& objective = problem.objective();
  for (const Vertex v : vertices) {
    if (std::ranges::binary_search(objective.exclude, v))
      return fmt::format("{} is excluded", name(v));
  }
  const std::vector<bool> is_member = marks_of(vertices, problem.vertex_count());
  for (const Vertex v : objective.include) {
    if (!is_member[v]) return fmt::format("it lacks {}, which is to be included", name(v));
  }
  std::vector<bool> is_earlier(problem.vertex_count());
  for (std::size_t i = 0; i < vertices.size(); ++i) {
    const Vertex v = vertices[i];
    if (is_earlier[v]) return fmt::format("{} is listed twice", name(v));
    // An independent set may be far too large to try all its pairs.
    const std::span suspects =
        problem.lists_conflicts() ? problem.stored_graph().neighbours(v) : vertices.first(i);
    for (const Vertex u : suspects) {
      if (!is_earlier[u] || problem.edge_weight(u, v)) continue;
      if (!objective.groups.empty() && objective.groups[u] == objective.groups[v] &&
          objective.groups[v] != kNoGroup) {
        return fmt::format("{} and {} are of one group", name(u), name(v));
      }
      return fmt::format("{} and {} are not adjacent{}", name(u), name(v),
                         objective.complement ? " in the complement" : "");
    }
    is_earlier[v] = true;
  }
  return std::nullopt;
}

}  // namespace mewc
