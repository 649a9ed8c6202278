#include "io/tables/table_layout.hpp"

#include "io/tables/headings.hpp"

namespace mewc::io {
namespace {

using SampleRows = std::span<const SampleRow>;

/// A weight, or an attempt at one that should be refused rather than passed over.
bool is_weight_like(std::string_view cell) {
  if (is_number(cell) || is_dictionary(cell)) return true;
  const auto joins_a_date = [](char c) { return c == '-' || c == '/' || c == ':' || c == '.'; };
  if (std::ranges::count_if(cell, joins_a_date) >= 2) return false;
  // What is left of "$5", "5 kg" or "5%".
  std::string key = heading_key(cell);
  std::erase_if(key, [](char c) { return (c & 0x80) != 0; });
  return !key.empty() && (is_digit(key[0]) || key == "nan" || key == "inf");
}

bool mostly(SampleRows rows, auto test) {
  return 2 * static_cast<std::size_t>(std::ranges::count_if(rows, test)) > rows.size();
}

bool has_known_headings(const SampleRow& row, SampleRows below, const Sample& sample) {
  const auto ends = known_ends(row.cells);
  if (!ends || !sample.heads_ends(row.cells)) return false;
  // Above "node2,node3", "node1,node2" is an edge.
  const std::string_view source = row[ends->first];
  const std::string_view stem = source.substr(0, source.size() - 1);
  return row.cells.size() > 2 || !is_digit(source.back()) || below.empty() ||
         !below[0][ends->first].starts_with(stem);
}

/// Whether a row near the top is unlike the edges below it.
bool is_prose(const SampleRow& row, SampleRows below, const Sample& sample) {
  if (row.starts_with_numbers()) return false;
  if (row.cells.size() < 2) return !is_number(row[0]) && !below.empty();
  const std::size_t width = sample.usual_width();
  bool any_weight = false;
  for (std::size_t column = 2; column < width && !any_weight; ++column) {
    const auto has_weight = [&](const SampleRow& other) {
      return is_number(other[column]) || is_dictionary(other[column]);
    };
    if (below.empty() || !(mostly(below, has_weight) || has_weight(below.back()))) continue;
    if (!has_weight(row)) return true;
    any_weight = true;
  }
  const bool numbered = !below.empty() && mostly(below, &SampleRow::starts_with_numbers);
  if (row.cells.size() != width && (numbered || row.cells.size() > width) &&
      sample.dialect.delimiter == ' ') {
    return true;
  }
  // "Friends in 2026" above numbered vertices is a title, although it ends in a number.
  const bool edge_like = any_weight && (sample.dialect.delimiter != ' ' || is_number(row[1]));
  return numbered && !edge_like && !is_number(row[0]) && below.back().starts_with_numbers();
}

class LayoutFinder {
 public:
  LayoutFinder(const Sample& sample, Reading& in) : sample_(sample), in_(in) {}

  TableLayout find() {
    find_first_edge();
    if (!in_.options.columns.empty()) {
      take_given_columns();
    } else if (!layout_.headings.empty()) {
      choose_by_headings();
    } else {
      choose_by_position();
    }
    return layout_;
  }

 private:
  [[nodiscard]] SampleRows from(std::size_t first) const {
    return SampleRows(sample_.rows).subspan(first);
  }

  [[nodiscard]] bool names_given_columns(const SampleRow& row) const {
    const auto named = [&](const std::string& column) {
      return !parse_whole(column) && position_in(row.cells, column);
    };
    return std::ranges::any_of(in_.options.columns, named);
  }

  static std::optional<std::size_t> position_in(const std::vector<std::string>& headings,
                                                std::string_view wanted) {
    auto found = std::ranges::find(headings, trimmed(wanted));
    if (found == headings.end() && !heading_key(wanted).empty()) {
      found = std::ranges::find(headings, heading_key(wanted), heading_key);
    }
    if (found == headings.end()) return std::nullopt;
    return found - headings.begin();
  }

  /// Known headings, in a comment or in a row that only titles precede.
  bool find_certain_headings() {
    if (sample_.comment.size() == sample_.usual_width() && sample_.heads_ends(sample_.comment)) {
      layout_.headings = sample_.comment;
      return true;
    }
    for (std::size_t i = 0; i <= kMostTitleLines && i < sample_.rows.size(); ++i) {
      const SampleRow& row = sample_.rows[i];
      if (names_given_columns(row) || has_known_headings(row, from(i + 1), sample_)) {
        layout_.first_edge = i + 1;
        take_headings(row);
        return true;
      }
      if (row.starts_with_numbers() || (row.cells.size() == 2 && sample_.usual_width() == 2)) break;
    }
    return false;
  }

  void take_headings(const SampleRow& row) {
    layout_.headings = row.cells;
    header_line_ = row.line;
    // R's write.table has no heading for its row names.
    if (sample_.dialect.delimiter == ' ' && row.text.starts_with('"') &&
        row.cells.size() + 1 == sample_.usual_width()) {
      layout_.headings.emplace(layout_.headings.begin());
    }
  }

  void find_first_edge() {
    const std::optional<bool> header = in_.options.header;
    std::size_t& first = layout_.first_edge;
    const bool certain = header != false && find_certain_headings();
    if (!certain) {
      while (first <= kMostTitleLines && first < sample_.rows.size() &&
             is_prose(sample_.rows[first], from(first + 1), sample_) &&
             (header != false || sample_.rows[first].cells.size() != sample_.usual_width())) {
        ++first;
      }
      const bool fits = first > 0 && sample_.rows[first - 1].cells.size() >= sample_.usual_width();
      if (header == true && !fits && first < sample_.rows.size()) ++first;
      const bool exact = fits && sample_.rows[first - 1].cells.size() == sample_.usual_width();
      if (first > 0 && header.value_or(sample_.dialect.delimiter == ' ' ? exact : fits)) {
        take_headings(sample_.rows[first - 1]);
      }
    }
    for (const SampleRow& row : SampleRows(sample_.rows).first(first)) {
      if (row.line != header_line_) {
        in_.skip_title(row.line, row.text);
      } else if (certain || header || std::ranges::count(row.cells, 2, weight_likeness) > 0) {
        continue;
      } else {
        in_.diagnostics.warn(row.line, "{} was taken for headings; if not, give --header no",
                             excerpt(trimmed(row.text)));
      }
      if (row.cells.size() > 1) layout_.doubtful.push_back(row);
    }
  }

  [[nodiscard]] std::string column_name(std::size_t column) const {
    return column < layout_.headings.size() ? excerpt(layout_.headings[column])
                                            : std::to_string(column + 1);
  }

  void take_given_columns() {
    std::vector<std::size_t> columns;
    const std::size_t width = std::max(sample_.usual_width(), layout_.headings.size());
    for (const std::string& wanted : in_.options.columns) {
      auto column = position_in(layout_.headings, wanted);
      if (const auto number = parse_whole(trimmed(wanted))) column = *number - 1;
      if (!column || *column >= width) {
        std::string list;
        for (std::size_t i = 0; i < width; ++i) list += (i == 0 ? "" : ", ") + column_name(i);
        in_.diagnostics.fail(header_line_, "there is no column {}; give --columns some of {}",
                             excerpt(wanted), list);
      }
      columns.push_back(*column);
    }
    if (columns.size() < 2 || columns.size() > 3 || columns[0] == columns[1]) {
      throw InputError(
          "--columns takes two different columns for an edge's ends, and perhaps one for its "
          "weight; write it like from,to,weight or 1,2,4");
    }
    layout_.source = columns[0];
    layout_.target = columns[1];
    if (columns.size() == 3) layout_.weight = columns[2];
  }

  [[nodiscard]] bool holds_weights(std::size_t column) const {
    return std::ranges::any_of(from(layout_.first_edge),
                               [&](const SampleRow& row) { return is_weight_like(row[column]); });
  }

  void choose_by_position() {
    // An empty column is a spreadsheet's margin.
    const auto empty = [&](const SampleRow& row) { return row[layout_.source].empty(); };
    while (layout_.source + 2 < sample_.usual_width() &&
           std::ranges::all_of(from(layout_.first_edge), empty)) {
      ++layout_.source;
    }
    layout_.target = layout_.source + 1;
    const std::size_t third = layout_.target + 1;
    if (sample_.usual_width() <= third || holds_weights(third)) layout_.weight = third;
    for (std::size_t column = third + 1; !layout_.weight && column < sample_.usual_width();
         ++column) {
      if (!holds_weights(column)) continue;
      in_.diagnostics.fail(from(layout_.first_edge)[0].line,
                           "column {} holds text and column {} numbers; choose with --columns, or "
                           "quote names that hold the delimiter",
                           third + 1, column + 1);
    }
  }

  void choose_by_headings() {
    const std::vector<std::string>& headings = layout_.headings;
    const auto ends = known_ends(headings);
    if (ends) {
      std::tie(layout_.source, layout_.target) = *ends;
    } else {
      guess_ends();
    }
    std::vector<std::size_t> candidates;
    int best = 0;
    for (std::size_t column = 0; column < headings.size(); ++column) {
      const int likeness = weight_likeness(headings[column]);
      if (column == layout_.source || column == layout_.target || likeness < best) continue;
      if (likeness < 2 && !holds_weights(column)) continue;
      if (likeness > best) candidates.clear();
      best = likeness;
      candidates.push_back(column);
    }
    if (candidates.size() > 1) {
      in_.diagnostics.fail(
          header_line_, "the weights could be in column {} or {}; choose, as in --columns {},{},{}",
          column_name(candidates[0]), column_name(candidates[1]), layout_.source + 1,
          layout_.target + 1, candidates[0] + 1);
    }
    if (!candidates.empty()) layout_.weight = candidates[0];
    const bool others = headings.size() > (layout_.weight ? 3 : 2);
    if (others && (!ends || best < 2)) {
      in_.diagnostics.warn(
          header_line_, "edges join columns {} and {}, with {}; for others, give --columns",
          column_name(layout_.source), column_name(layout_.target),
          layout_.weight ? "weights from " + column_name(*layout_.weight) : "no weights");
    }
  }

  /// The first two columns that are neither row numbers, weights nor, if others remain, times.
  void guess_ends() {
    std::vector<std::size_t> columns;
    const std::vector<std::string>& headings = layout_.headings;
    for (std::size_t column = 0; column < headings.size(); ++column) {
      const bool index = heads_index(headings[column]) &&
                         (headings.size() > 3 || heading_key(headings[column]).empty());
      if (!index && weight_likeness(headings[column]) < 2) columns.push_back(column);
    }
    const auto holds_times = [&](std::size_t column) { return heads_time(headings[column]); };
    if (std::ssize(columns) - std::ranges::count_if(columns, holds_times) >= 2) {
      std::erase_if(columns, holds_times);
    }
    if (columns.size() < 2 && headings.size() == 2 && heading_key(headings[1]) == "weight") {
      in_.diagnostics.fail(header_line_,
                           "only one column is left for an edge's two ends; add the other");
    }
    if (columns.size() < 2) return;
    layout_.source = columns[0];
    layout_.target = columns[1];
  }

  const Sample& sample_;
  Reading& in_;
  TableLayout layout_;
  std::size_t header_line_ = kWholeFile;
};

}  // namespace

TableLayout find_layout(const Sample& sample, Reading& in) {
  return LayoutFinder(sample, in).find();
}

}  // namespace mewc::io
