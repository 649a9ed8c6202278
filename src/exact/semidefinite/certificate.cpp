// No sum overflows. A row of L has a squared length under 2^61, so by Cauchy and Schwarz every
// product of two rows, and every part of one, fits in 64 bits. With at most 2^12 variables and 2^24
// cuts, and multipliers under 2^61 shifted by at most 20 bits, the multipliers add up to under
// 2^120. So do the values, which are shifted to under 2^95 each.
#include "exact/semidefinite/certificate.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdlib>

#include "exact/relaxation/proof_text.hpp"
#include "exact/relaxation/row_proofs.hpp"
#include "exact/semidefinite/row_cuts.hpp"
#include "system/assert.hpp"

namespace mewc {
namespace {

constexpr int kRowBits = 29;
constexpr int kMostMultiplierShift = 20;
constexpr int kValueBits = 95;

/// Zero for what is out of range or not a number.
std::int64_t round_within(double number, double limit) {
  return std::abs(number) < limit ? static_cast<std::int64_t>(number + std::copysign(0.5, number))
                                  : 0;
}

}  // namespace

void Certificate::choose_unit(const Multipliers& multipliers) {
  double longest = 0;
  for (std::size_t i = 0; i < program_->order(); ++i) {
    double squares = 0;
    for (std::size_t j = 0; j <= i; ++j)
      squares += multipliers.factor[i][j] * multipliers.factor[i][j];
    if (std::isfinite(squares)) longest = std::max(longest, squares);
  }
  std::uint64_t heaviest = 1;
  for (std::size_t i = 0; i < program_->variables(); ++i) {
    for (std::size_t j = 0; j <= i; ++j) heaviest |= std::abs(program_->values[i][j]);
  }
  // The other multipliers are about as large as the values.
  longest = std::max(longest, static_cast<double>(heaviest));
  const int most_value_shift = kValueBits - static_cast<int>(std::bit_width(heaviest));
  exponent_ = std::clamp(std::ilogb(std::sqrt(longest)) + 1 - kRowBits, -most_value_shift / 2,
                         kMostMultiplierShift / 2);
  value_shift_ = std::max(0, -2 * exponent_);
  multiplier_shift_ = std::max(0, 2 * exponent_);
}

void Certificate::round_row(std::span<const double> row, std::int32_t* rounded) const {
  const double scale = std::ldexp(1.0, -exponent_);
  WideWeight squares = 0;
  for (std::size_t k = 0; k < row.size(); ++k) {
    const std::int64_t entry = round_within(row[k] * scale, 0x1p30);
    rounded[k] = static_cast<std::int32_t>(entry);
    squares += entry * entry;
  }
  if (squares >= WideWeight{1} << 61) std::fill_n(rounded, row.size(), 0);
}

std::int64_t Certificate::round_multiplier(double multiplier) const {
  return round_within(std::ldexp(multiplier, -2 * exponent_), 0x1p61);
}

Stages Certificate::assign(const QuadraticProgram& program, const Multipliers& multipliers,
                           const Tiles& tiles) {
  program_ = &program;
  const std::size_t order = program.order();
  MEWC_ASSERT(order <= 1 << 12 && multipliers.cuts.size() <= 1 << 24);
  MEWC_ASSERT(multipliers.equation.size() == program.equation.size());
  choose_unit(multipliers);

  factor_.assign(order);
  for (std::size_t i = 0; i < order; ++i) round_row({multipliers.factor[i], i + 1}, factor_[i]);
  const std::uint64_t effort = order * order / 100;
  co_yield effort;
  coefficients_.assign(order);
  co_yield multiply_factor(tiles);
  add_up(multipliers);
}

Stages Certificate::multiply_factor(const Tiles& tiles) {
  const auto visit = [this](Tiles::Band rows, Tiles::Band columns) {
    for (std::size_t i = rows.first; i < rows.end(); ++i) {
      for (std::size_t j = columns.first; j < std::min(columns.end(), i + 1); ++j) {
        if (j < i && i < program_->variables() && program_->compatible[i][j] == 0) continue;
        coefficients_[i][j] = WideWeight{dot_(factor_[i], factor_[j], j + 1)} * (j < i ? 2 : 1);
      }
    }
  };
  constexpr double kFlopsForAProduct = 1;
  return tiles.for_each_tile(program_->order(),
                             kFlopsForAProduct * static_cast<double>(program_->order()), visit);
}

void Certificate::add_up(const Multipliers& multipliers) {
  const QuadraticProgram& program = *program_;
  const std::size_t order = program.order();
  const std::size_t one = order - 1;
  WideWeight* const entries = coefficients_.data();
  of_equation_.clear();
  cuts_.clear();
  for (std::size_t i = 0; i < program.equation.size(); ++i) {
    const WideWeight multiplier = round_multiplier(multipliers.equation[i]);
    of_equation_.push_back(multiplier * (WideWeight{1} << multiplier_shift_));
    for (std::size_t j = 0; j < order; ++j) {
      entries[coefficients_.index(i, j)] += multiplier * program.equation[j];
    }
  }
  for (std::size_t c = 0; c < multipliers.cuts.size(); ++c) {
    const Cut& cut = multipliers.cuts[c];
    MEWC_ASSERT(std::max({cut.i, cut.j, cut.k}) < one && cut.i != cut.j && cut.i != cut.k);
    MEWC_ASSERT(cut.kind <= Cut::kProductAbove || cut.j != cut.k);
    const WideWeight multiplier =
        std::max<std::int64_t>(0, round_multiplier(multipliers.of_cuts[c]));
    if (multiplier > 0) cuts_.emplace_back(cut, multiplier << multiplier_shift_);
    coefficients_[one][one] += multiplier * cut.constant();
    for (const auto [a, b, coefficient] : cut.terms()) {
      entries[coefficients_.index(a, a == b ? one : b)] += multiplier * coefficient;
    }
  }

  add_row_cuts(multipliers);

  total_ = coefficients_[one][one] << multiplier_shift_;
  reduced_costs_.assign(one, 0);
  for (std::size_t i = 0; i < one; ++i) {
    const auto coefficient = [&](std::size_t j) {
      return (coefficients_[i][j] << multiplier_shift_) +
             (WideWeight{program.values[i][j]} << value_shift_);
    };
    for (std::size_t j = 0; j < i; ++j) {
      if (program.compatible[i][j] != 0) total_ += std::max<WideWeight>(0, coefficient(j));
    }
    // The square of a candidate's variable is that variable. The slack's is no larger.
    const WideWeight square =
        i < program.binaries() ? coefficient(i) : std::max<WideWeight>(0, coefficient(i));
    const WideWeight linear = square + (coefficients_[one][i] << multiplier_shift_);
    total_ += std::max<WideWeight>(0, linear);
    reduced_costs_[i] = std::min<WideWeight>(0, linear);
  }
}

// A multiplier times a coefficient stays under 2^59. So each of the at most 2^24 cuts adds under
// 2^72 before the shift, which is within what the other multipliers may add.
void Certificate::add_row_cuts(const Multipliers& multipliers) {
  const QuadraticProgram& program = *program_;
  const std::size_t one = program.variables();
  const std::size_t each = program.binaries() + 1;
  MEWC_ASSERT(multipliers.of_rows.size() == row_cut_count(program) &&
              row_cut_count(program) <= 1 << 24);
  of_rows_.clear();
  for (const RowSide& side : program.sides) {
    const std::int64_t most =
        (std::int64_t{1} << 59) / std::ranges::max(program.rows[side.row].coefficients);
    for (std::size_t j = 0; j < each; ++j) {
      const std::size_t cut = of_rows_.size();
      const WideWeight multiplier =
          std::clamp<std::int64_t>(round_multiplier(multipliers.of_rows[cut]), 0, most);
      of_rows_.push_back(multiplier << multiplier_shift_);
      if (multiplier == 0) continue;
      const auto add = [&](std::size_t a, std::size_t b, std::int64_t coefficient) {
        coefficients_.data()[coefficients_.index(a, a == b ? one : b)] += multiplier * coefficient;
      };
      coefficients_[one][one] += multiplier * for_each_row_term(program, cut, add);
    }
  }
}

WideWeight Certificate::bound_if(std::size_t candidate, bool is_chosen,
                                 std::span<const double> witness) const {
  const std::size_t order = program_->order();
  MEWC_ASSERT(candidate < program_->binaries() && witness.size() == order);
  std::vector<std::int32_t> u(order);
  round_row(witness, u.data());
  WideWeight least_square = -dot_(u.data(), u.data(), order);
  for (std::size_t i = 0; i < order; ++i) {
    const WideWeight slope = 2 * WideWeight{dot_(factor_[i], u.data(), i + 1)};
    const bool is_one = i + 1 == order || (i == candidate ? is_chosen : slope < 0);
    if (is_one) least_square += slope;
  }
  const WideWeight loss = std::max<WideWeight>(0, least_square) << multiplier_shift_;
  return to_value(total_ - loss + (is_chosen ? reduced_costs_[candidate] : 0));
}

std::string Certificate::name_of(std::size_t variable) const {
  if (variable < program_->binaries()) return variable_name(program_->vertices[variable]);
  return variable < program_->variables() ? "s1" : "1";
}

// The rows r1 and r2 say that from `least` to `most` candidates are chosen. Without a slack they
// are the equation and its opposite. With one, those are the two rows that come with it.
void Certificate::derive_equation(std::string& text) const {
  const QuadraticProgram& program = *program_;
  const auto derive = [&](int sign, std::size_t limit) {
    append(text, "derive 1 0 {} 1", -sign * static_cast<std::int64_t>(limit));
    for (const Vertex v : program.vertices) append(text, " {} {}", sign, variable_name(v));
    text += '\n';
  };
  if (program.least > 0) append(text, "product 1 1 {}\n", kLeastSizeRow);
  derive(1, program.least);
  if (program.most < program.binaries()) append(text, "product 1 1 {}\n", kMostSizeRow);
  derive(-1, program.most);
  const bool from_most = program.has_slack && program.equation[program.binaries()] > 0;
  if (program.has_slack) text += from_most ? "slack r2 r1\n" : "slack r1 r2\n";
}

void Certificate::write_equation(std::string& text) const {
  const QuadraticProgram& program = *program_;
  const bool from_most = program.has_slack && program.equation[program.binaries()] > 0;
  const auto [equation, opposite] = !program.has_slack ? std::pair(1, 2)
                                    : from_most        ? std::pair(3, 4)
                                                       : std::pair(4, 3);
  for (const int sign : {1, -1}) {
    append(text, "product r{}", sign > 0 ? equation : opposite);
    for (std::size_t i = 0; i < of_equation_.size(); ++i) {
      if (sign * of_equation_[i] > 0) append(text, " {} {}", sign * of_equation_[i], name_of(i));
    }
    text += '\n';
  }
}

std::string Certificate::text(const Problem& problem, std::span<const Vertex> clique) const {
  MEWC_ASSERT(!program_->equal_weights);
  std::string text;
  if (!of_equation_.empty()) derive_equation(text);
  const RowProofs rows(problem, clique, program_->vertices, program_->rows,
                       of_equation_.empty()  ? 0
                       : program_->has_slack ? 4
                                             : 2);
  text += rows.text;
  if (!of_equation_.empty()) write_equation(text);
  const std::size_t n = program_->binaries();
  for (std::size_t cut = 0; cut < of_rows_.size(); ++cut) {
    if (of_rows_[cut] == 0) continue;
    const std::size_t j = cut % (n + 1);
    append(text, "product {} {} {}\n", j < n ? name_of(j) : "1", of_rows_[cut],
           rows.names[cut / (n + 1)]);
  }
  for (const auto& [cut, multiplier] : cuts_) {
    const char* const sign = cut.kind == Cut::kProductAbove || cut.kind == Cut::kApex ? "~" : "";
    if (cut.kind <= Cut::kProductAbove) {
      append(text, "product {}{} {} ~{}\n", sign, name_of(cut.i), multiplier, name_of(cut.j));
    } else {
      append(text, "triangle {} {}{} {} {}\n", multiplier, sign, name_of(cut.i), name_of(cut.j),
             name_of(cut.k));
    }
  }
  for (std::size_t i = 0; i < program_->order(); ++i)
    append(text, "square {} {}\n", name_of(i), fmt::join(factor_[i], factor_[i] + i + 1, " "));
  append(text, "bound {} {}\n", WideWeight{1} << value_shift_, WideWeight{1} << multiplier_shift_);
  return text;
}

std::string Certificate::text_of(std::span<const double> witness) const {
  std::vector<std::int32_t> u(witness.size());
  round_row(witness, u.data());
  return fmt::format(" {}", fmt::join(u, " "));
}

}  // namespace mewc
