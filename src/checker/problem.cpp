#include "problem.hpp"

#include <optional>

namespace checker {
namespace {

/// A DIMACS file as it stands. Weights are converted later, if they count.
struct Dimacs {
  struct Entry {
    Vertex u;
    Vertex v;
    std::int64_t digits;
    std::int64_t exponent;
  };

  std::int64_t size = -1;
  Integer declared_edges;
  std::vector<Entry> vertices;
  std::vector<Entry> edges;
  std::optional<bool> has_edge_weights;
  /// From the comments that `convert` writes if it is given a vertex table.
  std::vector<std::string> names;

  Entry entry(Words& words, bool is_edge) {
    const auto vertex = [&] { return static_cast<Vertex>(words.integer().within(1, size) - 1); };
    const Vertex u = vertex();
    const Vertex v = is_edge ? vertex() : u;
    if (is_edge && !has_edge_weights) has_edge_weights = !words.at_end();
    if (is_edge && has_edge_weights == false) return {u, v, 1, 0};
    const Decimal weight(words.next());
    return {u, v, as_weight(weight.digits), weight.exponent};
  }

  void read(Words words) {
    const std::string_view kind = words.next();
    if (kind == "c" && words.next() == "vertex" &&
        words.next() == std::to_string(names.size() + 1) && words.next() == "is")
      names.emplace_back(words.rest());
    if (kind.empty() || kind.starts_with('c')) return;
    if (kind == "p" && size < 0) {
      words.next();
      size = words.integer().within(0, INT32_MAX);
      declared_edges = words.integer();
    } else {
      require(size >= 0 && (kind == "e" || kind == "n"),
              "DIMACS text has one line 'p edge N M', and then lines that start with n or e");
      (kind == "e" ? edges : vertices).push_back(entry(words, kind == "e"));
    }
    words.expect_end();
  }
};

[[noreturn]] void refuse_graph(const std::string& reason) {
  throw std::runtime_error("the graph cannot be read: " + reason +
                           "; `mewc-par convert GRAPH OUT.clq` writes it as plain DIMACS text");
}

Dimacs read_dimacs(std::istream& file) {
  Dimacs dimacs;
  std::string line;
  for (std::size_t number = 1; std::getline(file, line); ++number) {
    try {
      dimacs.read(Words(line));
    } catch (const Rejection& fault) {
      refuse_graph("line " + std::to_string(number) + ": " + fault.what());
    }
  }
  if (file.bad() || dimacs.size < 0) refuse_graph("it has no line 'p edge N M'");
  return dimacs;
}

/// The table's weights replace the file's, unless `convert` has already put them there.
Table apply_table(std::istream& file, Dimacs& dimacs) try {
  const bool is_converted = std::ssize(dimacs.names) == dimacs.size;
  if (!is_converted) dimacs.names.clear();
  while (std::ssize(dimacs.names) < dimacs.size)
    dimacs.names.push_back(std::to_string(dimacs.names.size() + 1));
  Table table = read_table(file, dimacs.names, is_converted);
  if (is_converted || !table.contains("weight")) return table;
  const std::vector<std::string>& cells = table["weight"];
  std::erase_if(dimacs.vertices, [&](const Dimacs::Entry& one) { return !cells[one.u].empty(); });
  for (Vertex v = 0; v < cells.size(); ++v) {
    if (cells[v].empty()) continue;
    const Decimal weight(cells[v]);
    dimacs.vertices.push_back({v, v, as_weight(weight.digits), weight.exponent});
  }
  return table;
} catch (const Rejection& fault) {
  throw std::runtime_error(std::string("a weight of the vertex table cannot be read: ") +
                           fault.what());
}

}  // namespace

Graph::Graph(std::istream& file, std::istream* table_file, Rules asked, std::int64_t unit,
             std::size_t size)
    : rules(asked) {
  Dimacs dimacs = read_dimacs(file);
  require(dimacs.size == Integer(size), "it is for a graph with another number of vertices");
  if (table_file != nullptr) table = apply_table(*table_file, dimacs);
  const bool has_edge_weights = dimacs.has_edge_weights.value_or(false);
  if (rules.edges == Rule::kNone && rules.vertices == Rule::kNone) {
    if (!dimacs.vertices.empty()) rules.vertices = Rule::kFile;
    if (has_edge_weights || dimacs.vertices.empty()) rules.edges = Rule::kFile;
  }
  if (rules.edges == Rule::kFile && !has_edge_weights) rules.edges = Rule::kUnit;
  const auto weight_by = [&](Rule rule, const Dimacs::Entry& entry, std::size_t numbers) {
    if (rule == Rule::kFile) return as_weight(Decimal(entry.digits, entry.exponent).in_units(unit));
    const std::size_t made_up = rule == Rule::kMod200 ? numbers % 200 + 1 : rule == Rule::kUnit;
    return as_weight(Decimal(made_up, 0).in_units(unit));
  };

  for (Vertex v = 0; v < size; ++v) weights.push_back(weight_by(rules.vertices, {}, v + 1));
  std::vector<bool> has_line(size);
  for (const Dimacs::Entry& entry : dimacs.vertices) {
    const Weight weight = weight_by(rules.vertices, entry, entry.u + 1);
    if (has_line[entry.u] && weights[entry.u] != weight) refuse_graph("a vertex has two weights");
    has_line[entry.u] = true;
    weights[entry.u] = weight;
  }
  edges.resize(size);
  for (const Dimacs::Entry& entry : dimacs.edges) {
    if (entry.u == entry.v) continue;
    const Weight weight = weight_by(rules.edges, entry, std::size_t{entry.u} + entry.v + 2);
    edges[entry.u].push_back({entry.v, weight});
    edges[entry.v].push_back({entry.u, weight});
  }
  for (std::vector<Edge>& list : edges) {
    if (!std::ranges::is_sorted(list)) std::ranges::sort(list);
    list.erase(std::unique(list.begin(), list.end()), list.end());
    if (std::ranges::adjacent_find(list, {}, &Edge::to) != list.end())
      refuse_graph("an edge has two weights");
    edge_count += list.size();
  }
  edge_count /= 2;
  // Some files count each edge in both directions.
  if (dimacs.declared_edges > dimacs.edges.size() && dimacs.declared_edges != 2 * edge_count)
    refuse_graph("it has fewer edges than it declares");
}

Weight Graph::edge(Vertex u, Vertex v) const {
  const auto found = std::ranges::lower_bound(edges[u], v, {}, &Edge::to);
  return found != edges[u].end() && found->to == v ? found->weight : kNoEdge;
}

Integer Graph::weigh(std::span<const Vertex> clique) const {
  Integer sum;
  for (std::size_t i = 0; i < clique.size(); ++i) {
    sum += weights[clique[i]];
    for (const Vertex u : clique.first(i)) {
      const Weight weight = edge(clique[i], u);
      require(weight != kNoEdge, "its clique is none in this graph");
      sum += weight;
    }
  }
  return sum;
}

Subgraph::Subgraph(const Problem& problem, const Node& node)
    : size(node.candidates.size()),
      gap(problem.threshold - problem.graph.weigh(node.clique)),
      edges(size * size, kNoEdge) {
  for (std::size_t i = 0; i < size; ++i) {
    const Vertex v = node.candidates[i];
    gains.emplace_back(problem.graph.weights[v]);
    for (const Vertex member : node.clique) gains[i] += problem.graph.edge(member, v);
    const std::vector<Graph::Edge>& list = problem.graph.edges[v];
    auto next = list.begin();
    for (std::size_t j = 0; j < i; ++j) {
      const Vertex u = node.candidates[j];
      if (list.size() > 16 * size) next = std::ranges::lower_bound(list, u, {}, &Graph::Edge::to);
      while (next != list.end() && next->to < u) ++next;
      if (next != list.end() && next->to == u)
        edges[i * size + j] = edges[j * size + i] = next->weight;
    }
  }
}

}  // namespace checker
