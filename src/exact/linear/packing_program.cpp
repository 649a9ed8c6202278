#include "exact/linear/packing_program.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "exact/relaxation/proof_text.hpp"

namespace mewc {
namespace {

/// Declares rows in a step `multipliers`, cut down to the candidates of its node.
class RowWriter {
 public:
  explicit RowWriter(std::span<const Vertex> candidates) : candidates_(candidates) {}

  /// Declares the rows of the terms, and then adds the terms.
  void write(const std::vector<RowMultiple>& terms) {
    std::string line = "product 1";
    for (const auto& [row, multiplier] : terms) append(line, " {} {}", multiplier, declare(row));
    text += line + '\n';
  }

  static constexpr WideWeight kDenominator = WideWeight{1} << PackingBound::kFractionBits;
  std::string text;

 private:
  std::string declare(const PackingProgram::Row& row) {
    if (row.is_size) return std::string(kMostSizeRow);
    if (const auto known = derived_.find(row.origin.get()); known != derived_.end())
      return known->second;
    if (row.origin) write(*row.origin);
    text += row.origin ? fmt::format("derive {} 0 {} 1", kDenominator, row.limit) : "set";
    for (const Vertex v : row.columns) {
      if (std::ranges::binary_search(candidates_, v))
        append(text, " {}{}", row.origin ? "-1 " : "", variable_name(v));
    }
    text += '\n';
    std::string name = fmt::format("r{}", ++count_);
    if (row.origin) derived_[row.origin.get()] = name;
    return name;
  }

  std::span<const Vertex> candidates_;
  std::size_t count_ = 0;
  std::map<const void*, std::string> derived_;
};

}  // namespace

std::size_t PackingProgram::entries() const {
  std::size_t count = 0;
  for (const Row& row : rows) count += row.columns.size();
  return count;
}

PackingBound::PackingBound(const PackingProgram& program, std::span<const char> is_open,
                           std::span<const double> multipliers)
    : reduced_(program.weights.size()) {
  // No multiplier needs to pass the largest weight. With this one, 2^38 entries fit in the sums.
  constexpr double kLargest = 0x1p64;
  for (std::size_t r = 0; r < program.rows.size(); ++r) {
    // NaN fails this test too.
    if (!(multipliers[r] > 0)) continue;
    const auto y = static_cast<WideWeight>(
        std::round(std::ldexp(std::min(multipliers[r], kLargest), kFractionBits)));
    std::size_t open = 0;
    for (const std::uint32_t column : program.rows[r].columns) {
      reduced_[column] -= y;
      open += is_open[column] != 0 ? 1 : 0;
    }
    total_ += y * std::min(open, program.rows[r].limit);
    // A row that cannot bind only adds to the sum, so the checker's bound is no higher without it.
    if (!program.is_certified || y == 0 || open <= program.rows[r].limit) continue;
    terms_.push_back({program.rows[r], y});
    for (std::uint32_t& column : terms_.back().row.columns) column = program.vertices[column];
  }
  for (std::size_t column = 0; column < reduced_.size(); ++column) {
    if (is_open[column] == 0) continue;
    reduced_[column] += program.weights[column] * (WideWeight{1} << kFractionBits);
    total_ += std::max<WideWeight>(reduced_[column], 0);
    if (divisor_ != 1) divisor_ = std::gcd(divisor_, program.weights[column]);
  }
  // The checker knows nothing of the divisor.
  divisor_ = program.is_certified ? 1 : std::max<Weight>(divisor_, 1);
}

std::string PackingBound::text(std::span<const Vertex> candidates, Weight premium) const {
  RowWriter writer(candidates);
  writer.write(terms_);
  append(writer.text, "product 1 {} {}\nbound {} 0\n", premium * RowWriter::kDenominator,
         kLeastSizeRow, RowWriter::kDenominator);
  return std::move(writer.text);
}

}  // namespace mewc
