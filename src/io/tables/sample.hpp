// The first rows of a table, from which its delimiter, titles and headings are worked out.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "io/reading.hpp"
#include "io/tables/dictionary.hpp"
#include "io/tables/rows.hpp"

namespace mewc::io {

struct SampleRow {
  std::vector<std::string> cells;
  /// With the empty cells at the end.
  std::size_t written_width = 0;
  std::size_t line = kWholeFile;
  std::string text;
  bool has_quoted_cells = false;
  bool has_bare_cells = false;
  /// Quotes that enclose no cell, as a wrong delimiter leaves them.
  bool has_loose_quotes = false;

  /// Empty past the end of the row.
  std::string_view operator[](std::size_t i) const {
    return i < cells.size() ? std::string_view(cells[i]) : std::string_view();
  }
  [[nodiscard]] bool starts_with_numbers() const {
    return is_number((*this)[0]) && is_number((*this)[1]);
  }
};

struct Sample {
  Dialect dialect;
  /// Before the first row.
  Scanner start;
  std::vector<SampleRow> rows;
  /// The cells of the last comment above the first row.
  std::vector<std::string> comment;
  /// Whether these are all the rows.
  bool complete = false;

  /// A reader whose next row is rows[first].
  [[nodiscard]] Rows rows_from(std::size_t first) const;
  /// Of the whole table, but no more than `most`.
  [[nodiscard]] std::size_t count_rows(std::size_t most) const;
  /// The number of cells that most rows have.
  [[nodiscard]] std::size_t usual_width() const;
  /// Whether these cells head an edge's two ends, which "Flights from Oslo to Rome" does not.
  [[nodiscard]] bool heads_ends(std::span<const std::string> cells) const;
  /// Whether the first row, or the comment above it, does so for rows of the usual width.
  [[nodiscard]] bool starts_with_headings() const;
  /// Whether quotes say that a cell is text. They say nothing in a file that quotes every cell.
  [[nodiscard]] bool quotes_mark_text() const;
};

/// Split at the delimiter that makes the rows look most like edges or numbers.
Sample take_sample(const Reading& in);

/// TRUE and FALSE, as R, Python or a spreadsheet write them.
inline std::optional<bool> parse_truth(std::string_view cell) {
  if (cell == "TRUE" || cell == "True" || cell == "true") return true;
  if (cell == "FALSE" || cell == "False" || cell == "false") return false;
  return std::nullopt;
}

}  // namespace mewc::io
