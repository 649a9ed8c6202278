#include "request/values.hpp"

#include <fmt/format.h>

#include <charconv>
#include <cmath>
#include <optional>

namespace mewc {
namespace {

/// Takes the number off the front of the text.
template <class Number>
std::optional<Number> take_number(std::string_view& text) {
  Number value{};
  const auto [stop, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc{}) return std::nullopt;
  text.remove_prefix(stop - text.data());
  return value;
}

std::optional<std::uint64_t> whole_number(std::string_view text) {
  std::string_view rest = text;
  if (const auto exact = take_number<std::uint64_t>(rest); exact && rest.empty()) return exact;
  const double real = take_number<double>(text).value_or(-1);
  if (!text.empty() || !(real >= 0 && real < 0x1p63) || real != std::floor(real)) return {};
  return static_cast<std::uint64_t>(real);
}

}  // namespace

std::uint64_t parse_count(std::string_view text, std::uint64_t least, std::uint64_t most) {
  const auto value = whole_number(text);
  if (value && *value >= least && *value <= most) return *value;
  const bool capped = most != std::numeric_limits<std::uint64_t>::max();
  throw BadValue(capped ? fmt::format("a whole number from {} to {}", least, most)
                        : fmt::format("a whole number, {} or more", least));
}

std::uint64_t parse_count_or_all(std::string_view text) {
  try {
    return text == "all" ? std::numeric_limits<std::uint64_t>::max() : parse_count(text, 1);
  } catch (const BadValue& wanted) {
    throw BadValue(std::string(wanted.what()) + ", or all");
  }
}

double parse_seconds(std::string_view text) {
  constexpr std::array<std::pair<std::string_view, double>, 6> kUnits{
      {{"", 1}, {"ms", 1e-3}, {"s", 1}, {"m", 60}, {"h", 3600}, {"d", 86400}}};
  // Some thirty years. More would overflow a clock that counts nanoseconds.
  constexpr double kForever = 1e9;
  const double number = take_number<double>(text).value_or(-1);
  for (const auto& [unit, seconds] : kUnits) {
    if (text == unit && number >= 0) return std::min(number * seconds, kForever);
  }
  throw BadValue("seconds, or a time such as 90s, 5m or 2h");
}

double parse_wall_time(std::string_view text, double least) {
  const auto refusal = [&] {
    return BadValue(
        fmt::format("a time of {} minutes or more, such as 90m, 12h or 2-00:00:00", least / 60));
  };
  const bool has_days = text.find('-') != std::string_view::npos;
  const auto colons = std::ranges::count(text, ':');
  double seconds = 0;
  if (has_days || colons > 0) {
    constexpr std::array<double, 4> kUnits{86400, 3600, 60, 1};
    for (std::ptrdiff_t unit = has_days ? 0 : 3 - colons;; ++unit) {
      const auto count = take_number<std::uint16_t>(text);
      if (!count || colons > 2) throw refusal();
      seconds += *count * kUnits.at(unit);
      if (text.empty()) break;
      if (text.front() != (unit == 0 ? '-' : ':')) throw refusal();
      text.remove_prefix(1);
    }
  } else {
    try {
      seconds = parse_seconds(text);
    } catch (const BadValue&) {
      throw refusal();
    }
  }
  if (seconds < least) throw refusal();
  return seconds;
}

std::string checked_decimal(std::string_view text) {
  try {
    static_cast<void>(WeightScale{}.at_least(text));
  } catch (const InputError&) {
    throw BadValue("a number");
  }
  return std::string(text);
}

std::vector<std::string> parse_list(std::string_view text) {
  std::vector<std::string> words(1);
  for (const char c : text) {
    if (c == ',') {
      words.emplace_back();
    } else {
      words.back() += c;
    }
  }
  return words;
}

void add_settings(std::string_view text, std::map<std::string, std::string>& settings) {
  for (const std::string& setting : parse_list(text)) {
    const std::size_t equals = setting.find('=');
    if (equals == std::string::npos) throw BadValue("NAME=VALUE");
    settings[setting.substr(0, equals)] = setting.substr(equals + 1);
  }
}

void add_quotas(std::string_view text, std::vector<Quota>& quotas) {
  // A group's name may hold any character, so a quota ends only after its numbers.
  for (std::size_t equals = text.find('='); equals != std::string_view::npos;
       equals = text.find('=', equals + 1)) {
    const std::size_t end = std::min(text.find(',', equals), text.size());
    const std::string_view range = text.substr(equals + 1, end - equals - 1);
    if (range.empty() || range.find_first_not_of("0123456789:") != std::string_view::npos) continue;
    const std::size_t colon = range.find(':');
    const std::string_view least = range.substr(0, colon);
    const std::string_view most = colon == std::string_view::npos ? least : range.substr(colon + 1);
    Quota& quota = quotas.emplace_back(Quota{std::string(text.substr(0, equals))});
    if (!least.empty()) quota.least = parse_count(least, 0);
    if (!most.empty()) quota.most = parse_count(most, 0);
    if (quota.most < quota.least) throw BadValue("a MIN that is no larger than its MAX");
    if (end < text.size()) add_quotas(text.substr(end + 1), quotas);
    return;
  }
  throw BadValue("GROUP=MIN:MAX, with whole numbers of which either may be left out");
}

char parse_character(std::string_view text) {
  if (text == "tab" || text == "\\t") return '\t';
  if (text == "space") return ' ';
  if (text.size() != 1) throw BadValue("one ASCII character, tab or space");
  return text.front();
}

}  // namespace mewc
