// Writes Graphviz, for drawing. Nodes are numbered and their names are labels, so that no name can
// be taken for a keyword or a port.
#include "io/formats/formats.hpp"

namespace mewc::io {

void write_graphviz(Writing& out) {
  const Graph& graph = out.graph;
  const std::vector<bool> chosen = out.highlighted();
  out.put("graph G {\n  overlap=false;\n  edge [color=gray60];\n");
  for (Vertex v = 0; v < graph.vertex_count(); ++v) {
    out.put("  ", v + 1, " [label=", dot_string(graph.labels().text(v)));
    if (graph.has_vertex_weights()) out.put(", xlabel=", dot_string(out.vertex_weight(v)));
    out.put(chosen[v] ? ", style=filled, color=red, fillcolor=mistyrose" : "", "];\n");
  }
  out.for_each_edge([&](Vertex u, Vertex v, std::size_t arc) {
    out.put("  ", u + 1, " -- ", v + 1);
    if (graph.has_edge_weights()) out.put(" [label=", dot_string(out.edge_weight(arc)), ']');
    out.put(chosen[u] && chosen[v] ? " [color=red, penwidth=3]" : "", ";\n");
  });
  out.put("}\n");
}

}  // namespace mewc::io
