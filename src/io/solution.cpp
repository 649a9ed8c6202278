#include "io/solution.hpp"

#include "graph/weights/decimal.hpp"
#include "io/atomic_file.hpp"
#include "io/encoding.hpp"
#include "io/scanner.hpp"
#include "io/vertex_finder.hpp"

namespace mewc {
namespace {

/// A JSON string, or a bare word.
std::string next_name(io::Scanner& scanner) {
  const std::string_view rest = scanner.rest();
  if (!rest.starts_with('"')) return std::string(scanner.word());
  std::size_t end = 1;
  while (end < rest.size() && rest[end] != '"') end += rest[end] == '\\' ? 2 : 1;
  const std::string_view quoted = rest.substr(0, end + 1);
  const auto name = parse_json_string(quoted);
  if (!name) scanner.fail("{} is not a JSON string; check its quotes", excerpt(quoted));
  scanner.skip(quoted.size());
  return *name;
}

}  // namespace

SolutionFile parse_solution(std::string_view bytes, const std::string& name, const Graph& graph) {
  io::Diagnostics diagnostics(name);
  const io::Bytes text = io::decode(io::Bytes(bytes), "", diagnostics);
  io::Scanner scanner(text.view(), {}, diagnostics);
  if (!scanner.next_content()) {
    diagnostics.fail(io::kWholeFile,
                     "the file is empty; give one that " MEWC_OPTION("output") " wrote");
  }
  SolutionFile solution;
  const auto size = io::parse_whole(scanner.word());
  solution.weight = scanner.word();
  if (!size || !parse_decimal(solution.weight) || !scanner.at_end()) {
    scanner.fail("a solution starts with 'SIZE WEIGHT', not {}; list the vertices below that",
                 excerpt(io::trimmed(scanner.line())));
  }
  solution.size = *size;

  const io::VertexFinder finder(graph);
  while (scanner.next_content()) {
    while (!scanner.at_end()) {
      const std::string vertex_name = next_name(scanner);
      const auto vertex = finder.find(vertex_name);
      if (!vertex) {
        scanner.fail("the graph has no vertex {}; check that the solution is for this graph",
                     excerpt(vertex_name));
      }
      solution.vertices.push_back(*vertex);
    }
  }
  return solution;
}

SolutionFile read_solution(const std::filesystem::path& path, const Graph& graph) {
  const std::string name = io::display_name(path);
  return parse_solution(io::load(path, {}, io::Diagnostics(name)).view(), name, graph);
}

std::string solution_text(const Problem& problem, const Clique& clique) {
  std::string vertices;
  for (const Vertex v : clique.vertices) {
    vertices.append(vertices.empty() ? "" : " ").append(json_vertex(problem.labels(), v));
  }
  return fmt::format("{} {}\n{}\n", clique.vertices.size(),
                     problem.scale().format(clique.vertices.empty() ? 0 : clique.weight), vertices);
}

void write_solution(const std::filesystem::path& path, const Problem& problem,
                    const Clique& clique) {
  write_atomically(path, solution_text(problem, clique));
}

}  // namespace mewc
