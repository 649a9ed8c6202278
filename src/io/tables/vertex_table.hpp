// read_vertex_table() in two steps, for a caller that must know the headings before it reads the
// graph.
#pragma once

#include <optional>

#include "graph/weights/decimal.hpp"
#include "io/diagnostics.hpp"
#include "mewc/vertex_table.hpp"

namespace mewc::io {

struct VertexRow {
  std::size_t line = 0;
  std::vector<std::string> cells;
};

struct VertexCells {
  char delimiter = ',';
  std::vector<std::string> headings;
  std::vector<VertexRow> rows;
  std::optional<std::size_t> weight;
  std::optional<std::size_t> group;
  /// Only under ReadOptions::needs_costs.
  std::optional<std::size_t> cost;
  /// Whether ReadOptions::vertex_attribute heads a column, which is then that of the weights.
  bool has_attribute = false;
};

/// Gives each vertex its weight, where it has one, and finds one unit for these and the graph's
/// own.
void set_vertex_weights(GraphData& data, const std::vector<std::optional<Decimal>>& given,
                        const StopPoll& poll);

class VertexTableFile {
 public:
  VertexTableFile(const std::filesystem::path& path, ReadOptions options);

  [[nodiscard]] bool has_attribute() const { return table_.has_attribute; }
  VertexTable added_to(const Graph& graph);

 private:
  ReadOptions options_;
  Diagnostics diagnostics_;
  VertexCells table_;
};

}  // namespace mewc::io
