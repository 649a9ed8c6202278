// A square matrix of weights, with or without labels above its columns and before its rows.
// An empty cell is no edge, and neither is 0 unless the user says so.
#include <set>

#include "io/formats/formats.hpp"
#include "io/headings.hpp"
#include "io/sample.hpp"
#include "io/vertex_index.hpp"

namespace mewc::io {
namespace {

struct MatrixLayout {
  /// Of the sample's rows, the first that holds weights.
  std::size_t first_row = 0;
  /// 1 if the rows have labels.
  std::size_t first_column = 0;
  std::size_t size = 0;
  std::vector<std::string> column_labels;
};

bool is_missing(std::string_view cell) {
  if (cell.size() > 3 || (!cell.empty() && is_digit(cell[0]))) return cell.empty();
  const std::string text = lower(cell);
  return text.empty() || text == "-" || text == "na" || text == "n/a" || text == "nan";
}

bool is_entry(std::string_view cell) { return is_missing(cell) || is_number(cell); }

bool holds_entries(const SampleRow& row, std::size_t first_column) {
  return std::all_of(row.cells.begin() + static_cast<std::ptrdiff_t>(first_column), row.cells.end(),
                     is_entry);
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

MatrixLayout layout_of(const Sample& sample, std::optional<bool> header) {
  const std::vector<SampleRow>& rows = sample.rows;
  std::size_t width = 0;
  for (std::size_t i = rows.size() / 2; i < rows.size(); ++i) {
    width = std::max(width, rows[i].written_width);
  }
  MatrixLayout layout;
  for (std::size_t top = 0; top <= kMostTitleLines && top < rows.size(); ++top) {
    const SampleRow& row = rows[top];
    if (row.cells.size() < 2 && (row.written_width < width || !is_entry(row[0]))) {
      layout.first_row = top + 1;
      continue;
    }
    const bool cornerless = row.written_width + 1 == width;
    const bool labelled = header != false && (cornerless || !is_number(row[0]) || header) &&
                          (width > 2 || row[0].empty()) && labels_rows(sample, top);
    if (labelled) {
      layout.column_labels.assign(row.cells.begin() + (cornerless ? 0 : 1), row.cells.end());
      return {top + 1, 1, layout.column_labels.size(), layout.column_labels};
    }
    if (holds_entries(row, 1) && (is_entry(row[0]) || row.written_width >= width) &&
        (header != true || !layout.column_labels.empty())) {
      layout.first_row = top;
      const bool corner = !layout.column_labels.empty() && layout.column_labels[0].empty();
      layout.first_column = corner || !is_entry(row[0]) ? 1 : 0;
      break;
    }
    layout.first_row = top + 1;
    const bool fits = header != false && row.cells.size() + 1 >= width && row.cells.size() <= width;
    layout.column_labels = fits ? row.cells : std::vector<std::string>();
  }
  layout.size = width - std::min(width, layout.first_column);
  // A delimiter may end each row as well as separate its cells.
  const auto ends_empty = [&](const SampleRow& row) { return row.cells.size() < width; };
  if (layout.size > 0 && std::ranges::all_of(rows, ends_empty) &&
      (!sample.complete || rows.size() - layout.first_row < layout.size)) {
    --layout.size;
  }
  std::vector<std::string>& labels = layout.column_labels;
  if (layout.first_column == 1 && labels.size() == layout.size + 1) labels.erase(labels.begin());
  if (labels.size() != layout.size) labels.clear();
  return layout;
}

class MatrixReader {
 public:
  explicit MatrixReader(Reading& in)
      : in_(in), sample_(take_sample(in)), layout_(layout_of(sample_, in.options.header)) {}

  void read() {
    if (sample_.dialect.delimiter == ';') in_.weights.doubt_points();
    const std::size_t titles = layout_.first_row - (layout_.column_labels.empty() ? 0 : 1);
    for (const SampleRow& row : std::span(sample_.rows).first(titles)) {
      in_.skip_title(row.line, row.text);
    }
    for (const std::string& label : layout_.column_labels)
      add_label(label, sample_.rows[titles].line);
    in_.builder.set_listing(Listing::kMirrored);

    std::vector<bool> seen(layout_.size);
    Vertex count = 0;
    for (Rows row = sample_.rows_from(layout_.first_row); row.next(); ++count) {
      if (count == layout_.size) refuse_shape(row.line_number(), "more than that many rows");
      const Vertex u = layout_.first_column == 0 ? count : vertex_of(row, count);
      if (seen[u]) refuse_label(row[0], row.line_number(), "starts two rows");
      seen[u] = true;
      read_row(row, u);
    }
    if (count < layout_.size || count == 0) refuse_shape(kWholeFile, counted(count, "row"));
    label_vertices();
    if (zeros_ > 0 && zeros_ < entries_ && weighted_) {
      in_.diagnostics.warn(kWholeFile,
                           "{} off the diagonal taken for missing edges; if they are weights, "
                           "give --zero-is-edge",
                           counted(zeros_, "zero"));
    }
  }

 private:
  Vertex add_label(std::string_view label, std::size_t line) {
    if (label.empty() || names_.find(label)) refuse_label(label, line, "is empty or used twice");
    labels_.emplace_back(label);
    return names_.add(label);
  }

  Vertex vertex_of(const Rows& row, Vertex position) {
    if (layout_.column_labels.empty()) return add_label(row[0], row.line_number());
    if (const auto v = names_.find(row[0])) return *v;
    // R and pandas number the rows that have no names.
    const auto number = parse_whole(row[0]);
    if (folded(row[0]) == folded(labels_[position]) || number == position || number == position + 1)
      return position;
    refuse_label(row[0], row.line_number(), "starts a row but heads no column");
  }

  void read_row(const Rows& row, Vertex u) {
    const std::size_t line = row.line_number();
    const std::size_t written = row.written_width() - layout_.first_column;
    // A row of a lower triangle ends at the diagonal or just before it.
    const bool fits = written >= layout_.size || written == u || written == u + 1;
    if (!fits || row.width() - layout_.first_column > layout_.size) {
      refuse_shape(line, fmt::format("{} in this row", written));
    }
    for (Vertex v = 0; v + layout_.first_column < row.width(); ++v) {
      const std::string_view cell = row[v + layout_.first_column];
      if (is_missing(cell)) continue;
      const Decimal weight = in_.weights.parse(cell, line);
      if (weight.digits == 0 && (u == v || !in_.options.zero_is_edge)) {
        zeros_ += u == v ? 0 : 1;
        continue;
      }
      ++entries_;
      weighted_ = weighted_ || weight != Decimal{1};
      in_.builder.add_edge(u, v, weight, line);
    }
  }

  void label_vertices() {
    if (labels_.empty()) return in_.builder.declare_vertices(layout_.size, kWholeFile);
    IdIndex ids(0);
    Vertex next = 0;
    const bool are_text = sample_.quotes_mark_text() &&
                          std::ranges::any_of(sample_.rows, &SampleRow::has_quoted_cells);
    const auto is_new_id = [&](const std::string& label) {
      return !(are_text && is_respelt_id(label)) && ids.add(label) == next++;
    };
    if (std::ranges::all_of(labels_, is_new_id)) return ids.finish(in_.builder);
    names_.finish(in_.builder, in_.diagnostics);
  }

  [[noreturn]] void refuse_shape(std::size_t line, const std::string& fault) const {
    in_.diagnostics.fail(line,
                         "the matrix is not square: it has {} but {}; complete it, or for a list "
                         "of edges give --columns",
                         counted(layout_.size, "column"), fault);
  }

  [[noreturn]] void refuse_label(std::string_view label, std::size_t line,
                                 std::string_view fault) const {
    in_.diagnostics.fail(line, "the label {} {}; give each vertex one row and one column",
                         excerpt(label), fault);
  }

  Reading& in_;
  Sample sample_;
  MatrixLayout layout_;
  NameIndex names_;
  std::vector<std::string> labels_;
  std::size_t zeros_ = 0;
  std::size_t entries_ = 0;
  bool weighted_ = false;
};

}  // namespace

Likeness matrix_likeness(const Sample& sample, const ReadOptions& options) {
  // No edge list in common use has this many columns of numbers.
  constexpr std::size_t kWide = 6;
  const MatrixLayout layout = layout_of(sample, options.header);
  const auto rows = std::span(sample.rows).subspan(layout.first_row);
  const auto numeric = [&](const SampleRow& row) {
    return holds_entries(row, layout.first_column);
  };
  const bool labelled = layout.first_column == 1 && !layout.column_labels.empty() &&
                        labels_rows(sample, layout.first_row - 1);
  if (labelled && (rows.size() == layout.size || layout.size > 2)) return Likeness::kYes;
  if (rows.empty() || !std::ranges::all_of(rows, numeric)) return Likeness::kNo;
  if (layout.first_row > 0 && known_ends(sample.rows[layout.first_row - 1].cells)) {
    return Likeness::kNo;
  }
  if (layout.size >= kWide) return Likeness::kYes;
  if (rows.size() != layout.size || layout.size < 2) return Likeness::kNo;

  // A short edge list can be square by chance, but hardly with a matrix's diagonal.
  const auto at = [&](std::size_t i, std::size_t j) { return rows[i][j + layout.first_column]; };
  const auto diagonal_is = [&](Decimal value) {
    for (std::size_t i = 0; i < layout.size; ++i) {
      if (!is_missing(at(i, i)) && parse_decimal(at(i, i)) != value) return false;
    }
    return true;
  };
  bool symmetric = true;
  bool could_be_edges = layout.size < kWide - 1;
  for (std::size_t i = 0; i < layout.size; ++i) {
    for (std::size_t j = 0; j < i; ++j) symmetric = symmetric && at(i, j) == at(j, i);
    could_be_edges = could_be_edges && parse_id(rows[i][1]) &&
                     (layout.first_column == 1 || parse_id(rows[i][0]));
  }
  if (diagonal_is({0})) return symmetric || !could_be_edges ? Likeness::kYes : Likeness::kPerhaps;
  if (layout.size == 2) return Likeness::kNo;
  return layout.size == kWide - 1 || (symmetric && (diagonal_is({1}) || !could_be_edges))
             ? Likeness::kYes
             : Likeness::kNo;
}

void read_matrix(Reading& in) { MatrixReader(in).read(); }

void write_matrix(Writing& out) {
  const Graph& graph = out.graph;
  const std::size_t n = graph.vertex_count();
  out.check_dense_size(2 * n * n);
  const bool zero_weights = std::ranges::count(graph.data().edge_weights, 0) > 0;
  if (zero_weights) {
    out.notes.emplace_back("some edges weigh 0, so read this matrix with --zero-is-edge");
  }
  for (Vertex v = 0; v < n; ++v) out.put(',', csv_cell(graph.labels().text(v)));
  out.put('\n');
  for (Vertex u = 0; u < n; ++u) {
    out.put(csv_cell(graph.labels().text(u)));
    for (Vertex v = 0; v < n; ++v) {
      const auto arc = graph.find_arc(u, v);
      out.put(',', arc ? out.edge_weight(*arc) : (zero_weights ? "" : "0"));
    }
    out.put('\n');
  }
}

}  // namespace mewc::io
