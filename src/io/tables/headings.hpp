// What people call the columns of an edge table. Case, spaces and punctuation do not matter.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>

namespace mewc::io {

/// The columns of an edge's two ends, if a known pair of headings is there.
std::optional<std::pair<std::size_t, std::size_t>> known_ends(
    std::span<const std::string> headings);

/// 2 for "weight", 1 for what often serves as one, -1 for what never does, else 0.
int weight_likeness(std::string_view heading);

/// Whether this heads dates or times.
bool heads_time(std::string_view heading);

/// Whether this heads row numbers.
bool heads_index(std::string_view heading);

/// In lower case, without spaces and punctuation.
std::string heading_key(std::string_view heading);

}  // namespace mewc::io
