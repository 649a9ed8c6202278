#include "fuzz/harness.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <array>
#include <cmath>
#include <cstdlib>
#include <stdexcept>

#include "graph/weights/decimal.hpp"
#include "io/solution.hpp"
#include "mewc/vertex_table.hpp"
#include "support/graph_text.hpp"

namespace mewc::testing {
namespace {

void require(bool condition, const std::string& rule) {
  if (!condition) throw std::logic_error("broken: " + rule);
}

void check_message(const std::string& text) {
  require(terminal_text(text) == text, "safe on a terminal: " + terminal_text(text));
}

/// One or two last bytes past ASCII choose the options, so that ordinary files serve as seeds.
ReadOptions take_options(std::string_view& input) {
  ReadOptions options;
  options.limits = {.vertices = 5000,
                    .unmentioned_vertices = 5000,
                    .line_bytes = 3000,
                    .unpacked_bytes = 1 << 18};
  if (input.empty() || (input.back() & 0x80) == 0) return options;
  const unsigned bits = static_cast<unsigned char>(input.back());
  input.remove_suffix(1);
  options.duplicates = static_cast<Duplicates>(bits & 3);
  if ((bits & 4) != 0) options.header = (bits & 8) != 0;
  options.zero_is_edge = (bits & 8) != 0;
  const unsigned choice = bits >> 4 & 7;
  if (choice == 1) options.columns = {"2", "1"};
  if (choice == 2) options.columns = {"from", "to", "3"};
  if (choice == 3) options.delimiter = ';';
  if (choice == 4) options.delimiter = ' ';
  if (choice == 5) options.decimal_mark = ',';
  if (choice == 6) options.encoding = "UTF-16LE";
  if (choice == 7) options.member = "seed.csv";
  if (choice == 0) options.needs_edge_weights = (bits & 1) != 0;
  if (choice == 0 && (bits & 2) != 0) options.weight_attribute = "id";
  if (input.empty() || (input.back() & 0x80) == 0) return options;

  const unsigned more = static_cast<unsigned char>(input.back());
  input.remove_suffix(1);
  options.no_edge = std::array{"", "0", "inf", "NA"}[more & 3];
  options.relation = std::array{"", "all", "2", "kin"}[more >> 2 & 3];
  if ((more & 16) != 0) options.missing_weight = "0.5";
  options.ignore_counts = (more & 32) != 0;
  if ((more & 64) != 0) {
    options.diagonal_weights = (bits & 1) != 0;
    if (!options.diagonal_weights) options.vertex_attribute = "2";
  }
  return options;
}

void check_structure(const Graph& graph) {
  const GraphArrays& data = graph.arrays();
  const std::size_t n = graph.vertex_count();
  const auto none_or = [](std::size_t size, std::size_t count) {
    return size == 0 || size == count;
  };
  require(none_or(data.edge_weights.size(), data.neighbours.size()) &&
              none_or(data.vertex_weights.size(), n) && none_or(graph.labels().ids.size(), n) &&
              none_or(graph.labels().names.size(), n),
          "sizes agree");
  for (Vertex u = 0; u < n; ++u) {
    for (std::size_t arc = data.offsets[u]; arc < data.offsets[u + 1]; ++arc) {
      const Vertex v = data.neighbours[arc];
      require(v < n && v != u && graph.find_arc(u, v) == arc, "lists are sorted and simple");
      const auto back = graph.find_arc(v, u);
      require(
          back && (!graph.has_edge_weights() || data.edge_weights[arc] == data.edge_weights[*back]),
          "each edge is in both lists");
    }
  }
}

void check_round_trip(const Graph& graph, std::string_view format) {
  ReadOptions options;
  options.zero_is_edge = std::ranges::count(graph.arrays().edge_weights, 0) > 0;
  options.format = format;
  std::string again;
  try {
    again = describe(parse_graph(written(graph, format), "again", options).graph, false);
  } catch (const InputError& error) {
    again = error.what();
  }
  require(again == describe(graph, false), fmt::format("round trip as {}: {}", format, again));
}

void exercise_graph(std::string_view format, std::string_view input) {
  ReadOptions options = take_options(input);
  options.format = format;
  const GraphFile file = parse_graph(input, "input", options);
  for (const Diagnostic& warning : file.warnings) check_message(warning.text());
  check_structure(file.graph);
  const Graph& graph = file.graph;
  if (graph.edge_count() == 0 || !graph.has_edge_weights() || graph.vertex_count() > 64) return;
  // The unit follows the typical weight, which a rounding beside huge weights may have changed.
  if (graph.scale().rounded && !graph.scale().large.empty()) return;
  // A table cannot hold a carriage return.
  const auto has_return = [](const std::string& name) {
    return name.find('\r') != std::string::npos;
  };
  if (std::ranges::any_of(graph.labels().names, has_return)) return;
  constexpr std::array kLabelled{"csv", "tsv", "edges", "matrix"};
  check_round_trip(graph, kLabelled[input.size() % kLabelled.size()]);
}

/// With vertices from 1, with ids and with names, for the files that speak of a graph's vertices.
const std::array<Graph, 3>& small_graphs() {
  static const std::array graphs{
      parse_graph("1 2\n2 3\n", "graph.edges").graph,
      parse_graph("7 90 0.5\n90 12 -3\n", "graph.edges").graph,
      parse_graph("from,to\na,b\n\"c \"\"d\"\"\",\u00e9\n", "graph.edges").graph};
  return graphs;
}

/// For the readers that take only a path.
class MemoryFile {
 public:
  explicit MemoryFile(std::string_view bytes) : descriptor_(memfd_create("input", 0)) {
    require(write(descriptor_, bytes.data(), bytes.size()) == std::ssize(bytes) &&
                lseek(descriptor_, 0, SEEK_SET) == 0,
            "the input is stored");
  }
  MemoryFile(const MemoryFile&) = delete;
  MemoryFile& operator=(const MemoryFile&) = delete;
  ~MemoryFile() { close(descriptor_); }

  [[nodiscard]] std::string path() const { return fmt::format("/proc/self/fd/{}", descriptor_); }

 private:
  int descriptor_;
};

void exercise_vertex_table(std::string_view input) {
  const ReadOptions options = take_options(input);
  const MemoryFile file(input);
  for (const Graph& graph : small_graphs()) {
    try {
      const VertexTable table = read_vertex_table(file.path(), graph, options);
      for (const Diagnostic& warning : table.warnings) check_message(warning.text());
      check_structure(table.graph);
      require(table.graph.edge_count() == graph.edge_count() &&
                  table.graph.vertex_count() >= graph.vertex_count(),
              "the graph loses nothing");
      require(table.groups.empty() || table.groups.size() == table.graph.vertex_count(),
              "a group for each vertex");
    } catch (const InputError& error) {
      check_message(error.what());
    }
  }
}

void exercise_vertex_list(std::string_view input) {
  const MemoryFile file(input);
  // A list that starts with @ would name any file of the machine.
  const std::string list =
      input.starts_with('@') || input.size() % 2 == 0 ? "@" + file.path() : std::string(input);
  for (const Graph& graph : small_graphs()) {
    try {
      for (const Vertex v : parse_vertex_list(list, graph, "--include"))
        require(v < graph.vertex_count(), "a vertex of the graph");
    } catch (const InputError& error) {
      check_message(error.what());
    }
  }
}

void exercise_solution(std::string_view input) {
  for (const Graph& graph : small_graphs()) {
    try {
      const SolutionFile solution = parse_solution(input, "input", graph);
      const std::string again = solution_text(Problem(graph), {solution.vertices, 1});
      require(parse_solution(again, "again", graph).vertices == solution.vertices, "round trip");
    } catch (const InputError& error) {
      check_message(error.what());
    }
  }
}

void exercise_decimal(std::string_view input) {
  const auto number = parse_decimal(input);
  if (!number || std::abs(number->exponent) > 4000) return;
  const WeightScale scale{number->exponent};
  const long double expected = std::strtold(std::string(input).c_str(), nullptr);
  const long double found = std::strtold(scale.format(number->digits).c_str(), nullptr);
  require(std::abs(found - expected) <= std::abs(expected) * 1e-17L, "agrees with strtold");
  if (number->truncated) return;
  require(scale.at_least(input) == number->digits, "at_least is exact");
  require(sum_of(std::array{*number, Decimal{}}) == *number, "adding 0 changes nothing");
}

}  // namespace

void exercise(std::string_view parser, std::string_view input) {
  if (parser == "solution") return exercise_solution(input);
  if (parser == "vertex-table") return exercise_vertex_table(input);
  if (parser == "vertex-list") return exercise_vertex_list(input);
  if (parser == "decimal") return exercise_decimal(input);
  try {
    if (parser == "points") {
      ReadOptions options;
      options.metric = static_cast<Metric>(input.size() % 3);
      static_cast<void>(Problem(parse_graph(input, "points", options).graph));
      return;
    }
    exercise_graph(parser == "detect" || parser == "packed" ? "" : parser, input);
  } catch (const InputError& error) {
    check_message(error.what());
  }
}

}  // namespace mewc::testing
