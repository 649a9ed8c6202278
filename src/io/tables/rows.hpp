// A scanner's lines as rows of cells, for edge lists, CSV and matrices.
#pragma once

#include <algorithm>
#include <deque>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/scanner.hpp"

namespace mewc::io {

constexpr std::string_view kUsualDelimiters = " \t,;|";

struct Dialect {
  /// A space stands for any run of spaces and tabs.
  char delimiter = ' ';
  /// Whether "#word" is a name, as in a network of hashtags. "# word" is a comment either way.
  bool hashtags = false;
  /// Whether each row is in brackets, as Python prints a tuple or a list.
  bool tuples = false;
  /// Whether each character is a cell, as in the rows 0110 of a matrix.
  bool characters = false;
  /// Cytoscape has an edge's ends only in its name, "A (binds) B". With the columns of that name
  /// and of "binds", each row gains A and B as two more cells.
  std::optional<std::pair<std::size_t, std::size_t>> edge_names{};
};

/// What stands between the brackets, if the whole line is one tuple or list.
std::optional<std::string_view> inside_of_tuple(std::string_view line);

/// Cells may be quoted as RFC 4180 says, and are trimmed if they are not. Between spaces, what
/// stands in braces or parentheses is one cell, as networkx writes attributes and tuples.
class Rows {
 public:
  Rows(const Scanner& scanner, Dialect dialect) : scanner_(scanner), dialect_(dialect) {}

  /// Moves to the next row that is neither empty nor a comment; false at the end.
  bool next();

  /// Empty past the end of the row. Valid until the next row.
  std::string_view operator[](std::size_t i) const {
    return i < cells_.size() ? cells_[i] : std::string_view();
  }
  /// Without the empty cells at the end.
  [[nodiscard]] std::size_t width() const { return cells_.size(); }
  /// With them.
  [[nodiscard]] std::size_t written_width() const { return written_width_; }
  /// Whether cell `i` stood between quotes.
  [[nodiscard]] bool was_quoted(std::size_t i) const {
    return std::ranges::binary_search(quoted_cells_, i);
  }
  /// Where the row starts.
  [[nodiscard]] std::size_t line_number() const { return line_number_; }
  [[nodiscard]] std::string_view line() const { return line_; }
  /// The last comment line so far, without its marker.
  [[nodiscard]] std::string_view comment() const { return comment_; }

  /// To move past lines between two rows.
  [[nodiscard]] Scanner& scanner() { return scanner_; }

  /// The comments so far that may be rows, like "#REF!,2,5".
  [[nodiscard]] const Tally& doubtful_comments() const { return doubtful_comments_; }

 private:
  bool at_comment();
  void split_at_blanks();
  void split_at_delimiter();
  void split_tuple();
  void split_characters();
  void add_ends_from_name();
  bool take_plain_cell();
  bool take_quoted();
  bool take_bracketed();
  void skip_padding();

  Scanner scanner_;
  Dialect dialect_;
  std::vector<std::string_view> cells_;
  /// For the cells that differ from their text in the file.
  std::deque<std::string> unescaped_;
  std::vector<std::size_t> quoted_cells_;
  std::size_t written_width_ = 0;
  std::size_t line_number_ = 0;
  std::string_view line_;
  std::string_view comment_;
  Tally doubtful_comments_;
};

}  // namespace mewc::io
