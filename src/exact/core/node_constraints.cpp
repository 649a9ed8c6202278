// No coefficient is negative. So a constraint takes at most as many of its vertices as the cheapest
// that fit, and needs at least as many as the dearest that reach its least sum.
#include "exact/core/node_constraints.hpp"

#include <algorithm>
#include <numeric>

#include "graph/constraints.hpp"
#include "system/assert.hpp"

namespace mewc {
namespace {

/// Divides by a unit and rounds the coefficients down. The upper limit then holds as it stands, and
/// the lower one once it is lowered by all that was cut off.
ConstraintRow relaxed_row(std::size_t source, std::span<const Cost> coefficients, Cost least,
                          Cost most) {
  constexpr int kRowBits = 24;
  const Cost largest = coefficients.empty() ? 0 : std::ranges::max(coefficients);
  const Cost unit = 1 + (largest >> kRowBits);
  ConstraintRow row{source, unit, {}, {}, {}};
  Cost total = 0;
  for (const Cost coefficient : coefficients) {
    total += row.coefficients.emplace_back(static_cast<std::int64_t>(coefficient / unit));
    least -= coefficient % unit;
  }
  if (least > 0) row.least = static_cast<std::int64_t>((least + unit - 1) / unit);
  if (most / unit < total) row.most = static_cast<std::int64_t>(most / unit);
  MEWC_ASSERT(most >= 0 && row.least.value_or(0) <= total);
  return row;
}

}  // namespace

std::vector<RowSide> sides_of(std::span<const ConstraintRow> rows) {
  std::vector<RowSide> sides;
  for (std::size_t r = 0; r < rows.size(); ++r) {
    if (const auto most = rows[r].most) sides.push_back({r, 1, *most});
    if (const auto least = rows[r].least) sides.push_back({r, -1, *least});
  }
  return sides;
}

std::optional<SizeCut> tightest_size_cut(const Problem& problem, std::span<const Vertex> clique,
                                         std::span<const Vertex> candidates) {
  std::optional<SizeCut> cut;
  for (std::size_t source = 0; source < problem.constraints().size(); ++source) {
    const LinearConstraint& constraint = problem.constraints()[source];
    std::vector<Cost> costs;
    for (const Vertex& v : candidates) costs.push_back(constraint.sum({&v, 1}));
    std::ranges::sort(costs);
    Cost room = constraint.most - constraint.sum(clique);
    std::size_t most = 0;
    while (most < costs.size() && costs[most] <= room) room -= costs[most++];
    if (most < (cut ? cut->most : costs.size())) cut = {most, source, costs[most]};
  }
  return cut;
}

void NodeConstraints::load(const Problem& problem, std::span<const Vertex> clique,
                           std::span<const Vertex> candidates) {
  marks.assign(candidates.size(), Mark::kOpen);
  sizes_ = {problem.min_size() - std::min(problem.min_size(), clique.size()),
            problem.max_size() - std::min(problem.max_size(), clique.size())};
  std::vector<Vertex> places(candidates.size());
  std::iota(places.begin(), places.end(), 0);
  std::ranges::sort(places, {}, [&](Vertex place) { return candidates[place]; });
  std::vector<Vertex> sorted;
  sorted.reserve(places.size());
  for (const Vertex place : places) sorted.push_back(candidates[place]);

  residuals_.clear();
  std::vector<std::vector<bool>> families;
  for (const LinearConstraint& whole : problem.constraints()) {
    Residual& residual =
        residuals_.emplace_back(Residual{residual_constraint(whole, clique, sorted)});
    auto& terms = residual.constraint.terms;
    for (auto& term : terms) term.vertex = places[term.vertex];
    std::ranges::sort(terms, {}, &LinearConstraint::Term::coefficient);
    const auto is_apart = [&](const std::vector<bool>& taken) {
      return std::ranges::none_of(terms, [&](const auto& term) { return taken[term.vertex]; });
    };
    residual.family = std::ranges::find_if(families, is_apart) - families.begin();
    if (residual.family == families.size()) families.emplace_back(candidates.size());
    for (const auto& term : terms) families[residual.family][term.vertex] = true;
  }
  needed_.resize(families.size());
  excess_.resize(families.size());
}

std::optional<SizeRange> NodeConstraints::propagate() {
  for (auto& [constraint, family, used] : residuals_) {
    used = 0;
    for (const auto& [place, coefficient] : constraint.terms)
      used += marks[place] == Mark::kChosen ? coefficient : 0;
    if (used > constraint.most) return std::nullopt;
    for (auto term = constraint.terms.rbegin(); term != constraint.terms.rend(); ++term) {
      const auto [place, coefficient] = *term;
      if (used + coefficient <= constraint.most) break;
      if (marks[place] == Mark::kOpen) marks[place] = Mark::kOut;
    }
  }

  std::ranges::fill(needed_, 0);
  std::ranges::fill(excess_, 0);
  for (const auto& [constraint, family, used] : residuals_) {
    std::size_t fitting = 0;
    Cost sum = used;
    for (const auto& [place, coefficient] : constraint.terms) {
      if (marks[place] != Mark::kOpen) continue;
      sum += coefficient;
      ++(sum <= constraint.most ? fitting : excess_[family]);
    }
    std::size_t needed = 0;
    sum = used;
    for (auto term = constraint.terms.rbegin(); term != constraint.terms.rend(); ++term) {
      const auto [place, coefficient] = *term;
      if (sum >= constraint.least) break;
      if (marks[place] != Mark::kOpen) continue;
      sum += coefficient;
      ++needed;
    }
    if (sum < constraint.least || needed > fitting) return std::nullopt;
    needed_[family] += needed;
  }

  const auto chosen = static_cast<std::size_t>(std::ranges::count(marks, Mark::kChosen));
  const auto open = static_cast<std::size_t>(std::ranges::count(marks, Mark::kOpen));
  if (chosen > sizes_.most) return std::nullopt;
  SizeRange sizes{sizes_.least - std::min(sizes_.least, chosen),
                  std::min(sizes_.most - chosen, open)};
  for (const std::size_t needed : needed_) sizes.least = std::max(sizes.least, needed);
  for (const std::size_t excess : excess_) sizes.most = std::min(sizes.most, open - excess);
  return sizes.least <= sizes.most ? std::optional(sizes) : std::nullopt;
}

std::vector<Vertex> NodeConstraints::grouped_places() const {
  // Each candidate goes with the shortest constraint that it is in.
  std::vector<std::pair<std::size_t, std::size_t>> keys(marks.size(), {marks.size(), 0});
  for (std::size_t i = 0; i < residuals_.size(); ++i) {
    const auto& terms = residuals_[i].constraint.terms;
    for (const auto& term : terms)
      keys[term.vertex] = std::min(keys[term.vertex], {terms.size(), i});
  }
  std::vector<Vertex> places(marks.size());
  std::iota(places.begin(), places.end(), 0);
  std::ranges::stable_sort(places, {}, [&](Vertex place) { return keys[place]; });
  return places;
}

std::vector<ConstraintRow> NodeConstraints::rows(std::span<const Vertex> places,
                                                 std::optional<SizeRange> sizes) const {
  std::vector<ConstraintRow> rows;
  std::vector<Cost> by_place;
  std::vector<Cost> coefficients(places.size());
  for (std::size_t i = 0; i < residuals_.size(); ++i) {
    const LinearConstraint& constraint = residuals_[i].constraint;
    by_place.assign(marks.size(), 0);
    for (const auto& [place, coefficient] : constraint.terms) by_place[place] = coefficient;
    std::ranges::transform(places, coefficients.begin(), [&](Vertex v) { return by_place[v]; });
    rows.push_back(relaxed_row(i, coefficients, constraint.least, constraint.most));
  }
  std::ranges::fill(coefficients, 1);
  if (sizes)
    rows.push_back(relaxed_row(residuals_.size(), coefficients, sizes->least, sizes->most));
  std::erase_if(rows, [](const ConstraintRow& row) { return !row.least && !row.most; });
  return rows;
}

}  // namespace mewc
