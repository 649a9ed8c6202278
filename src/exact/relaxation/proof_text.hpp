// The names that a certificate gives to vertices and rows.
#pragma once

#include <fmt/format.h>

#include <string>
#include <string_view>
#include <utility>

#include "mewc/types.hpp"

namespace mewc {

/// A clique's size less the least, and the largest less its size.
inline constexpr std::string_view kLeastSizeRow = "p1";
inline constexpr std::string_view kMostSizeRow = "p2";

/// The same two for each of Problem::constraints().
inline std::string constraint_row(std::size_t place, bool is_most) {
  return 'p' + std::to_string(3 + 2 * place + (is_most ? 1 : 0));
}

inline std::string variable_name(Vertex v) { return 'x' + std::to_string(v + 1); }

template <class... Values>
void append(std::string& text, fmt::format_string<Values...> format, Values&&... values) {
  fmt::memory_buffer buffer;
  fmt::format_to(fmt::appender(buffer), format, std::forward<Values>(values)...);
  text.append(buffer.data(), buffer.size());
}

}  // namespace mewc
