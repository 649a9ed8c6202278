// Gives each vertex of an edge list a place, in memory proportional to the file: an id is a name,
// never the size of an array.
#pragma once

#include <deque>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "io/graph_builder.hpp"

namespace mewc::io {

/// The number of a vertex, also as numpy and pandas write one (7.0, 7e+00). 007 is a name.
std::optional<std::uint64_t> parse_id(std::string_view text);
/// Whether it is one of the latter. A name like that needs quotes to keep its spelling.
bool is_respelt_id(std::string_view text);

/// Without full-width forms, the capitals of the Western, Greek and Cyrillic alphabets, or the
/// spaces around it.
std::u32string folded(std::string_view name);

/// An accent can be part of its letter or a character after it, and the two look the same.
bool has_separate_accent(std::string_view name);

/// For numbered vertices, which end up in increasing order.
class IdIndex {
 public:
  /// Ids below `table_limit` are looked up in a table, the others by hashing.
  explicit IdIndex(std::size_t table_limit) : table_limit_(table_limit) {}

  /// Nothing if the text is not an id.
  std::optional<Vertex> add(std::string_view text);
  void finish(GraphBuilder& builder) const;

 private:
  std::size_t table_limit_;
  /// The place of each id, plus 1.
  std::vector<Vertex> table_;
  std::unordered_map<std::uint64_t, Vertex> large_;
  std::vector<std::uint64_t> ids_;
};

/// For named vertices, which stay in order of first appearance.
class NameIndex {
 public:
  Vertex add(std::string_view name);
  [[nodiscard]] std::optional<Vertex> find(std::string_view name) const;

  /// Also warns of names that may be slips.
  void finish(GraphBuilder& builder, Diagnostics& diagnostics) const;

 private:
  std::deque<std::string> names_;
  std::unordered_map<std::string_view, Vertex> places_;
};

}  // namespace mewc::io
