#include "io/encoding.hpp"
#include "io/tables/rows.hpp"
#include "io/vertex_finder.hpp"
#include "mewc/vertex_table.hpp"

namespace mewc {

std::vector<Vertex> parse_vertex_list(std::string_view list, const Graph& graph,
                                      const std::string& source) {
  const bool is_file = list.starts_with('@');
  const std::filesystem::path path(list.substr(is_file ? 1 : 0));
  io::Diagnostics diagnostics(is_file ? source + " @" + io::display_name(path) : source);
  const io::Bytes text =
      io::decode(is_file ? io::load(path, {}, diagnostics) : io::Bytes(list), "", diagnostics);
  const io::VertexFinder finder(graph);
  std::vector<Vertex> vertices;
  for (io::Rows rows(io::Scanner(text.view(), {}, diagnostics), {',', /*hashtags=*/true});
       rows.next();) {
    for (std::size_t i = 0; i < rows.width(); ++i) {
      if (rows[i].empty()) continue;
      const std::optional<Vertex> vertex = finder.find(rows[i]);
      if (!vertex) {
        diagnostics.fail(is_file ? rows.line_number() : io::kWholeFile,
                         "the graph has no vertex {}; separate the names with commas, and quote "
                         "one that holds a comma",
                         excerpt(rows[i]));
      }
      vertices.push_back(*vertex);
    }
  }
  if (!is_file && vertices.empty())
    diagnostics.fail(io::kWholeFile, "{} names no vertex; list some", excerpt(list));
  return vertices;
}

}  // namespace mewc
