#include "io/detection.hpp"

#include "io/tables/sample.hpp"

namespace mewc::io {
namespace {

/// Some of these would pass for a list of named edges.
void refuse_foreign(Scanner scanner) {
  if (!scanner.next_content()) return;
  const std::string start = lower(trimmed(scanner.rest()).substr(0, 256));
  const std::string first = lower(scanner.word());
  const std::string_view next = trimmed(scanner.at_end() ? scanner.unread() : scanner.rest());
  const char* kind = nullptr;
  if (start.starts_with("<?xml") || start.starts_with("<graphml") || start.starts_with("<gexf")) {
    kind = "XML";
  } else if (start.starts_with("<!doctype") || start.starts_with("<html")) {
    kind = "a web page";
  } else if (start.starts_with("version https://git-lfs")) {
    kind = "a Git LFS pointer";
  } else if (start == "{" || start == "[" || start.starts_with("{\"") || start.starts_with("[{") ||
             start.starts_with("[[")) {
    kind = "JSON";
  } else if (first == "*vertices" || first == "*network") {
    kind = "Pajek";
  } else if ((first == "graph" && next.starts_with('[')) ||
             (first == "creator" && next.starts_with('"'))) {
    kind = "GML";
  } else if ((first == "graph" || first == "digraph" || first == "strict") &&
             start.find('{') != std::string::npos) {
    kind = "Graphviz";
  }
  if (kind == nullptr) return;
  scanner.fail("this is {}, which cannot be read; export the edges as CSV, or check --format",
               kind);
}

/// Whether the text is METIS to the letter, which other files are not by chance.
bool is_flawless_metis(std::string_view text, const ReadOptions& options) {
  ReadOptions strict = options;
  strict.duplicates = Duplicates::kRefuse;
  strict.limits.unmentioned_vertices = text.size();
  Diagnostics diagnostics("", options.should_stop);
  try {
    Reading trial(text, strict, diagnostics);
    trial.find_header("");
    Scanner header = trial.scanner;
    const auto rows = parse_whole(header.word());
    const auto edges = parse_whole(header.word());
    if (!rows || !edges || *rows > text.size() || *edges == 0) return false;
    // Most other files end here, and are spared the cost of an exception.
    for (std::size_t found = 0; header.next_content();) {
      if (++found > *rows) return false;
    }
    Reading reading(text, strict, diagnostics);
    read_metis(reading);
    return reading.builder.finish().edge_count() == *edges;
  } catch (const InputError&) {
    return false;
  }
}

std::string_view table_format(const Sample& sample, std::string_view hint) {
  const char delimiter = sample.dialect.delimiter;
  if (delimiter != ' ' && delimiter != '\t') return "csv";
  const bool bare = sample.rows.empty() || sample.rows[0].starts_with_numbers();
  return delimiter == ' ' || (bare && hint != "tsv" && hint != "csv") ? "edges" : "tsv";
}

std::string_view name_by_shape(Reading& in, std::string_view hint) {
  const ReadOptions& options = in.options;
  const bool tabular = options.header || options.delimiter || !options.columns.empty();
  if (Scanner header = in.scanner; !tabular && find_numbers(header)) {
    if (hint.empty() && is_flawless_metis(in.scanner.unread(), options)) return "metis";
    const auto [name, likeness] = counted_list_likeness(header);
    if (likeness == Likeness::kYes) return name;
    if (likeness == Likeness::kPerhaps && hint.empty()) {
      header.fail(
          "{} could be an edge, or the numbers of vertices and edges; give --format edges "
          "or --format in",
          excerpt(trimmed(header.line())));
    }
  }
  const Sample sample = take_sample(in);
  if (options.columns.empty() && hint != "edges") {
    const Likeness likeness = matrix_likeness(sample, options);
    if (likeness == Likeness::kYes) return "matrix";
    if (likeness == Likeness::kPerhaps) {
      in.diagnostics.fail(kWholeFile,
                          "this could be a square matrix or a list of edges; give --format matrix "
                          "or --format edges");
    }
  }
  return table_format(sample, hint);
}

}  // namespace

const Format& detect_format(std::string_view text, std::string_view file_name,
                            const ReadOptions& options, Diagnostics& diagnostics) {
  Reading in(text, options, diagnostics);
  if (has_matrix_market_banner(in.scanner)) return format_named("mtx");
  if (is_dimacs(in.scanner)) {
    // What precedes the "p" line may be the headings of a table with a vertex called p.
    const bool untitled = lower(text[0]) == 'c' || lower(text[0]) == 'p';
    if (untitled || !take_sample(in).starts_with_headings()) return format_named("dimacs");
  }
  refuse_foreign(in.scanner);
  const Format* const named = format_of_file(file_name);
  if (named != nullptr && named->read != nullptr && named->read != read_table) return *named;
  return format_named(name_by_shape(in, named == nullptr ? "" : named->name));
}

}  // namespace mewc::io
