#include "graph/weights/weight_unit.hpp"

#include <algorithm>
#include <cstdlib>

#include "graph/weights/magnitudes.hpp"
#include "graph/weights/weight_scale.hpp"

namespace mewc {
namespace {

Decimal size_of(const Decimal& number) { return {std::abs(number.digits), number.exponent}; }

}  // namespace

WeightUnit::WeightUnit(std::size_t count, const std::function<Decimal(std::size_t)>& number_at,
                       const StopPoll& poll) {
  const auto for_each_number = [&](auto visit) {
    for (std::size_t i = 0; i < count; ++i) {
      poll.advance();
      if (const Decimal number = number_at(i); number.digits != 0) visit(number);
    }
  };
  const auto rounds = [&] {
    bool any = false;
    for_each_number([&](const Decimal& x) { any = any || !x.is_multiple_of(scale_.exponent); });
    return any;
  };

  int exact_unit = 0;
  std::optional<Decimal> largest;
  for_each_number([&](const Decimal& number) {
    exact_unit = std::min(exact_unit, number.exponent);
    scale_.rounded |= number.truncated;
    if (!largest || *largest < size_of(number)) largest = size_of(number);
  });
  scale_.exponent = largest ? std::max(exact_unit, largest->finest_unit()) : 0;
  if (scale_.exponent == exact_unit || !rounds()) return;

  Magnitudes magnitudes;
  for_each_number([&](const Decimal& number) { magnitudes.add(number); });
  if (magnitudes.can_round_to(scale_.exponent)) {
    scale_.rounded = true;
    return;
  }
  // Numbers up to a million times the significant ones may still choose the unit.
  const int largest_order = magnitudes.significant() + 6;
  scale_.exponent = exact_unit;
  for_each_number([&](const Decimal& number) {
    if (number.order() > largest_order) return;
    scale_.exponent = std::max(scale_.exponent, number.finest_unit());
  });
  scale_.rounded = scale_.rounded || rounds();

  for_each_number([&](const Decimal& number) {
    if (is_large(number) && (large_.empty() || large_.back() != size_of(number))) {
      large_.push_back(size_of(number));
    }
  });
  std::sort(large_.begin(), large_.end(), poll.counting());
  const auto is_repeat = [](const Decimal& earlier, const Decimal& x) { return !(earlier < x); };
  large_.erase(std::unique(large_.begin(), large_.end(), is_repeat), large_.end());
  for (const Decimal& size : large_)
    poll.advance(scale_.large.emplace_back(shortest_text(size)).size());
}

bool WeightUnit::is_large(const Decimal& number) const {
  return !(size_of(number) < Decimal{kLeastLargeWeight, scale_.exponent});
}

Weight WeightUnit::weight_of(const Decimal& number) const {
  if (large_.empty() || !is_large(number)) return number.in_units(scale_.exponent);
  const auto found = std::lower_bound(large_.begin(), large_.end(), size_of(number));
  return (number.digits < 0 ? -1 : 1) * large_weight(scale_, found - large_.begin());
}

}  // namespace mewc
