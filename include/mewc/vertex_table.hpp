// Vertices by the names that their file gives them: in lists, and in tables of weights, groups and
// costs.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "mewc/io.hpp"

namespace mewc {

/// Its `groups` serve as Objective::groups. It has costs only under ReadOptions::needs_costs.
struct VertexTable : VertexColumns {
  /// The graph with the table's weights, and with the vertices that only the table has. If there
  /// are such, the others may have new numbers.
  Graph graph;
  /// As GraphFile::vertex_weight_source.
  std::string weight_source;
  std::vector<Diagnostic> warnings;
};

/// Reads a table with a row for each vertex, and columns headed "weight", "group" or "cost".
/// ReadOptions::vertex_attribute names another column of weights. Of the other options, only
/// `needs_costs`, the encoding, the decimal mark, the limits and `should_stop` count.
VertexTable read_vertex_table(const std::filesystem::path& path, const Graph& graph,
                              const ReadOptions& options = {});

/// The vertices of "A,B", with names quoted as in CSV, or for "@FILE" those of a file, which may
/// also have one on each line. Throws InputError, which starts with `source`, for a name that the
/// graph lacks.
std::vector<Vertex> parse_vertex_list(std::string_view list, const Graph& graph,
                                      const std::string& source);

}  // namespace mewc
