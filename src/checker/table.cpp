#include "table.hpp"

#include <algorithm>
#include <iterator>

#include "words.hpp"

namespace checker {
namespace {

using Cells = std::vector<std::string>;

[[noreturn]] void refuse_table(const std::string& reason) {
  throw std::runtime_error("the vertex table cannot be read: " + reason +
                           "; it must be plain CSV in UTF-8, with headings in its first row");
}

/// As RFC 4180 says, with whichever of the three delimiters comes first. Empty rows are left out.
std::vector<Cells> rows_of(std::string_view text) {
  if (text.starts_with("\xef\xbb\xbf")) text.remove_prefix(3);
  const std::size_t first = text.find_first_of(",;\t");
  const char delimiter = first == std::string_view::npos ? ',' : text[first];
  std::vector<Cells> rows{Cells(1)};
  bool is_quoted = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    if (c == '"' && !(is_quoted && text.substr(i + 1).starts_with('"') && ++i > 0)) {
      is_quoted = !is_quoted;
    } else if (!is_quoted && c == delimiter) {
      rows.back().emplace_back();
    } else if (!is_quoted && (c == '\n' || c == '\r')) {
      rows.emplace_back(1);
    } else {
      rows.back().back() += c;
    }
  }
  if (is_quoted) refuse_table("a quote is never closed");
  for (Cells& row : rows) {
    for (std::string& cell : row) {
      cell.erase(cell.find_last_not_of(' ') + 1);
      cell.erase(0, cell.find_first_not_of(' '));
    }
  }
  std::erase_if(rows,
                [](const Cells& row) { return std::ranges::all_of(row, &std::string::empty); });
  return rows;
}

}  // namespace

Table read_table(std::istream& file, const std::vector<std::string>& names, bool may_have_more) {
  std::vector<Cells> rows = rows_of(std::string(std::istreambuf_iterator(file), {}));
  if (file.bad() || rows.empty()) refuse_table("it has no rows");
  Cells headings = rows.front();
  for (std::string& heading : headings) {
    for (char& c : heading) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  }
  const Cells of_names{"name", "id", "vertex", "node", "label"};
  const std::size_t name_column =
      (std::ranges::find_first_of(headings, of_names) - headings.begin()) % headings.size();
  std::map<std::string, std::size_t> vertices;
  for (const std::string& name : names) vertices.emplace(name, vertices.size());
  if (vertices.size() < names.size()) refuse_table("two vertices of the graph have one name");

  std::vector<const Cells*> row_of(names.size());
  for (auto row = rows.begin() + 1; row != rows.end(); ++row) {
    if (row->size() > headings.size()) refuse_table("a row has more cells than there are headings");
    row->resize(headings.size());
    const std::string& name = (*row)[name_column];
    const auto vertex = vertices.find(name);
    if (vertex == vertices.end() && may_have_more) continue;
    if (vertex == vertices.end()) refuse_table("the graph has no vertex " + excerpt(name));
    const Cells*& own = row_of[vertex->second];
    if (own != nullptr && *own != *row) refuse_table(excerpt(name) + " has two rows");
    own = &*row;
  }
  Table table;
  for (const char* heading : {"weight", "cost", "group"}) {
    const std::size_t column = std::ranges::find(headings, heading) - headings.begin();
    if (column == headings.size()) continue;
    for (const Cells* row : row_of) table[heading].push_back(row != nullptr ? (*row)[column] : "");
  }
  return table;
}

}  // namespace checker
