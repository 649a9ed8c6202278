// A table of vertices beside a graph. Its headings say which columns hold weights, groups and
// costs; the column of names is known by its heading, or else by holding the graph's names.
#include "io/tables/vertex_table.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <set>

#include "graph/weights/weight_scale.hpp"
#include "graph/weights/weight_unit.hpp"
#include "io/building/vertex_index.hpp"
#include "io/encoding.hpp"
#include "io/packing/packing.hpp"
#include "io/reading.hpp"
#include "io/tables/headings.hpp"
#include "io/tables/table_layout.hpp"
#include "io/vertex_finder.hpp"
#include "io/weight_parser.hpp"

namespace mewc {
namespace io {
namespace {

std::optional<std::size_t> column_headed(const VertexCells& table, std::string_view word,
                                         const Diagnostics& diagnostics) {
  const auto is_it = [&](std::string_view heading) {
    const std::string whole_key = heading_key(heading);
    std::string_view key = whole_key;
    if (key.starts_with("node")) key.remove_prefix(4);
    if (key.starts_with("vertex")) key.remove_prefix(6);
    return key == word || (key.ends_with('s') && key.substr(0, key.size() - 1) == word);
  };
  const auto count = std::ranges::count_if(table.headings, is_it);
  if (count > 1)
    diagnostics.fail(kWholeFile, "{} columns are headed '{}'; rename all but one", count, word);
  if (count == 0) return std::nullopt;
  return std::ranges::find_if(table.headings, is_it) - table.headings.begin();
}

void read_vertex_rows(Rows& rows, VertexCells& table, Diagnostics& diagnostics) {
  std::size_t narrowest = std::numeric_limits<std::size_t>::max();
  std::size_t widest = 0;
  // NA is R's missing value where the headings are quoted; elsewhere it may name a group.
  const bool from_r = rows.was_quoted(0);
  while (rows.next()) {
    VertexRow& row = table.rows.emplace_back(VertexRow{rows.line_number(), {}});
    for (std::size_t i = 0; i < rows.width(); ++i)
      row.cells.emplace_back(from_r && rows[i] == "NA" && !rows.was_quoted(i) ? "" : rows[i]);
    narrowest = std::min(narrowest, rows.written_width());
    widest = std::max(widest, rows.width());
  }
  // R leaves out the heading of its row names.
  if (narrowest == table.headings.size() + 1 && widest == narrowest) {
    table.headings.insert(table.headings.begin(), "");
    for (auto* column : {&table.weight, &table.group, &table.cost}) {
      if (*column) ++**column;
    }
  }
  for (VertexRow& row : table.rows) {
    const bool is_short = table.delimiter == ' ' && row.cells.size() < table.headings.size();
    if (is_short || row.cells.size() > table.headings.size()) {
      diagnostics.fail(
          row.line,
          "the row has {} under {}; quote names that hold the delimiter, and fill every cell",
          counted(row.cells.size(), "cell"), counted(table.headings.size(), "heading"));
    }
    row.cells.resize(table.headings.size());
  }
  if (const Tally& doubtful = rows.doubtful_comments(); doubtful.count > 0) {
    diagnostics.fail(doubtful.first_line,
                     "this may be a comment or a row; quote its name, or remove it");
  }
}

/// Nothing unless the scanner's next row holds the headings.
std::optional<VertexCells> cells_from(const Scanner& scanner, const ReadOptions& options,
                                      Diagnostics& diagnostics) {
  const std::string& attribute = options.vertex_attribute;
  for (const char delimiter : {'\t', ',', ';', '|', ' '}) {
    Rows rows(scanner, {delimiter, /*hashtags=*/true});
    if (!rows.next()) break;
    VertexCells table;
    table.delimiter = delimiter;
    for (std::size_t i = 0; i < rows.written_width(); ++i) table.headings.emplace_back(rows[i]);
    if (!attribute.empty() && attribute != kNoAttribute)
      table.weight = column_with_heading(table.headings, attribute);
    table.has_attribute = table.weight.has_value();
    if (!table.weight) table.weight = column_headed(table, "weight", diagnostics);
    table.group = column_headed(table, "group", diagnostics);
    if (options.needs_costs) table.cost = column_headed(table, "cost", diagnostics);
    if (!table.weight && !table.group && !table.cost) continue;
    const bool has_two_columns = rows.written_width() > 1 || [&] {
      Rows second = rows;
      return second.next() && second.written_width() > 1;
    }();
    if (!has_two_columns) continue;
    read_vertex_rows(rows, table, diagnostics);
    return table;
  }
  return std::nullopt;
}

VertexCells read_vertex_cells(Scanner scanner, const ReadOptions& options,
                              Diagnostics& diagnostics) {
  for (std::size_t titles = 0; titles <= kMostTitleLines; ++titles) {
    if (auto table = cells_from(scanner, options, diagnostics)) {
      if (titles > 0)
        diagnostics.note(kWholeFile, "skipped {} above the headings", counted(titles, "line"));
      return std::move(*table);
    }
    if (!scanner.next_content()) break;
  }
  if (options.needs_costs) {
    diagnostics.fail(kWholeFile, MEWC_OPTION("budget") " needs a column of names, and one headed 'cost'; write name,cost above the rows");
  }
  diagnostics.fail(
      kWholeFile,
      "the first row must head a column of names, and one with 'weight' or 'group'; write "
      "name,weight,group above the rows, or name the column of weights with " MEWC_OPTION(
          "vertex-attribute"));
}

std::size_t column_of_names(const VertexCells& table, const Graph& graph,
                            const Diagnostics& diagnostics) {
  const VertexFinder finder(graph);
  // Whether the heading speaks for it, and how many of the graph's vertices it names.
  using Merit = std::pair<bool, std::size_t>;
  std::multimap<Merit, std::size_t, std::greater<>> columns;
  for (std::size_t column = 0; column < table.headings.size(); ++column) {
    if (column == table.weight || column == table.group || column == table.cost) continue;
    std::set<Vertex> named;
    for (const VertexRow& row : table.rows) {
      diagnostics.poll().advance(16);
      if (const auto vertex = finder.find(row.cells[column])) named.insert(*vertex);
    }
    const std::set<std::string_view> known{"name",  "id",     "vertex",  "node",
                                           "label", "nodeid", "vertexid"};
    if (named.empty() && graph.vertex_count() > 0 && !table.rows.empty()) continue;
    columns.emplace(Merit{known.contains(heading_key(table.headings[column])), named.size()},
                    column);
  }
  if (columns.empty()) {
    diagnostics.fail(kWholeFile,
                     "no column names a vertex of the graph; name them as the graph's file does");
  }
  const std::size_t best = columns.begin()->second;
  for (auto [rival, end] = columns.equal_range(columns.begin()->first); rival != end; ++rival) {
    const std::size_t other = rival->second;
    if (std::ranges::all_of(
            table.rows, [&](const VertexRow& row) { return row.cells[best] == row.cells[other]; }))
      continue;
    diagnostics.fail(kWholeFile,
                     "columns {} and {} could both name the vertices; head the right one 'name', "
                     "and the other one something else",
                     best + 1, other + 1);
  }
  return best;
}

/// With the table's further vertices, which have no edges. Ids stay in increasing order.
GraphData with_more_vertices(const Graph& graph, const std::vector<std::string_view>& more) {
  GraphData data = graph.copy_data();
  if (more.empty()) return data;
  const std::size_t old_count = graph.vertex_count();
  const bool numbered =
      !graph.labels().has_names() &&
      std::ranges::all_of(more, [](std::string_view name) { return parse_id(name).has_value(); });
  VertexLabels labels;
  std::vector<Vertex> place(old_count);
  std::iota(place.begin(), place.end(), 0);
  if (numbered) {
    std::set<std::uint64_t> ids;
    for (Vertex v = 0; v < old_count; ++v) ids.insert(ids.end(), graph.labels().id(v));
    for (const std::string_view name : more) ids.insert(parse_id(name).value());
    labels.ids.assign(ids.begin(), ids.end());
    for (Vertex& v : place)
      v = std::ranges::lower_bound(labels.ids, graph.labels().id(v)) - labels.ids.begin();
  } else {
    for (Vertex v = 0; v < old_count; ++v) labels.names.push_back(graph.labels().text(v));
    labels.names.insert(labels.names.end(), more.begin(), more.end());
  }
  const std::size_t count = std::max(labels.ids.size(), labels.names.size());
  data.labels = std::move(labels);
  data.offsets.assign(count + 1, 0);
  if (graph.has_vertex_weights()) data.vertex_weights.assign(count, 0);
  for (Vertex v = 0; v < old_count; ++v) {
    data.offsets[place[v] + 1] = graph.degree(v);
    if (graph.has_vertex_weights())
      data.vertex_weights[place[v]] = graph.arrays().vertex_weights[v];
  }
  std::partial_sum(data.offsets.begin(), data.offsets.end(), data.offsets.begin());
  for (Vertex& v : data.neighbours) v = place[v];
  return data;
}

/// For each row; nothing for an empty cell.
std::vector<std::optional<Decimal>> parse_column(const VertexCells& table, std::size_t column,
                                                 std::optional<char> mark,
                                                 Diagnostics& diagnostics) {
  WeightParser parser(mark, diagnostics);
  if (table.delimiter == ';') parser.doubt_points();
  std::vector<std::optional<Decimal>> weights;
  for (const VertexRow& row : table.rows) {
    const std::string& cell = row.cells[column];
    weights.push_back(cell.empty() ? std::nullopt : std::optional(parser.parse(cell, row.line)));
  }
  const std::optional<char> corrected = parser.corrected_mark();
  return corrected ? parse_column(table, column, corrected, diagnostics) : weights;
}

/// 7.0 is the id 7, and must stay that vertex if other rows turn all ids into names.
void respell_ids(VertexCells& table, std::size_t names, const Graph& graph) {
  if (graph.labels().has_names()) return;
  for (VertexRow& row : table.rows) {
    if (const auto id = parse_id(row.cells[names])) row.cells[names] = std::to_string(*id);
  }
}

/// The names that the graph lacks, each once.
std::vector<std::string_view> new_names(const VertexCells& table, std::size_t names,
                                        const Graph& graph, const Diagnostics& diagnostics) {
  const VertexFinder finder(graph);
  std::vector<std::string_view> more;
  std::set<std::string> seen;
  for (const VertexRow& row : table.rows) {
    const std::string& name = row.cells[names];
    if (name.empty())
      diagnostics.fail(row.line, "the row names no vertex; fill column {}", names + 1);
    if (finder.find(name)) continue;
    const std::string key = heading_key(name);
    if (&row == &table.rows.back() && (key == "total" || key == "grandtotal" || key == "sum")) {
      diagnostics.fail(row.line,
                       "{} looks like a sum; remove the row, or move it up if it is a vertex",
                       excerpt(name));
    }
    if (seen.insert(normalised_name(name)).second) more.push_back(name);
  }
  return more;
}

/// For each vertex, the row that names it, if one does.
std::vector<std::optional<std::size_t>> rows_by_vertex(const VertexCells& table, std::size_t names,
                                                       const Graph& graph,
                                                       const Diagnostics& diagnostics) {
  const VertexFinder finder(graph);
  std::vector<std::optional<std::size_t>> row_of(graph.vertex_count());
  for (std::size_t i = 0; i < table.rows.size(); ++i) {
    const VertexRow& row = table.rows[i];
    std::optional<std::size_t>& earlier = row_of[finder.find(row.cells[names]).value()];
    for (const auto& column : {table.weight, table.group, table.cost}) {
      if (!earlier || !column || table.rows[*earlier].cells[*column] == row.cells[*column])
        continue;
      diagnostics.fail(row.line, "{} has another {} in line {}; keep one row for each vertex",
                       excerpt(row.cells[names]),
                       column == table.weight  ? "weight"
                       : column == table.group ? "group"
                                               : "cost",
                       table.rows[*earlier].line);
    }
    earlier = i;
  }
  return row_of;
}

/// Numbers the groups in order of first appearance.
void add_groups(const VertexCells& table, const std::vector<std::optional<std::size_t>>& row_of,
                VertexColumns& columns) {
  std::map<std::string, std::uint32_t> numbers{{"", kNoGroup}};
  for (const auto& row : row_of) {
    const std::string group = row ? table.rows[*row].cells[table.group.value()] : "";
    const auto [entry, is_new] = numbers.try_emplace(normalised_name(group), numbers.size() - 1);
    if (is_new) columns.group_names.push_back(entry->first);
    columns.groups.push_back(entry->second);
  }
}

/// For each row, in the one form that budget_constraint() reads.
std::vector<std::string> parse_costs(const VertexCells& table, std::optional<char> mark,
                                     Diagnostics& diagnostics) {
  for (const VertexRow& row : table.rows) {
    const std::string& cell = row.cells[table.cost.value()];
    if (is_number(cell)) continue;
    diagnostics.fail(row.line, "the cost is {}; give a number, or 0 for what is free",
                     is_missing_number(cell) ? "missing" : excerpt(cell));
  }
  std::vector<std::string> texts;
  for (const auto& cell : parse_column(table, table.cost.value(), mark, diagnostics)) {
    const Decimal cost = cell.value();
    if (cost.digits < 0 || cost.truncated) {
      diagnostics.fail(table.rows[texts.size()].line, "the cost {}",
                       cost.digits < 0
                           ? "is negative; give 0 or more"
                           : "has more digits than the 18 that are added exactly; round it");
    }
    texts.push_back(fmt::format("{}e{}", cost.digits, cost.exponent));
  }
  return texts;
}

/// Without a column headed "weight", any other of numbers could be meant.
void check_unused_numbers(const VertexCells& table, std::size_t names, Diagnostics& diagnostics) {
  for (std::size_t column = 0; column < table.headings.size(); ++column) {
    if (column == names || column == table.group || column == table.cost ||
        heads_index(table.headings[column]))
      continue;
    const auto has_number = [&](const VertexRow& row) { return is_number(row.cells[column]); };
    if (2 * std::ranges::count_if(table.rows, has_number) <= std::ssize(table.rows)) continue;
    // One table serves runs with a budget and runs with only its groups.
    if (table.group && heading_key(table.headings[column]) == "cost") {
      diagnostics.warn(kWholeFile,
                       "the costs count only with " MEWC_OPTION("budget") "; " MEWC_OPTION(
                           "vertex-attribute {}") " makes them the weights",
                       terminal_text(table.headings[column]));
      continue;
    }
    diagnostics.fail(kWholeFile,
                     "the weights could be in column {}; give " MEWC_OPTION(
                         "vertex-attribute {}") " or " MEWC_OPTION("vertex-attribute none"),
                     excerpt(table.headings[column]), terminal_text(table.headings[column]));
  }
}

}  // namespace

void set_vertex_weights(GraphData& data, const std::vector<std::optional<Decimal>>& given,
                        const StopPoll& poll) {
  const WeightScale old = data.scale;
  const std::size_t arcs = data.edge_weights.size();
  data.vertex_weights.resize(given.size());
  const auto number_at = [&](std::size_t i) {
    if (i >= arcs && given[i - arcs]) return *given[i - arcs];
    return decimal_of(old, i < arcs ? data.edge_weights[i] : data.vertex_weights[i - arcs]);
  };
  const WeightUnit unit(arcs + given.size(), number_at, poll);
  for (std::size_t i = 0; i < arcs + given.size(); ++i) {
    poll.advance();
    (i < arcs ? data.edge_weights[i] : data.vertex_weights[i - arcs]) =
        unit.weight_of(number_at(i));
  }
  data.scale = unit.scale();
  data.scale.rounded = data.scale.rounded || old.rounded;
}

VertexTableFile::VertexTableFile(const std::filesystem::path& path, ReadOptions options)
    : options_(std::move(options)), diagnostics_(display_name(path), options_.should_stop) {
  ReadOptions plain;
  plain.limits = options_.limits;
  NamedBytes file =
      unpack({load(path, plain.limits, diagnostics_), path.string()}, plain, diagnostics_);
  const Bytes text = decode(std::move(file.bytes), options_.encoding, diagnostics_);
  table_ =
      read_vertex_cells(Scanner(text.view(), plain.limits, diagnostics_), options_, diagnostics_);
}

VertexTable VertexTableFile::added_to(const Graph& graph) {
  const std::size_t names = column_of_names(table_, graph, diagnostics_);
  if (!table_.weight && options_.vertex_attribute.empty())
    check_unused_numbers(table_, names, diagnostics_);
  respell_ids(table_, names, graph);
  const std::vector<std::string_view> more = new_names(table_, names, graph, diagnostics_);

  VertexTable result{{}, Graph(with_more_vertices(graph, more)), {}, {}};
  const auto row_of = rows_by_vertex(table_, names, result.graph, diagnostics_);
  if (const auto unlisted = std::find(row_of.begin(), row_of.end(), std::nullopt);
      unlisted != row_of.end()) {
    const std::string name = excerpt(result.graph.labels().text(unlisted - row_of.begin()));
    // The table's own vertex may be this one under another spelling.
    if (!more.empty()) {
      diagnostics_.warn(kWholeFile,
                        "the graph's {} has no row, and the table's {} no edge; if they are one, "
                        "spell them alike",
                        name, excerpt(more.front()));
    }
    diagnostics_.note(kWholeFile, "it has no row for {} of the graph's vertices, such as {}",
                      std::count(row_of.begin(), row_of.end(), std::nullopt), name);
  }
  if (!more.empty()) {
    diagnostics_.note(kWholeFile, "the graph has no edge for {} of its vertices, such as {}",
                      more.size(), excerpt(more.front()));
  }
  if (table_.weight) {
    const auto by_row = parse_column(table_, *table_.weight, options_.decimal_mark, diagnostics_);
    std::vector<std::optional<Decimal>> by_vertex(row_of.size());
    std::ranges::transform(row_of, by_vertex.begin(),
                           [&](const auto& row) { return row ? by_row[*row] : std::nullopt; });
    GraphData data = result.graph.copy_data();
    set_vertex_weights(data, by_vertex, diagnostics_.poll());
    result.graph = Graph(std::move(data));
    result.weight_source = "the table's column " + excerpt(table_.headings[*table_.weight]);
  }
  if (table_.group) add_groups(table_, row_of, result);
  if (table_.cost) {
    const std::vector<std::string> by_row =
        parse_costs(table_, options_.decimal_mark, diagnostics_);
    for (const auto& row : row_of) result.costs.push_back(row ? by_row[*row] : "");
  }
  result.warnings = diagnostics_.warnings();
  return result;
}

}  // namespace io

VertexTable read_vertex_table(const std::filesystem::path& path, const Graph& graph,
                              const ReadOptions& options) {
  io::VertexTableFile file(path, options);
  const std::string& attribute = options.vertex_attribute;
  if (!attribute.empty() && attribute != io::kNoAttribute && !file.has_attribute()) {
    throw InputError(fmt::format("there is no column {}; check " MEWC_OPTION("vertex-attribute"),
                                 excerpt(attribute)))
        .in_file(path.string());
  }
  return file.added_to(graph);
}

}  // namespace mewc
