// On an allowed choice x of candidates, the slack s(x) of a row's limit is not negative, and
// neither is x_j s(x) or (1 - x_j) s(x). So adding any non-negative multiples of these to the
// weight can only raise it. What results is a constant, a slope for each x_j, and some q x_i x_j
// for each pair.
//
// For any b >= 0, that term is at most itself plus b (1 - x_i)(1 - x_j), which is
//
//   b - b x_i - b x_j + (q + b) x_i x_j.
//
// The last term is at most 0 if q + b is negative or the pair is no edge. Otherwise it is at most
// any split of q + b between x_i and x_j. That leaves a plane, whose highest point takes every
// positive slope.
//
// The multipliers are rounded to integers first, and all that follows is exact. Weights take 80
// bits and multipliers at most 88, so the sums over 2^11 candidates and 2^12 sides fit in 128.
#include "exact/knapsack/upper_plane.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "exact/relaxation/proof_text.hpp"
#include "system/assert.hpp"

namespace mewc {
namespace {

constexpr int kPlaneWeightBits = 80;
/// In a proof, a constraint's price for one vertex is rounded to 2^-12 of a weight's unit.
constexpr int kProofBits = 12;

/// Of a NaN too.
double within(double value, double most) { return value > 0 ? std::min(value, most) : 0; }

}  // namespace

UpperPlane::UpperPlane(const KnapsackProgram& program, const KnapsackMultipliers& multipliers,
                       bool for_proof)
    : program_(program), multipliers_(multipliers), prices_(program.size * program.rows.size()) {
  MEWC_ASSERT(program.size <= 1 << 11 && program.sides.size() <= 1 << 12);
  const auto bits = static_cast<int>(std::bit_width(static_cast<std::uint64_t>(program.largest)));
  shift_ = kPlaneWeightBits - bits;
  if (for_proof) {
    std::uint64_t largest = 1;
    for (const ConstraintRow& row : program.rows)
      largest = std::max<std::uint64_t>(largest, std::ranges::max(row.coefficients));
    shift_ = std::min(shift_, kProofBits + static_cast<int>(std::bit_width(largest)));
  }
  pair_shift_ = std::max(bits + shift_ + 8 - 62, 0);
  for (std::size_t j = 0; j < program.size; ++j) {
    slopes_.push_back(WideWeight{program.gains[j]} << shift_);
    entry_starts_.push_back(entries_.size());
    for (std::size_t r = 0; r < program.rows.size(); ++r) {
      if (const std::int64_t a = program.rows[r].coefficients[j]; a != 0)
        entries_.push_back({r, a});
    }
  }
  entry_starts_.push_back(entries_.size());
  for (std::size_t s = 0; s < program.sides.size(); ++s) add_side(s);
  for_each_pair([&](std::size_t i, std::size_t j, const Pair& pair) {
    constant_ += pair.constant;
    slopes_[i] += pair.of_i;
    slopes_[j] += pair.of_j;
  });
  highest_ = constant_;
  for (const WideWeight slope : slopes_) highest_ += std::max<WideWeight>(slope, 0);
}

std::vector<WideWeight> UpperPlane::rounded_side(std::size_t s) const {
  const ConstraintRow& row = program_.rows[program_.sides[s].row];
  const double most = 0x1p88 / static_cast<double>(1 + std::ranges::max(row.coefficients));
  const double scale = std::ldexp(1.0, shift_);
  std::vector<WideWeight> rounded;
  for (const double multiplier : multipliers_.sides[s])
    rounded.push_back(static_cast<WideWeight>(within(multiplier * scale, most)));
  return rounded;
}

void UpperPlane::add_side(std::size_t s) {
  const std::size_t n = program_.size;
  const RowSide& side = program_.sides[s];
  const std::vector<std::int64_t>& a = program_.rows[side.row].coefficients;
  const std::vector<WideWeight> rounded = rounded_side(s);
  // A multiple of (1 - x_j) s(x) is one of s(x), less one of x_j s(x).
  WideWeight plain = side.sign * rounded[2 * n];
  for (std::size_t j = 0; j < n; ++j) {
    const WideWeight without = side.sign * rounded[n + j];
    const WideWeight price = side.sign * rounded[j] - without;
    plain += without;
    prices_[j * program_.rows.size() + side.row] += price;
    slopes_[j] += price * (side.limit - a[j]);
  }
  constant_ += plain * side.limit;
  for (std::size_t j = 0; j < n; ++j) slopes_[j] -= plain * a[j];
}

void UpperPlane::for_each_pair(const auto& visit) const {
  const std::size_t n = program_.size;
  const double scale = std::ldexp(multipliers_.unit, shift_ - pair_shift_);
  const auto rounded = [&](float value) {
    return WideWeight{static_cast<std::int64_t>(within(value * scale, 0x1p62))} << pair_shift_;
  };
  const auto charge = [&](std::size_t owner, std::size_t item) {
    WideWeight total = 0;
    const WideWeight* const prices = prices_.data() + owner * program_.rows.size();
    for (std::size_t e = entry_starts_[item]; e < entry_starts_[item + 1]; ++e)
      total += prices[entries_[e].row] * entries_[e].coefficient;
    return total;
  };
  for (std::size_t j = 0; j < n; ++j) {
    for (std::size_t i = 0; i < j; ++i) {
      const std::size_t at = j * multipliers_.stride + i;
      const WideWeight lower = rounded(multipliers_.lower[at]);
      const Weight weight = program_.weights[j * n + i];
      Pair pair{weight != KnapsackProgram::kNoEdge, 0, lower, -lower, -lower};
      if (pair.is_edge) pair.weight = (WideWeight{weight} << shift_) - charge(i, j) - charge(j, i);
      if (const WideWeight whole = pair.weight + lower; pair.is_edge && whole > 0) {
        const WideWeight lead = rounded(multipliers_.own[at]) - rounded(multipliers_.other[at]);
        const WideWeight part = std::clamp<WideWeight>((whole + lead) >> 1, 0, whole);
        pair.of_j += part;
        pair.of_i += whole - part;
      }
      visit(i, j, pair);
    }
  }
}

WideWeight UpperPlane::bound_if(std::size_t j, bool is_chosen) const {
  return (highest_ - std::max<WideWeight>(is_chosen ? -slopes_[j] : slopes_[j], 0)) >> shift_;
}

// A part p of a pair that goes to x_j is the multiple p x_j (1 - x_i).
std::string UpperPlane::proof(std::span<const Vertex> vertices,
                              std::span<const std::string> rows) const {
  const std::size_t n = program_.size;
  // The second factors of each x_j, of each 1 - x_j, and of 1.
  std::vector<std::string> factors(2 * n + 1);
  for (std::size_t s = 0; s < rows.size(); ++s) {
    const std::vector<WideWeight> rounded = rounded_side(s);
    for (std::size_t i = 0; i < factors.size(); ++i) {
      if (rounded[i] > 0) append(factors[i], " {} {}", rounded[i], rows[s]);
    }
  }
  const auto add = [&](std::size_t first, WideWeight multiplier, std::size_t second) {
    if (multiplier > 0)
      append(factors[first], " {} ~{}", multiplier, variable_name(vertices[second]));
  };
  for_each_pair([&](std::size_t i, std::size_t j, const Pair& pair) {
    add(n + j, pair.constant, i);
    add(j, pair.of_j + pair.constant, i);
    add(i, pair.of_i + pair.constant, j);
  });
  std::string text;
  for (std::size_t i = 0; i < factors.size(); ++i) {
    if (factors[i].empty()) continue;
    append(text, "product {}{}{}\n", i / n == 1 ? "~" : "",
           i == 2 * n ? "1" : variable_name(vertices[i % n]), factors[i]);
  }
  append(text, "bound {} 0\n", WideWeight{1} << shift_);
  return text;
}

// Once x_j is fixed, its pairs are linear as they stand, and take the place of their planes.
void UpperPlane::probe(std::vector<WideWeight>& with, std::vector<WideWeight>& without) const {
  without.assign(program_.size, constant_);
  with = without;
  for (std::size_t j = 0; j < program_.size; ++j) with[j] += slopes_[j];
  const auto fix = [&](std::size_t j, std::size_t i, const Pair& pair, WideWeight of_j,
                       WideWeight of_i) {
    const WideWeight slope = slopes_[i] - of_i;
    without[j] += std::max<WideWeight>(slope, 0) - pair.constant;
    with[j] +=
        (pair.is_edge ? std::max<WideWeight>(slope + pair.weight, 0) : 0) - pair.constant - of_j;
  };
  for_each_pair([&](std::size_t i, std::size_t j, const Pair& pair) {
    fix(j, i, pair, pair.of_j, pair.of_i);
    fix(i, j, pair, pair.of_i, pair.of_j);
  });
  for (auto* bounds : {&with, &without}) {
    for (WideWeight& bound : *bounds) bound >>= shift_;
  }
}

}  // namespace mewc
