// One edge a row: the edge lists of SNAP, KONECT, Network Repository and networkx, CSV and TSV.
// They differ only in their delimiter and in what stands above the edges.
#include "io/building/vertex_index.hpp"
#include "io/formats/formats.hpp"
#include "io/tables/table_layout.hpp"

namespace mewc::io {
namespace {

/// What the comments at the top of a SNAP or KONECT file say.
struct Preface {
  std::optional<std::uint64_t> vertices;
  std::size_t line = kWholeFile;
  /// The ends of an edge are then numbered separately.
  bool bipartite = false;
};

Preface read_preface(Reading& in) {
  Preface preface;
  bool konect = false;
  for (Scanner scanner = in.scanner; scanner.next_line() && scanner.at_comment();) {
    scanner.skip(1);
    const std::string first = lower(scanner.word());
    const auto second = parse_whole(scanner.word());
    std::optional<std::uint64_t> edges;
    if (first == "nodes:" && lower(scanner.word()) == "edges:") {
      edges = parse_whole(scanner.word());
    } else if (konect && !preface.bipartite) {
      edges = parse_whole(first);
    }
    if (edges) {
      in.builder.declare_edges(*edges, scanner.line_number());
      preface.vertices = second;
      preface.line = scanner.line_number();
    }
    konect = scanner.line_number() == 1 && (first == "sym" || first == "asym" || first == "bip");
    if (konect) preface.bipartite = first == "bip";
  }
  return preface;
}

/// The value of 'weight' in networkx's {'weight': 3}, also as {'weight': np.float64(3.0)}.
std::optional<std::string_view> weight_attribute(std::string_view dictionary) {
  for (const std::string_view key : {"'weight':", "\"weight\":", "'Weight':"}) {
    const std::size_t start = dictionary.find(key);
    if (start == std::string_view::npos) continue;
    std::string_view value = dictionary.substr(start + key.size());
    value = value.substr(0, value.find_first_of(",})"));
    value = trimmed(value.substr(value.find('(') + 1));
    const bool quoted = value.size() > 1 && value.front() == '\'' && value.back() == '\'';
    return quoted ? value.substr(1, value.size() - 2) : value;
  }
  return std::nullopt;
}

class TableReader {
 public:
  explicit TableReader(Reading& in)
      : in_(in),
        preface_(read_preface(in)),
        sample_(take_sample(in)),
        layout_(find_layout(sample_, in)) {}

  void read() {
    if (sample_.dialect.delimiter == ';') in_.weights.doubt_points();
    IdIndex ids(in_.scanner.unread().size() / 2, in_.diagnostics.poll());
    const auto by_id = [&](const Rows& row, std::size_t column) {
      const bool is_name =
          row.was_quoted(column) && is_respelt_id(row[column]) && sample_.quotes_mark_text();
      return is_name ? std::nullopt : ids.add(row[column]);
    };
    if (!preface_.bipartite && read_rows(by_id)) {
      ids.finish(in_.builder);
    } else {
      read_names();
    }
    report();
  }

 private:
  struct Findings {
    std::size_t rows = 0;
    Tally unused_cells;
    Tally unused_attributes;
    Tally hashtags;
    Tally doubtful_comments;
    /// Whether a later row mentions one of the first two vertices.
    bool first_row_connects = false;
  };

  void read_names() {
    in_.builder.forget_edges();
    NameIndex names(in_.diagnostics.poll());
    read_rows([&](const Rows& row, std::size_t column) -> std::optional<Vertex> {
      if (!preface_.bipartite) return names.add(row[column]);
      return names.add(fmt::format("{}{}", column == layout_.source ? 'L' : 'R', row[column]));
    });
    for (const SampleRow& row : layout_.doubtful) {
      const int known = static_cast<int>(names.find(row[layout_.source]).has_value()) +
                        static_cast<int>(names.find(row[layout_.target]).has_value());
      if (known < (row.cells.size() <= sample_.usual_width() ? 1 : 2)) continue;
      in_.diagnostics.fail(row.line,
                           "{} names a vertex but is unlike the edges below; correct its weight, "
                           "remove it, or give --header yes",
                           excerpt(trimmed(row.text)));
    }
    if (layout_.headings.empty() && !in_.options.header && found_.rows > 2 &&
        !found_.first_row_connects && !preface_.bipartite) {
      const SampleRow& first = sample_.rows[std::min(layout_.first_edge, sample_.rows.size() - 1)];
      if (!is_number(first[2]) && !is_dictionary(first[2])) {
        in_.diagnostics.warn(first.line, "{} was read as an edge; if it is not, give --header yes",
                             excerpt(trimmed(first.text)));
      }
    }
    names.finish(in_.builder, in_.diagnostics);
  }

  /// False as soon as `vertex_of` gives nothing.
  template <class VertexOf>
  bool read_rows(VertexOf vertex_of) {
    found_ = {};
    in_.builder.reserve_for(in_.scanner.unread());
    Rows row = sample_.rows_from(layout_.first_edge);
    while (row.next()) {
      if (repeats_headings(row)) continue;
      check_width(row);
      const auto u = vertex_of(row, layout_.source);
      const auto v = vertex_of(row, layout_.target);
      if (!u || !v) return false;
      in_.builder.add_edge(*u, *v, weight_of(row), row.line_number());
      if (found_.rows++ > 0 && std::min(*u, *v) < 2) found_.first_row_connects = true;
      if (row.line()[0] == '#' || row.line()[0] == '%') found_.hashtags.add(row.line_number());
    }
    found_.doubtful_comments = row.doubtful_comments();
    return true;
  }

  /// As in files that were joined end to end.
  [[nodiscard]] bool repeats_headings(const Rows& row) const {
    return layout_.first_edge > 0 && !layout_.headings.empty() &&
           row.line() == sample_.rows[layout_.first_edge - 1].text;
  }

  void check_width(const Rows& row) {
    const std::size_t line = row.line_number();
    if (row[layout_.source].empty() || row[layout_.target].empty()) {
      in_.diagnostics.fail(line,
                           "{} does not name two vertices; complete or remove it, or check "
                           "--format and --delimiter",
                           excerpt(trimmed(row.line())));
    }
    const bool headed = !layout_.headings.empty();
    if (!headed && !in_.options.columns.empty()) return;
    const std::size_t used = layout_.weight.value_or(layout_.target) + 1;
    if (row.width() <= (headed ? layout_.headings.size() : used)) return;
    // An unquoted name or number that holds the delimiter shifts the cells after it.
    if (headed || (sample_.dialect.delimiter == ',' && row.width() > narrowest())) {
      in_.diagnostics.fail(line,
                           "this row has {} cells where {} are expected; quote names and numbers "
                           "that hold the delimiter, or give --header no and --columns",
                           row.width(), headed ? layout_.headings.size() : narrowest());
    }
    found_.unused_cells.add(line);
  }

  std::size_t narrowest() {
    if (narrowest_ == 0) {
      narrowest_ = SIZE_MAX;
      for (const SampleRow& row : std::span(sample_.rows).subspan(layout_.first_edge)) {
        narrowest_ = std::min(narrowest_, row.written_width);
      }
    }
    return narrowest_;
  }

  std::optional<Decimal> weight_of(const Rows& row) {
    if (!layout_.weight || row[*layout_.weight].empty()) return std::nullopt;
    const std::string_view cell = row[*layout_.weight];
    if (!is_dictionary(cell)) return in_.weights.parse(cell, row.line_number());
    if (const auto value = weight_attribute(cell)) {
      return in_.weights.parse(*value, row.line_number());
    }
    if (cell != "{}") found_.unused_attributes.add(row.line_number());
    return std::nullopt;
  }

  void report() {
    Diagnostics& diagnostics = in_.diagnostics;
    if (found_.rows == 0) {
      diagnostics.fail(kWholeFile, "the file holds no edges; check it, or give --format");
    }
    if (found_.unused_cells.count > 0) {
      diagnostics.warn(found_.unused_cells.first_line,
                       "the columns after column {} were ignored; to choose others, give --columns",
                       layout_.weight.value_or(layout_.target) + 1);
    }
    if (found_.unused_attributes.count > 0) {
      diagnostics.warn(found_.unused_attributes.first_line,
                       "attributes were ignored; only one called 'weight' counts");
    }
    if (found_.hashtags.count > 0) {
      diagnostics.warn(found_.hashtags.first_line,
                       "{} starting with # or % read as edges; for a comment, put a space after it",
                       counted(found_.hashtags.count, "line"));
    }
    if (found_.doubtful_comments.count > 0) {
      diagnostics.warn(found_.doubtful_comments.first_line,
                       "{} starting with # or % skipped as comments",
                       counted(found_.doubtful_comments.count, "row"));
    }
    if (preface_.bipartite) {
      diagnostics.warn(1,
                       "the graph is bipartite; its vertices are called L1, L2, ... and R1, ...");
    }
    if (preface_.vertices && *preface_.vertices != in_.builder.vertex_count()) {
      diagnostics.warn(preface_.line, "the header declares {} vertices, but the edges name {}",
                       *preface_.vertices, in_.builder.vertex_count());
    }
  }

  Reading& in_;
  Preface preface_;
  Sample sample_;
  TableLayout layout_;
  Findings found_;
  std::size_t narrowest_ = 0;
};

void write_table(Writing& out, char delimiter) {
  const Graph& graph = out.graph;
  std::vector<std::string> cells;
  std::size_t isolated = 0;
  for (Vertex v = 0; v < graph.vertex_count(); ++v) {
    const std::string text = graph.labels().text(v);
    cells.push_back(delimiter == ' ' ? plain_cell(text) : csv_cell(text));
    if (graph.degree(v) == 0) ++isolated;
  }
  if (isolated > 0) {
    out.notes.push_back(
        fmt::format("a list of edges cannot hold vertices without edges; {} left out", isolated));
  }
  out.put(delimiter == ' ' ? "# " : "", "source", delimiter, "target");
  if (graph.has_edge_weights()) out.put(delimiter, "weight");
  out.put('\n');
  out.for_each_edge([&](Vertex u, Vertex v, std::size_t arc) {
    out.put(cells[u], delimiter, cells[v]);
    out.end_edge(delimiter, arc);
  });
}

}  // namespace

void read_table(Reading& in) { TableReader(in).read(); }
void write_edges(Writing& out) { write_table(out, ' '); }
void write_csv(Writing& out) { write_table(out, ','); }
void write_tsv(Writing& out) { write_table(out, '\t'); }

}  // namespace mewc::io
