// A limit that is not the problem's own is one of Chvátal and Gomory's cuts: an exact row, divided
// by some D and rounded. A line `derive D` checks that. For a row with smaller coefficients, D is
// its unit. For the number k of candidates that fit, it is the cost of the cheapest one after those
// k.
#include "exact/relaxation/row_proofs.hpp"

#include <utility>

#include "exact/relaxation/proof_text.hpp"
#include "system/assert.hpp"

namespace mewc {

RowProofs::RowProofs(const Problem& problem, std::span<const Vertex> clique,
                     std::span<const Vertex> candidates, std::span<const ConstraintRow> rows,
                     std::size_t derived) {
  const auto constraints = problem.constraints();
  for (const auto& [r, sign, limit] : sides_of(rows)) {
    const ConstraintRow& row = rows[r];
    std::size_t source = row.source;
    Cost divisor = row.unit;
    const bool is_size = source == constraints.size();
    if (is_size && (sign < 0 || clique.size() + limit == problem.max_size())) {
      names.emplace_back(sign < 0 ? kLeastSizeRow : kMostSizeRow);
      continue;
    }
    if (is_size) {
      const auto cut = tightest_size_cut(problem, clique, candidates).value();
      MEWC_ASSERT(std::cmp_equal(cut.most, limit));
      source = cut.source;
      divisor = cut.next_cost;
    }
    names.push_back(constraint_row(source, /*is_most=*/sign > 0));
    if (!is_size && divisor == 1) continue;
    append(text, "product 1 1 {}\nderive {} 0 {} 1", names.back(), divisor, sign * limit);
    for (std::size_t j = 0; j < candidates.size(); ++j)
      append(text, " {} {}", -sign * row.coefficients[j], variable_name(candidates[j]));
    text += '\n';
    names.back() = fmt::format("r{}", ++derived);
  }
}

}  // namespace mewc
