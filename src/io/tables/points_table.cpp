// A table of points. Its coordinates are the columns that --columns names, or else all columns of
// numbers but those whose headings say that they are names, groups or costs. A note lists them,
// since a wrong choice gives a plausible answer.
#include "io/tables/points_table.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <map>
#include <set>

#include "io/building/vertex_index.hpp"
#include "io/formats/numpy_array.hpp"
#include "io/tables/headings.hpp"
#include "io/tables/table_layout.hpp"
#include "mewc/points.hpp"

namespace mewc::io {
namespace {

/// The delimiter is worked out from so many rows.
constexpr std::size_t kSampledPoints = 64;

double nearest_double(const Decimal& number) {
  const std::string text = fmt::format("{}e{}", number.digits, number.exponent);
  // What is out of range leaves the value as it is.
  double value = number.exponent > 0 ? INFINITY : 0;
  std::from_chars(text.data(), text.data() + text.size(), value);
  return value;
}

struct PointRow {
  std::size_t line = 0;
  std::vector<std::string> cells;
  bool is_all_quoted = true;
};

std::vector<PointRow> point_rows(Rows& rows, std::size_t most) {
  std::vector<PointRow> all;
  while (all.size() < most && rows.next()) {
    PointRow& row = all.emplace_back(PointRow{rows.line_number(), {}});
    for (std::size_t i = 0; i < rows.width(); ++i) {
      row.cells.emplace_back(rows[i]);
      row.is_all_quoted = row.is_all_quoted && rows.was_quoted(i);
    }
  }
  return all;
}

/// The first that cuts most rows into cells of which some are numbers. The comma is last of the
/// usual ones, since it may be a decimal mark.
char delimiter_of_points(const Scanner& scanner, const ReadOptions& options) {
  if (options.delimiter) return *options.delimiter;
  for (const char delimiter : {'\t', ';', '|', ',', ' '}) {
    if (delimiter == ',' && options.decimal_mark == ',') continue;
    Rows rows(scanner, {delimiter, /*hashtags=*/true});
    std::size_t count = 0;
    std::size_t fitting = 0;
    try {
      for (; count < kSampledPoints && rows.next(); ++count) {
        std::size_t numbers = 0;
        bool has_several_in_a_cell = false;
        for (std::size_t i = 0; i < rows.width(); ++i) {
          const std::string_view cell = rows[i];
          const std::size_t blank = cell.find(' ');
          numbers += is_number(cell) ? 1 : 0;
          has_several_in_a_cell =
              has_several_in_a_cell ||
              (blank != std::string_view::npos && !is_number(cell) &&
               is_number(cell.substr(0, blank)) && is_number(cell.substr(cell.rfind(' ') + 1)));
        }
        fitting += rows.written_width() > 1 && numbers > 0 && !has_several_in_a_cell ? 1 : 0;
      }
    } catch (const InputError&) {
      // Quotes make no sense under a wrong delimiter.
      continue;
    }
    if (fitting > 0 && 2 * fitting >= count) return delimiter;
  }
  return options.decimal_mark == ',' ? ';' : ',';
}

class PointsTable {
 public:
  PointsTable(std::string_view text, const ReadOptions& options, Diagnostics& diagnostics)
      : options_(options), diagnostics_(diagnostics) {
    const Scanner scanner(text, options.limits, diagnostics);
    delimiter_ = delimiter_of_points(scanner, options);
    Rows rows(scanner, {delimiter_, /*hashtags=*/true});
    rows_ = point_rows(rows, kMostPoints + kMostTitleLines + 2);
    if (const Tally& doubtful = rows.doubtful_comments(); doubtful.count > 0) {
      diagnostics.fail(doubtful.first_line,
                       "this may be a comment or a row; quote its name, or remove it");
    }
    skip_titles();
    take_headings();
    check_rows();
    find_names();
    options.columns.empty() ? find_coordinates() : take_named_coordinates();
  }

  GraphFile graph() {
    GraphFile file = distance_graph(coordinates(options_.decimal_mark), axes_.size(),
                                    options_.metric.value(), labels(), options_.should_stop);
    if (options_.columns.empty() && (!headings_.empty() || axes_.size() < width_)) {
      diagnostics_.note(kWholeFile,
                        "the coordinates are {}; " MEWC_OPTION("columns") " chooses others",
                        listed_axes());
    }
    return file;
  }

 private:
  static bool has_number(const PointRow& row) {
    return std::ranges::any_of(row.cells, [](const std::string& cell) { return is_number(cell); });
  }

  /// Whether the first column, from this row on, holds what R and pandas write before each row.
  [[nodiscard]] bool has_row_names(std::size_t first_row) const {
    return !is_numeric(0, first_row) ||
           std::ranges::all_of(std::span(rows_).subspan(first_row), [](const PointRow& row) {
             return !row.cells.empty() && parse_whole(row.cells.front());
           });
  }

  /// Of several lines without a number at the top, only the last can hold the headings.
  void skip_titles() {
    const auto first = std::ranges::find_if(rows_, has_number);
    if (first == rows_.end() || first - rows_.begin() > std::ptrdiff_t{kMostTitleLines} + 1) {
      diagnostics_.fail(kWholeFile,
                        "there is no row of numbers at the top; give a row for each point, or "
                        "check " MEWC_OPTION("delimiter"));
    }
    auto kept = first;
    const std::size_t unheaded = has_row_names(first - rows_.begin()) ? 1 : 0;
    if (kept != rows_.begin() && std::prev(kept)->cells.size() + unheaded >= first->cells.size())
      --kept;
    if (kept == rows_.begin()) return;
    if (rows_.front().cells.size() >= first->cells.size() && first->cells.size() > 1) {
      diagnostics_.fail(rows_[1].line,
                        "the row has no number, and the one above has none either; keep one row "
                        "of headings, and fill in every point");
    }
    diagnostics_.note(kWholeFile, "skipped {} above the table",
                      counted(kept - rows_.begin(), "line"));
    rows_.erase(rows_.begin(), kept);
  }

  /// Whether most of the cells that are filled, from this row on, are numbers.
  [[nodiscard]] bool is_numeric(std::size_t column, std::size_t first_row = 0) const {
    std::ptrdiff_t lead = 0;
    for (const PointRow& row : std::span(rows_).subspan(first_row)) {
      if (column >= row.cells.size() || is_missing_number(row.cells[column])) continue;
      lead += is_number(row.cells[column]) || infinity_sign(row.cells[column]) != 0 ? 2 : -1;
    }
    return lead > 0;
  }

  [[nodiscard]] bool starts_with_headings() const {
    const PointRow& first = rows_.front();
    if (options_.header || rows_.size() == 1) return options_.header.value_or(false);
    if (!has_number(first) || (first.is_all_quoted && !rows_[1].is_all_quoted)) return true;
    const bool is_counting = are_default_headings(first.cells);
    if (is_counting && first.cells.front().empty()) return has_row_names(1);
    const auto has_fraction = [](const PointRow& row) {
      return std::ranges::any_of(row.cells, [](const std::string& cell) {
        return is_number(cell) && cell.find_first_of(".,") != std::string::npos;
      });
    };
    bool is_doubtful = is_counting && std::ranges::any_of(rows_, has_fraction);
    for (std::size_t column = 0; column < first.cells.size(); ++column) {
      const std::string& cell = first.cells[column];
      const bool is_word = !is_number(cell) && !is_missing_number(cell);
      if (is_word && column == 0 && (heads_vertices(cell) || heads_index(cell))) return true;
      is_doubtful = is_doubtful || (is_word && is_numeric(column, 1));
    }
    if (is_doubtful) {
      diagnostics_.fail(first.line, "this row could be a point or the headings; give " MEWC_OPTION(
                                        "header no") " or " MEWC_OPTION("header yes"));
    }
    if (is_counting && first.cells.size() > 1) {
      diagnostics_.warn(first.line,
                        "this row was read as a point; if pandas wrote it as headings, "
                        "give " MEWC_OPTION("header yes"));
    }
    return false;
  }

  void take_headings() {
    if (starts_with_headings()) {
      headings_ = std::move(rows_.front().cells);
      rows_.erase(rows_.begin());
    }
    std::map<std::size_t, std::size_t> widths;
    for (const PointRow& row : rows_) ++widths[row.cells.size()];
    if (widths.empty()) diagnostics_.fail(kWholeFile, "there are no points; give a row for each");
    // Of equally common widths the greater, since a short row lacks a value.
    width_ = std::ranges::max_element(widths.rbegin(), widths.rend(), {}, [](const auto& entry) {
               return entry.second;
             })->first;
    // R leaves out the heading of its row names. Above two columns of numbers, one word may also be
    // a title.
    if (!headings_.empty() && width_ == headings_.size() + 1 && widths.size() == 1) {
      if (headings_.size() == 1 && is_numeric(0) && !options_.header) {
        diagnostics_.fail(kWholeFile,
                          "the first row could be a title, or head all but the row numbers; remove "
                          "it, or give " MEWC_OPTION("header yes"));
      }
      headings_.insert(headings_.begin(), "");
    }
    if (!headings_.empty()) width_ = headings_.size();
  }

  void check_rows() {
    if (rows_.size() > kMostPoints) {
      diagnostics_.fail(kWholeFile,
                        MEWC_OPTION("metric") " takes at most {} points, since every pair is "
                                              "stored; take a sample of them",
                        kMostPoints);
    }
    for (PointRow& row : rows_) {
      if (row.cells.size() > width_ || (delimiter_ == ' ' && row.cells.size() < width_)) {
        diagnostics_.fail(row.line,
                          "the row has {} where the table has {}; quote names that hold the "
                          "delimiter, and fill every cell",
                          counted(row.cells.size(), "cell"), width_);
      }
      row.cells.resize(width_);
    }
    for (const std::string& cell : rows_.back().cells) {
      const std::string key = heading_key(cell);
      if (key != "total" && key != "grandtotal" && key != "sum") continue;
      diagnostics_.fail(rows_.back().line,
                        "{} looks like a sum; remove the row, or move it up if it is a point",
                        excerpt(cell));
    }
  }

  [[nodiscard]] std::string_view heading(std::size_t column) const {
    return headings_.empty() ? std::string_view() : headings_[column];
  }
  [[nodiscard]] std::string name_of_column(std::size_t column) const {
    return heading(column).empty() ? std::to_string(column + 1) : excerpt(heading(column));
  }

  [[nodiscard]] bool heads_names(std::size_t column) const {
    const std::string key = heading_key(heading(column));
    const bool is_id = heading(column).ends_with("_id") || heading(column).ends_with("ID");
    return !headings_.empty() &&
           (is_id || heads_vertices(key) || (key.empty() ? column == 0 : heads_index(key)));
  }

  [[nodiscard]] bool tells_rows_apart(std::size_t column) const {
    std::set<std::string> seen;
    return std::ranges::all_of(rows_, [&](const PointRow& row) {
      const std::string& cell = row.cells[column];
      const auto id = parse_id(cell);
      return !cell.empty() && seen.insert(id ? std::to_string(*id) : normalised_name(cell)).second;
    });
  }

  /// A column that is headed so, else the first of text, else that of the row numbers.
  void find_names() {
    int best = 0;
    for (std::size_t column = 0; column < width_; ++column) {
      const bool is_headed = heads_names(column);
      const bool is_text = !is_numeric(column) && heading_key(heading(column)) != "group";
      const bool is_index = heading_key(heading(column)) != "id" && heads_index(heading(column));
      const int merit = is_headed && !is_index ? 3 : is_text ? 2 : is_headed ? 1 : 0;
      if (merit <= best) continue;
      if (tells_rows_apart(column)) {
        best = merit;
        names_ = column;
      } else if (merit == 3 && !names_) {
        diagnostics_.note(kWholeFile, "column {} does not give each point a name of its own",
                          name_of_column(column));
      }
    }
  }

  [[nodiscard]] bool counts_rows(std::size_t column) const {
    const auto first = parse_whole(rows_.front().cells[column]);
    std::uint64_t next = first.value_or(0);
    return first && *first <= 1 && std::ranges::all_of(rows_, [&](const PointRow& row) {
             return parse_whole(row.cells[column]) == next++;
           });
  }

  void find_coordinates() {
    for (std::size_t column = 0; column < width_; ++column) {
      const std::string key = heading_key(heading(column));
      const bool is_cost = options_.needs_costs && (key == "cost" || key == "costs");
      if (is_numeric(column) && !heads_names(column) && key != "group" && !is_cost)
        axes_.push_back(column);
    }
    if (axes_.empty()) {
      diagnostics_.fail(kWholeFile,
                        "no column holds coordinates; name them with " MEWC_OPTION("columns"));
    }
    constexpr std::size_t kLeastCountedRows = 5;
    if (!names_ && axes_.front() == 0 && axes_.size() > 2 && rows_.size() >= kLeastCountedRows &&
        counts_rows(0)) {
      diagnostics_.fail(kWholeFile,
                        "the first column could number the points or be a coordinate; head it "
                        "'id', or name the coordinates with " MEWC_OPTION("columns"));
    }
  }

  void take_named_coordinates() {
    for (const std::string& wanted : options_.columns) {
      std::optional<std::size_t> column = column_with_heading(headings_, wanted);
      const auto number = parse_whole(wanted);
      if (!column && number && *number >= 1 && *number <= width_) column = *number - 1;
      if (!column || std::ranges::count(axes_, *column) > 0) {
        diagnostics_.fail(kWholeFile, MEWC_OPTION("columns") " names {}, which {}", excerpt(wanted),
                          column ? "it has named before; name each once"
                                 : "the table lacks; give a heading, or a number from 1");
      }
      axes_.push_back(*column);
    }
  }

  [[nodiscard]] std::string listed_axes() const {
    constexpr std::size_t kMostListed = 12;
    if (axes_.size() > kMostListed) {
      return fmt::format("{} of the {} columns, from {} to {}", axes_.size(), width_,
                         name_of_column(axes_.front()), name_of_column(axes_.back()));
    }
    std::string list = axes_.size() == 1 ? "in column " : "in columns ";
    for (const std::size_t column : axes_)
      list += (column == axes_.front() ? "" : ", ") + name_of_column(column);
    return list;
  }

  std::vector<double> coordinates(std::optional<char> mark) {
    WeightParser parser(mark, diagnostics_);
    if (delimiter_ == ';') parser.doubt_points();
    std::vector<double> values;
    for (const PointRow& row : rows_) {
      diagnostics_.poll().advance(64 * axes_.size());
      for (const std::size_t column : axes_) {
        const std::string& cell = row.cells[column];
        if (!is_number(cell)) {
          diagnostics_.fail(row.line, "column {} has {}; fill in a number, or drop the row",
                            name_of_column(column),
                            is_missing_number(cell) ? "a missing value" : excerpt(cell));
        }
        values.push_back(nearest_double(parser.parse(cell, row.line)));
      }
    }
    const std::optional<char> corrected = parser.corrected_mark();
    return corrected ? coordinates(corrected) : values;
  }

  [[nodiscard]] VertexLabels labels() const {
    VertexLabels labels;
    if (!names_) return labels;
    for (const PointRow& row : rows_) {
      const std::optional<std::uint64_t> id = parse_id(row.cells[*names_]);
      labels.names.push_back(id ? std::to_string(*id) : row.cells[*names_]);
      if (id) labels.ids.push_back(*id);
    }
    const bool are_ids = labels.ids.size() == rows_.size() && std::ranges::is_sorted(labels.ids);
    are_ids ? labels.names.clear() : labels.ids.clear();
    return labels;
  }

  const ReadOptions& options_;
  Diagnostics& diagnostics_;
  char delimiter_ = ',';
  std::vector<PointRow> rows_;
  /// Empty if the table has none.
  std::vector<std::string> headings_;
  std::size_t width_ = 0;
  std::optional<std::size_t> names_;
  std::vector<std::size_t> axes_;
};

/// distance_graph() does not know the file.
GraphFile points_in_file(const Diagnostics& diagnostics, const auto& read) try {
  GraphFile file = read();
  file.warnings = diagnostics.warnings();
  return file;
} catch (const InputError& error) {
  if (!error.diagnostic().file.empty()) throw;
  throw InputError(diagnostics.located(kWholeFile, error.diagnostic().message));
}

}  // namespace

GraphFile read_points_table(std::string_view text, const ReadOptions& options,
                            Diagnostics& diagnostics) {
  return points_in_file(diagnostics,
                        [&] { return PointsTable(text, options, diagnostics).graph(); });
}

GraphFile read_points_array(std::string_view bytes, const ReadOptions& options,
                            Diagnostics& diagnostics) {
  const NumpyArray array(bytes, diagnostics);
  if (array.shape().size() != 2 || array.size() == 0 || array.shape()[0] > kMostPoints) {
    diagnostics.fail(kWholeFile, "the array needs a row of coordinates for each of 1 to {} points",
                     kMostPoints);
  }
  std::vector<std::size_t> axes;
  for (const std::string& wanted : options.columns) {
    const std::uint64_t number = parse_whole(wanted).value_or(0);
    if (number < 1 || number > array.shape()[1])
      diagnostics.fail(kWholeFile, "there is no column {}; count them from 1", excerpt(wanted));
    axes.push_back(number - 1);
  }
  for (std::size_t i = 0; options.columns.empty() && i < array.shape()[1]; ++i) axes.push_back(i);
  std::vector<double> values;
  for (std::size_t row = 0; row < array.shape()[0]; ++row) {
    diagnostics.poll().advance(64 * axes.size());
    for (const std::size_t column : axes) {
      const std::optional<Decimal> number = array.number(array.index_of(row, column));
      values.push_back(number ? nearest_double(*number) : NAN);
    }
  }
  return points_in_file(diagnostics, [&] {
    return distance_graph(values, axes.size(), options.metric.value(), {0, {}, {}},
                          options.should_stop);
  });
}

}  // namespace mewc::io
