// Decimal numbers as they are written, without the detour through binary floating point that
// would make 0.1 + 0.2 differ from 0.3.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

#include "graph/wide.hpp"

namespace mewc {

/// digits * 10^exponent. Each exact number has one form: the exponent is as near 0 as it can be.
struct Decimal {
  /// Beyond every floating-point type in which a file's numbers may have been computed.
  static constexpr int kLargestExponent = 9999;

  std::int64_t digits = 0;
  int exponent = 0;
  /// Whether further digits, not all zero, did not fit.
  bool truncated = false;

  bool operator==(const Decimal&) const = default;
  bool operator<(const Decimal& other) const;

  /// The least k for which the number's size is below 10^k. The number must not be 0.
  [[nodiscard]] int order() const;
  /// Whether it is a whole number of units of 10^unit.
  [[nodiscard]] bool is_multiple_of(int unit) const;
  /// The least exponent of a unit in which the number fits a Weight. The number must not be 0.
  [[nodiscard]] int finest_unit() const;
  /// The nearest whole number of units of 10^unit, for a unit no finer than finest_unit().
  [[nodiscard]] Weight in_units(int unit) const;
};

/// At most 10^38.
WideWeight power_of_ten(int exponent);

/// Reads [sign] digits [. digits] [e [sign] digits]; nothing for any other text. An exponent far
/// past kLargestExponent is clamped, but stays past it.
std::optional<Decimal> parse_decimal(std::string_view text);

/// Exact if the result fits; otherwise truncated once, not once for each term.
Decimal sum_of(std::span<const Decimal> terms);

}  // namespace mewc
