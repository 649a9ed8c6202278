// The words and numbers of a line. Both files are read through this.
#pragma once

#include <algorithm>
#include <string>
#include <string_view>
#include <utility>

#include "integer.hpp"

namespace checker {

/// Short, and without anything that could steer a terminal.
inline std::string excerpt(std::string_view word) {
  std::string text(word.substr(0, 24));
  std::ranges::replace_if(
      text, [](char c) { return c < ' ' || c > '~'; }, '?');
  return "'" + text + "'";
}

inline Integer integer_of(std::string_view word) {
  const bool is_negative = word.starts_with('-');
  const std::string_view digits = word.substr(is_negative || word.starts_with('+') ? 1 : 0);
  if (digits.empty() || !std::ranges::all_of(digits, [](char c) { return c >= '0' && c <= '9'; }))
    throw Rejection(word.empty() ? "a number is missing" : excerpt(word) + " is no whole number");
  // So many digits always fit, which spares a test for each.
  require(digits.size() <= 38, "a number has more than 38 digits");
  __int128 value = 0;
  for (const char digit : digits) value = 10 * value + (digit - '0');
  return is_negative ? -value : value;
}

/// A number such as -1.25e3, which is exactly `digits` times 10 to the `exponent`.
struct Decimal {
  Integer digits;
  std::int64_t exponent = 0;

  Decimal(Integer whole, std::int64_t power) : digits(whole), exponent(power) {}
  explicit Decimal(std::string_view word) {
    const std::size_t e = std::min({word.find('e'), word.find('E'), word.size()});
    if (e < word.size()) exponent = integer_of(word.substr(e + 1)).within(-999, 999);
    std::string whole(word.substr(0, e));
    if (const std::size_t point = whole.find('.'); point != std::string::npos)
      exponent -= std::ssize(whole.erase(point, 1)) - static_cast<std::int64_t>(point);
    for (; whole.size() > 2 && whole.back() == '0'; ++exponent) whole.pop_back();
    digits = integer_of(whole);
  }

  /// How many times it holds 10 to the `unit`.
  [[nodiscard]] Integer in_units(std::int64_t unit) const {
    Integer count = digits;
    for (std::int64_t e = exponent; e > unit; --e) count = count * 10;
    for (std::int64_t e = exponent; e < unit; ++e, count = count.divided_by(10))
      require(count.value % 10 == 0, "a weight or a cost is no multiple of the certificate's unit");
    return count;
  }
};

class Words {
 public:
  explicit Words(std::string_view line = {}) : rest_(line) {}

  bool at_end() {
    while (!rest_.empty() && is_space(rest_.front())) rest_.remove_prefix(1);
    return rest_.empty();
  }
  /// Empty at the end.
  std::string_view next() {
    at_end();
    const std::string_view word(rest_.begin(), std::ranges::find_if(rest_, is_space));
    rest_.remove_prefix(word.size());
    return word;
  }
  /// All the words that are left, with the spaces between them.
  std::string_view rest() {
    while (!at_end() && is_space(rest_.back())) rest_.remove_suffix(1);
    return std::exchange(rest_, {});
  }
  Integer integer() { return integer_of(next()); }
  void expect_end() {
    if (!at_end()) throw Rejection(excerpt(next()) + " is one word too many");
  }

 private:
  static bool is_space(char c) { return c == ' ' || c == '\t' || c == '\r'; }

  std::string_view rest_;
};

}  // namespace checker
