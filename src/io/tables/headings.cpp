#include "io/tables/headings.hpp"

#include <array>
#include <vector>

#include "io/scanner.hpp"

namespace mewc::io {
namespace {

bool among(std::string_view key, std::initializer_list<std::string_view> keys) {
  return std::ranges::find(keys, key) != keys.end();
}

/// "FromNodeId" and "from_name" are both "from".
std::string end_key(std::string_view heading) {
  std::string key = heading_key(heading);
  for (const std::string_view suffix : {"id", "name", "node", "vertex"}) {
    if (key.size() > suffix.size() && key.ends_with(suffix)) key.resize(key.size() - suffix.size());
  }
  return key;
}

}  // namespace

std::string heading_key(std::string_view heading) {
  std::string key;
  for (const char c : lower(heading)) {
    if (is_digit(c) || (c >= 'a' && c <= 'z') || (c & 0x80) != 0) key += c;
  }
  return key;
}

std::optional<std::pair<std::size_t, std::size_t>> known_ends(
    std::span<const std::string> headings) {
  constexpr std::array<std::array<std::string_view, 2>, 12> kPairs{{
      {"source", "target"},
      {"from", "to"},
      {"src", "dst"},
      {"src", "dest"},
      {"source", "destination"},
      {"origin", "destination"},
      {"tail", "head"},
      {"node1", "node2"},
      {"nodea", "nodeb"},
      {"vertex1", "vertex2"},
      {"id1", "id2"},
      {"name1", "name2"},
  }};
  std::vector<std::string> keys;
  keys.reserve(headings.size());
  for (const std::string& heading : headings) keys.push_back(end_key(heading));
  for (const auto& [first, second] : kPairs) {
    const auto u = std::ranges::find(keys, first);
    const auto v = std::ranges::find(keys, second);
    if (u != keys.end() && v != keys.end()) return std::pair(u - keys.begin(), v - keys.begin());
  }
  return std::nullopt;
}

int weight_likeness(std::string_view heading) {
  const std::string key = heading_key(heading);
  if (among(key, {"weight", "weights", "edgeweight", "w", "wt"})) return 2;
  if (key.starts_with("weight") || among(key, {"value", "score", "cost", "count", "distance",
                                               "similarity", "strength", "rating", "sign"})) {
    return 1;
  }
  const bool is_other = heads_index(heading) || among(key, {"type", "label"});
  // A column of times may well hold travel times.
  return is_other || (heads_time(heading) && key != "time") ? -1 : 0;
}

bool heads_time(std::string_view heading) {
  return among(heading_key(heading), {"timestamp", "datetime", "date", "time", "day", "year"});
}

bool heads_index(std::string_view heading) {
  return among(heading_key(heading),
               {"", "id", "index", "no", "row", "edge", "edgeid", "unnamed0"});
}

}  // namespace mewc::io
