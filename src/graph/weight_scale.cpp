#include <fmt/format.h>

#include <cstdlib>

#include "mewc/types.hpp"

namespace mewc {

std::string WeightScale::format(Weight weight) const {
  constexpr int kLongestPlain = 24;
  if (exponent == 0 || weight == 0) return std::to_string(weight);
  if (exponent > 0 || exponent < -kLongestPlain) return fmt::format("{}e{}", weight, exponent);

  const auto decimals = static_cast<std::size_t>(-exponent);
  const auto bits = static_cast<std::uint64_t>(weight);
  std::string text = fmt::format("{:0{}}", weight < 0 ? 0 - bits : bits, decimals + 1);
  text.insert(text.size() - decimals, ".");
  text.erase(text.find_last_not_of('0') + 1);
  if (text.back() == '.') text.pop_back();
  return weight < 0 ? "-" + text : text;
}

double WeightScale::to_double(Weight weight) const {
  // This spelling has no decimal point, so the locale cannot change it.
  return std::strtod(fmt::format("{}e{}", weight, exponent).c_str(), nullptr);
}

}  // namespace mewc
