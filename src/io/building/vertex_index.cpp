#include "io/building/vertex_index.hpp"

#include <numeric>

#include "io/encoding.hpp"

namespace mewc::io {
namespace {

/// Names are UTF-8.
std::u32string characters_of(std::string_view name) {
  std::u32string characters;
  while (!name.empty()) {
    const auto [code, length] = first_character(name);
    characters += code;
    name.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return characters;
}

void warn_of_lookalikes(const std::vector<std::string>& names, Diagnostics& diagnostics) {
  const auto spelling_of = [&](Vertex v) {
    const auto id = parse_id(names[v]);
    return folded(id ? std::to_string(*id) : names[v]);
  };
  PlaceTable spellings;
  for (Vertex v = 0; v < names.size(); ++v) {
    diagnostics.poll().advance(names[v].size());
    const std::u32string spelling = spelling_of(v);
    const std::size_t hash = std::hash<std::u32string>()(spelling);
    if (const auto u = spellings.find(hash, [&](Vertex w) { return spelling_of(w) == spelling; })) {
      return diagnostics.warn(kWholeFile,
                              "{} and {} are different vertices; if they are one, spell them alike",
                              excerpt(names[*u]), excerpt(names[v]));
    }
    spellings.add(hash, v, diagnostics.poll());
  }
}

bool has_character_in(std::string_view name, char32_t least, char32_t most) {
  if (std::ranges::all_of(name, [](char c) { return (c & 0x80) == 0; })) return false;
  return std::ranges::any_of(characters_of(name),
                             [&](char32_t c) { return c >= least && c <= most; });
}

void warn_of_mixed_accents(const std::vector<std::string>& names, Diagnostics& diagnostics) {
  const auto has_joined_accent = [](std::string_view name) {
    return has_character_in(name, 0xc0, 0x17f);
  };
  const auto apart = std::ranges::find_if(names, has_separate_accent);
  if (apart == names.end() || std::ranges::none_of(names, has_joined_accent)) return;
  diagnostics.warn(
      kWholeFile,
      "the accent in {} is a separate character, unlike those in other names, so names that "
      "look alike may be different vertices; normalise the file to NFC",
      excerpt(*apart));
}

}  // namespace

std::u32string folded(std::string_view name) {
  std::u32string characters = characters_of(trimmed(name));
  for (char32_t& c : characters) {
    if (c >= U'\uff01' && c <= U'\uff5e') c -= U'\uff01' - U'!';
    const bool capital = (c >= U'A' && c <= U'Z') || (c >= U'\u00c0' && c <= U'\u00de') ||
                         (c >= U'\u0391' && c <= U'\u03a9') || (c >= U'\u0410' && c <= U'\u042f');
    if (capital) c += U'a' - U'A';
  }
  return characters;
}

bool has_separate_accent(std::string_view name) { return has_character_in(name, 0x300, 0x36f); }

std::optional<std::uint64_t> parse_id(std::string_view text) {
  if (text.empty() || !is_digit(text[0])) return std::nullopt;
  if (text[0] == '0' && text.size() > 1 && text[1] != '.') return std::nullopt;
  if (const auto id = parse_whole(text)) return id;
  // Without the point or the sign, 1e5 is more likely a hexadecimal name.
  if (text.find_first_of(".+") == std::string_view::npos) return std::nullopt;
  const auto number = parse_decimal(text);
  if (!number || number->exponent != 0 || number->truncated) return std::nullopt;
  return number->digits;
}

bool is_respelt_id(std::string_view text) { return parse_id(text) && !parse_whole(text); }

std::optional<Vertex> IdIndex::add(std::string_view text) {
  const auto id = parse_id(text);
  if (!id) return std::nullopt;
  if (*id >= table_limit_) {
    if (const auto known = large_.find(*id, [&](Vertex v) { return ids_[v] == *id; })) return known;
    large_.add(*id, static_cast<Vertex>(ids_.size()), poll_);
    ids_.push_back(*id);
    return ids_.size() - 1;
  }
  if (*id >= table_.size()) table_.resize(*id + 1);
  Vertex& place = table_[*id];
  if (place == 0) {
    ids_.push_back(*id);
    place = static_cast<Vertex>(ids_.size());
  }
  return place - 1;
}

void IdIndex::finish(GraphBuilder& builder) const {
  std::vector<Vertex> order(ids_.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, poll_.counting(), [&](Vertex v) { return ids_[v]; });
  VertexLabels labels;
  std::vector<Vertex> renumbered(order.size());
  for (Vertex v = 0; v < order.size(); ++v) {
    poll_.advance();
    renumbered[order[v]] = v;
    labels.ids.push_back(ids_[order[v]]);
  }
  if (!order.empty() && labels.ids.back() - labels.ids.front() == order.size() - 1) {
    labels = {labels.ids.front(), {}, {}};
  }
  builder.label_vertices(std::move(labels), order.size(), renumbered);
}

Vertex NameIndex::add(std::string_view name) {
  if (const auto known = find(name)) return *known;
  const auto place = static_cast<Vertex>(size());
  places_.add(std::hash<std::string_view>()(name), place, poll_);
  text_ += name;
  starts_.push_back(text_.size());
  return place;
}

std::optional<Vertex> NameIndex::find(std::string_view name) const {
  return places_.find(std::hash<std::string_view>()(name),
                      [&](Vertex v) { return (*this)[v] == name; });
}

void NameIndex::finish(GraphBuilder& builder, Diagnostics& diagnostics) const {
  std::vector<std::string> names;
  names.reserve(size());
  for (Vertex v = 0; v < size(); ++v) poll_.advance(names.emplace_back((*this)[v]).size());
  warn_of_lookalikes(names, diagnostics);
  warn_of_mixed_accents(names, diagnostics);
  const auto is_id = [](const std::string& name) { return parse_id(name).has_value(); };
  const auto odd = std::ranges::find_if_not(names, is_id);
  if (odd != names.end() &&
      2 * static_cast<std::size_t>(std::ranges::count_if(names, is_id)) > names.size()) {
    diagnostics.warn(kWholeFile,
                     "most vertices are numbers, but {} is not, so all are read as names",
                     excerpt(*odd));
  }
  builder.label_vertices({1, {}, std::move(names)}, size(), {});
}

}  // namespace mewc::io
