#include "io/tables/matrix_layout.hpp"

#include <map>
#include <numeric>
#include <set>

#include "io/building/vertex_index.hpp"
#include "io/formats/formats.hpp"
#include "io/tables/headings.hpp"

namespace mewc::io {
namespace {

bool is_entry(std::string_view cell) { return is_missing_entry(cell) || is_number(cell); }

bool holds_entries(const SampleRow& row, std::size_t first_column) {
  return std::all_of(row.cells.begin() + static_cast<std::ptrdiff_t>(first_column), row.cells.end(),
                     is_entry);
}

template <class Test>
bool is_mostly(std::span<const SampleRow> rows, Test test) {
  return 2 * static_cast<std::size_t>(std::ranges::count_if(rows, test)) > rows.size();
}

/// Whether the cells of row `top` start the rows below it. With an empty corner most will do, so
/// that a fault in a matrix is reported as one.
bool labels_rows(const Sample& sample, std::size_t top) {
  const SampleRow& labels = sample.rows[top];
  std::multiset<std::u32string> unused;
  for (const std::string& label : labels.cells) unused.insert(folded(label));
  const auto below = std::span(sample.rows).subspan(top + 1);
  std::size_t matches = 0;
  for (const SampleRow& row : below) {
    const auto label = unused.find(folded(row[0]));
    const bool is_named_row = labels[0].empty() && !is_number(row[0]) && is_entry(row[1]);
    if (row[0].empty() || label == unused.end()) continue;
    if (!is_named_row && !holds_entries(row, 1)) continue;
    unused.erase(label);
    ++matches;
  }
  return matches > 0 &&
         (matches == below.size() || (labels[0].empty() && 2 * matches > below.size()));
}

/// A later column whose cells name the columns of numbers, each by its cell in row `top`.
std::optional<std::size_t> later_label_column(const Sample& sample, std::size_t top) {
  const std::vector<std::string>& headings = sample.rows[top].cells;
  const auto below = std::span(sample.rows).subspan(top + 1);
  if (below.size() < 2) return std::nullopt;
  const auto holds_labels = [&](std::size_t column) {
    const auto is_name = [&](const SampleRow& row) { return !is_entry(row[column]); };
    if (!is_mostly(below, is_name)) return false;
    std::map<std::u32string, std::size_t> unused;
    for (std::size_t j = 0; j < headings.size(); ++j) {
      if (j != column) unused.emplace(folded(headings[j]), j);
    }
    return is_mostly(below, [&](const SampleRow& row) {
      const auto named = unused.extract(folded(row[column]));
      return is_name(row) && named && is_mostly(below, [&](const SampleRow& other) {
               return is_entry(other[named.mapped()]);
             });
    });
  };
  for (std::size_t column = 1; column < std::min(below.back().cells.size(), headings.size() + 1);
       ++column) {
    if (holds_labels(column)) return column;
  }
  return std::nullopt;
}

/// For labels on both sides. `shift` is 1 if row `top` has no cell above the rows' labels.
MatrixLayout layout_by_labels(const Sample& sample, std::size_t top, std::size_t label_column,
                              std::size_t shift) {
  const std::vector<std::string>& headings = sample.rows[top].cells;
  const auto below = std::span(sample.rows).subspan(top + 1);
  MatrixLayout layout;
  layout.first_row = top + 1;
  layout.label_column = label_column;
  layout.labels_recur = true;
  layout.width = std::max(headings.size() + shift, label_column + 1);
  for (std::size_t j = shift; j < headings.size() + shift; ++j) {
    if (j == label_column) continue;
    const std::string& heading = headings[j - shift];
    const auto shows_a_vertex = [&](const SampleRow& row) {
      return is_number(row[j]) || folded(row[label_column]) == folded(heading);
    };
    const bool has_text =
        std::ranges::any_of(below, [&](const SampleRow& row) { return !is_entry(row[j]); });
    if ((!has_text && !heading.empty()) || std::ranges::any_of(below, shows_a_vertex)) {
      layout.columns.push_back(j);
      layout.column_labels.push_back(heading);
    } else if (has_text) {
      layout.remarks.push_back(heading);
    }
  }
  return layout;
}

}  // namespace

bool is_missing_entry(std::string_view cell) {
  if (cell.size() > 3 || (!cell.empty() && is_digit(cell[0]))) return cell.empty();
  const std::string text = lower(cell);
  return text.empty() || text == "-" || text == "na" || text == "n/a" || text == "nan";
}

MatrixLayout matrix_layout_of(const Sample& sample, std::optional<bool> header) {
  const std::vector<SampleRow>& rows = sample.rows;
  std::size_t width = 0;
  for (std::size_t i = rows.size() / 2; i < rows.size(); ++i) {
    width = std::max(width, rows[i].written_width);
  }
  MatrixLayout layout;
  std::size_t first_column = 0;
  for (std::size_t top = 0; top <= kMostTitleLines && top < rows.size(); ++top) {
    const SampleRow& row = rows[top];
    if (row.cells.size() < 2 && (row.written_width < width || !is_entry(row[0]))) {
      layout.first_row = top + 1;
      continue;
    }
    const bool cornerless = row.written_width + 1 == width;
    const bool labelled = header != false && (cornerless || !is_number(row[0]) || header) &&
                          (width > 2 || row[0].empty()) && labels_rows(sample, top);
    if (labelled) return layout_by_labels(sample, top, 0, cornerless ? 1 : 0);
    if (const auto column = header != false ? later_label_column(sample, top) : std::nullopt) {
      return layout_by_labels(sample, top, *column, 0);
    }
    if (holds_entries(row, 1) && (is_entry(row[0]) || row.written_width >= width) &&
        (header != true || !layout.column_labels.empty())) {
      layout.first_row = top;
      const bool corner = !layout.column_labels.empty() && layout.column_labels[0].empty();
      first_column = corner || !is_entry(row[0]) ? 1 : 0;
      break;
    }
    layout.first_row = top + 1;
    const bool fits = header != false && row.cells.size() + 1 >= width && row.cells.size() <= width;
    layout.column_labels = fits ? row.cells : std::vector<std::string>();
  }
  std::size_t size = width - std::min(width, first_column);
  // A delimiter may end each row as well as separate its cells.
  const auto ends_empty = [&](const SampleRow& row) { return row.cells.size() < width; };
  if (size > 0 && std::ranges::all_of(rows, ends_empty) &&
      (!sample.complete || rows.size() - layout.first_row < size)) {
    --size;
  }
  std::vector<std::string>& labels = layout.column_labels;
  if (first_column == 1 && labels.size() == size + 1) labels.erase(labels.begin());
  if (labels.size() != size) labels.clear();
  if (first_column == 1) layout.label_column = 0;
  layout.labels_recur =
      first_column == 1 && !labels.empty() && labels_rows(sample, layout.first_row - 1);
  layout.width = first_column + size;
  layout.columns.resize(size);
  std::iota(layout.columns.begin(), layout.columns.end(), first_column);
  return layout;
}

Likeness matrix_likeness(const Sample& sample, const ReadOptions& options) {
  // No edge list in common use has this many columns of numbers.
  constexpr std::size_t kWide = 6;
  const MatrixLayout layout = matrix_layout_of(sample, options.header);
  const auto rows = std::span(sample.rows).subspan(layout.first_row);
  const auto numeric = [&](const SampleRow& row) {
    return holds_entries(row, layout.label_column ? 1 : 0);
  };
  if (layout.labels_recur && (rows.size() == layout.size() || layout.size() > 2))
    return Likeness::kYes;
  if (rows.empty() || !std::ranges::all_of(rows, numeric)) return Likeness::kNo;
  if (layout.first_row > 0 && known_ends(sample.rows[layout.first_row - 1].cells)) {
    return Likeness::kNo;
  }
  if (layout.size() >= kWide) return Likeness::kYes;
  if (rows.size() != layout.size() || layout.size() < 2) return Likeness::kNo;

  // A short edge list can be square by chance, but hardly with a matrix's diagonal.
  const auto at = [&](std::size_t i, std::size_t j) { return rows[i][layout.columns[j]]; };
  const auto diagonal_is = [&](Decimal value) {
    for (std::size_t i = 0; i < layout.size(); ++i) {
      if (!is_missing_entry(at(i, i)) && parse_decimal(at(i, i)) != value) return false;
    }
    return true;
  };
  bool symmetric = true;
  bool could_be_edges = layout.size() < kWide - 1;
  for (std::size_t i = 0; i < layout.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) symmetric = symmetric && at(i, j) == at(j, i);
    could_be_edges =
        could_be_edges && parse_id(rows[i][1]) && (layout.label_column || parse_id(rows[i][0]));
  }
  if (diagonal_is({0})) return symmetric || !could_be_edges ? Likeness::kYes : Likeness::kPerhaps;
  if (layout.size() == 2) return Likeness::kNo;
  return layout.size() == kWide - 1 || (symmetric && (diagonal_is({1}) || !could_be_edges))
             ? Likeness::kYes
             : Likeness::kNo;
}

}  // namespace mewc::io
