#include "graph/weights/decimal.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdlib>
#include <limits>

namespace mewc {
namespace {

/// 10^19 exceeds every Weight, and their product still fits a WideWeight.
constexpr int kWeightDigits = 19;
constexpr Weight kTenthOfLargest = kPlusInfinity / 10;

/// Keeps the order of `digits * 10^places` against every Weight.
WideWeight shifted(std::int64_t digits, int places) {
  return digits * power_of_ten(std::min(places, kWeightDigits));
}

Decimal normalised(Decimal number) {
  if (number.digits == 0) return {0, 0, number.truncated};
  if (number.truncated) return number;
  for (; number.exponent < 0 && number.digits % 10 == 0; ++number.exponent) number.digits /= 10;
  for (; number.exponent > 0 && std::abs(number.digits) <= kTenthOfLargest; --number.exponent) {
    number.digits *= 10;
  }
  return number;
}

bool is_digit(char c) { return c >= '0' && c <= '9'; }

/// Removes a sign and says whether it was a minus.
bool take_sign(std::string_view& text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  return negative;
}

std::optional<std::int64_t> parse_exponent(std::string_view text) {
  if (text.empty()) return 0;
  if (text[0] != 'e' && text[0] != 'E') return std::nullopt;
  text.remove_prefix(1);
  const bool negative = take_sign(text);
  if (text.empty() || !std::ranges::all_of(text, is_digit)) return std::nullopt;
  std::int64_t value = 0;
  for (const char c : text) value = std::min(value * 10 + (c - '0'), kTenthOfLargest / 10);
  return negative ? -value : value;
}

}  // namespace

WideWeight power_of_ten(int exponent) {
  static constexpr auto kPowers = [] {
    std::array<WideWeight, 39> powers{1};
    for (std::size_t i = 1; i < powers.size(); ++i) powers[i] = powers[i - 1] * 10;
    return powers;
  }();
  return kPowers[std::min<std::size_t>(exponent, kPowers.size() - 1)];
}

bool Decimal::operator<(const Decimal& other) const {
  const int unit = std::min(exponent, other.exponent);
  return shifted(digits, exponent - unit) < shifted(other.digits, other.exponent - unit);
}

int Decimal::order() const {
  // 1233 / 4096 is just below the logarithm of 2.
  const auto size = digits < 0 ? 0 - static_cast<std::uint64_t>(digits) : digits;
  const int places = static_cast<int>(std::bit_width(size)) * 1233 / 4096;
  return exponent + places + (size >= power_of_ten(places) ? 1 : 0);
}

bool Decimal::is_multiple_of(int unit) const {
  return unit <= exponent || digits % power_of_ten(unit - exponent) == 0;
}

int Decimal::finest_unit() const {
  if (truncated) return exponent;
  int unit = exponent;
  for (std::int64_t size = std::abs(digits); size <= kTenthOfLargest; size *= 10) --unit;
  return unit;
}

Weight Decimal::in_units(int unit) const {
  if (unit <= exponent) return static_cast<Weight>(shifted(digits, exponent - unit));
  const WideWeight divisor = power_of_ten(unit - exponent);
  return static_cast<Weight>((digits + (digits < 0 ? -divisor : divisor) / 2) / divisor);
}

std::optional<Decimal> parse_decimal(std::string_view text) {
  const bool negative = take_sign(text);
  Decimal number;
  std::int64_t exponent = 0;
  bool any_digit = false;
  bool after_point = false;
  bool full = false;
  for (; !text.empty(); text.remove_prefix(1)) {
    if (text[0] == '.' && !after_point) {
      after_point = true;
      continue;
    }
    if (!is_digit(text[0])) break;
    any_digit = true;
    const int digit = text[0] - '0';
    full = full || WideWeight{number.digits} * 10 + digit > kPlusInfinity;
    if (!full) number.digits = number.digits * 10 + digit;
    if (full && digit != 0) number.truncated = true;
    exponent += (full ? 1 : 0) - (after_point ? 1 : 0);
  }
  const auto written_exponent = parse_exponent(text);
  if (!any_digit || !written_exponent) return std::nullopt;
  constexpr std::int64_t kClamp = 10 * Decimal::kLargestExponent;
  number.exponent = static_cast<int>(std::clamp(exponent + *written_exponent, -kClamp, kClamp));
  if (negative) number.digits = -number.digits;
  return normalised(number);
}

Decimal sum_of(std::span<const Decimal> terms) {
  // Nine digits more than a Weight holds leave room for 2^32 terms.
  constexpr int kGuardDigits = 9;
  int unit = std::numeric_limits<int>::min() / 2;
  for (const Decimal& term : terms) {
    if (term.digits != 0) unit = std::max(unit, term.finest_unit() - kGuardDigits);
  }
  WideWeight total = 0;
  bool truncated = false;
  for (const Decimal& term : terms) {
    const WideWeight power = power_of_ten(std::abs(term.exponent - unit));
    total += term.exponent >= unit ? term.digits * power : term.digits / power;
    truncated = truncated || term.truncated || (term.exponent < unit && term.digits % power != 0);
  }
  for (; total > kPlusInfinity || total < -kPlusInfinity; total /= 10, ++unit) {
    truncated = truncated || total % 10 != 0;
  }
  return normalised({static_cast<std::int64_t>(total), unit, truncated});
}

}  // namespace mewc
