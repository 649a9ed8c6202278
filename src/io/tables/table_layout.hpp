// Where an edge table's rows begin and which of its columns count.
#pragma once

#include <optional>
#include <vector>

#include "io/tables/sample.hpp"

namespace mewc::io {

struct TableLayout {
  /// Of the sample's rows, the first that is an edge.
  std::size_t first_edge = 0;
  /// Empty if the table has none.
  std::vector<std::string> headings;
  /// The rows above the first edge that might have been edges, had their names come up again.
  std::vector<SampleRow> doubtful;
  std::size_t source = 0;
  std::size_t target = 1;
  std::optional<std::size_t> weight;
};

/// Warns of what it guesses, and throws where it would have to guess between equals.
TableLayout find_layout(const Sample& sample, Reading& in);

}  // namespace mewc::io
