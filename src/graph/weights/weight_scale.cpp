#include "graph/weights/weight_scale.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <numeric>
#include <tuple>

namespace mewc {
namespace {

/// A decimal number of any length: 0.digits * 10^order, with no zero at either end of the digits.
struct LongDecimal {
  int sign = 0;
  int order = 0;
  std::string digits;

  /// The text must be a number.
  explicit LongDecimal(std::string_view text) {
    const Decimal start = parse_decimal(text).value();
    if (start.digits == 0) return;
    sign = start.digits < 0 ? -1 : 1;
    order = start.order();
    for (const char c : text.substr(0, text.find_first_of("eE"))) {
      if (c >= (digits.empty() ? '1' : '0') && c <= '9') digits += c;
    }
    digits.erase(digits.find_last_not_of('0') + 1);
  }

  bool operator<(const LongDecimal& other) const {
    if (sign != other.sign) return sign < other.sign;
    const auto mine = std::tie(order, digits);
    const auto theirs = std::tie(other.order, other.digits);
    return sign < 0 ? theirs < mine : mine < theirs;
  }

  /// Without a decimal point, so that no locale can change it.
  [[nodiscard]] std::string scientific() const {
    if (sign == 0) return "0";
    return fmt::format("{}{}e{}", sign < 0 ? "-" : "", digits, order - std::ssize(digits));
  }
};

std::string with_point(bool negative, std::string digits, int exponent) {
  constexpr int kLongestPlain = 24;
  if (exponent > 0 || exponent < -kLongestPlain) {
    digits += fmt::format("e{}", exponent);
  } else if (exponent < 0) {
    const auto decimals = static_cast<std::size_t>(-exponent);
    if (digits.size() <= decimals) digits.insert(0, decimals + 1 - digits.size(), '0');
    digits.insert(digits.size() - decimals, ".");
    digits.erase(digits.find_last_not_of('0') + 1);
    if (digits.back() == '.') digits.pop_back();
  }
  return negative ? "-" + digits : digits;
}

std::uint64_t magnitude_of(Weight weight) {
  const auto bits = static_cast<std::uint64_t>(weight);
  return weight < 0 ? 0 - bits : bits;
}

/// Of a weight that holds penalties: their sum, less the rest, in long arithmetic.
std::string penalised_text(const WeightScale& scale, Weight weight) {
  const WideWeight count = scale.penalties_in(weight);
  const WideWeight rest = weight + count * scale.penalty_step;
  if (count == 1 && rest == 0) return "-" + scale.penalty;
  const Decimal penalty = parse_decimal(scale.penalty).value();
  const int unit = std::min(penalty.exponent, scale.exponent);
  std::string digits = fmt::format("0{}", count * penalty.digits);
  digits.append(penalty.exponent - unit, '0');
  WideWeight carry = -rest;
  for (auto digit = digits.rbegin() + (scale.exponent - unit); carry != 0; ++digit) {
    const WideWeight sum = carry + (*digit - '0');
    carry = divide_down<WideWeight>(sum, 10);
    *digit = static_cast<char>('0' + (sum - 10 * carry));
  }
  return with_point(true, digits.substr(digits.find_first_not_of('0')), unit);
}

/// Where a weight stands in WeightScale::large, if it does.
std::optional<std::size_t> large_index(const WeightScale& scale, Weight weight) {
  if (scale.large.empty()) return std::nullopt;
  const std::uint64_t first = large_weight(scale, 0);
  if (magnitude_of(weight) < first) return std::nullopt;
  return std::min<std::size_t>(magnitude_of(weight) - first, scale.large.size() - 1);
}

/// As if the scale were not negated.
std::string held_text(const WeightScale& scale, Weight weight) {
  if (weight == 0) return "0";
  if (scale.penalties_in(weight) > 0) return penalised_text(scale, weight);
  if (const auto index = large_index(scale, weight))
    return (weight < 0 ? "-" : "") + scale.large[*index];
  return with_point(weight < 0, std::to_string(magnitude_of(weight)), scale.exponent);
}

bool is_plain(const WeightScale& scale, Weight weight) {
  return scale.penalties_in(weight) == 0 && !large_index(scale, weight);
}

}  // namespace

Weight large_weight(const WeightScale& scale, std::size_t index) {
  return kPlusInfinity - static_cast<Weight>(scale.large.size() - index);
}

Decimal decimal_of(const WeightScale& scale, Weight weight) {
  if (is_plain(scale, weight)) return {weight, scale.exponent};
  return parse_decimal(scale.format(weight)).value();
}

std::string negated_text(std::string_view decimal) {
  if (decimal == "0") return "0";
  if (decimal.starts_with('-')) return std::string(decimal.substr(1));
  return "-" + std::string(decimal.substr(decimal.starts_with('+') ? 1 : 0));
}

std::string shortest_text(Decimal number) {
  constexpr int kMostZeros = 6;
  const Decimal written = number;
  for (; number.digits != 0 && number.digits % 10 == 0; ++number.exponent) number.digits /= 10;
  if (number.exponent > 0 && number.exponent <= kMostZeros && written.exponent <= 0) {
    number = written;
  }
  return WeightScale{number.exponent}.format(number.digits);
}

Weight WeightScale::penalties_in(Weight weight) const {
  if (penalty_step == 0 || weight >= 0) return 0;
  return static_cast<Weight>((WideWeight{penalty_step / 2} - weight) / penalty_step);
}

std::string WeightScale::format(Weight weight) const {
  const std::string text = held_text(*this, weight);
  return negated ? negated_text(text) : text;
}

double WeightScale::to_double(Weight weight) const {
  return std::strtod(LongDecimal(format(weight)).scientific().c_str(), nullptr);
}

Weight WeightScale::at_least(std::string_view decimal) const {
  if (!parse_decimal(decimal)) {
    throw InputError(fmt::format("'{}' is not a number; write it like 12, -0.5 or 3e6", decimal));
  }
  // What a weight stands for rises with it, also through penalties and large weights.
  const LongDecimal wanted(negated ? negated_text(decimal) : std::string(decimal));
  Weight low = kMinusInfinity;
  Weight high = kPlusInfinity;
  while (low < high) {
    const Weight middle = std::midpoint(low, high);
    if (LongDecimal(held_text(*this, middle)) < wanted) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

}  // namespace mewc
