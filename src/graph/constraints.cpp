#include "graph/constraints.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace mewc {

using CostTerm = LinearConstraint::Term;

Cost LinearConstraint::sum(std::span<const Vertex> vertices) const {
  Cost total = 0;
  for (const Vertex v : vertices) {
    const auto term = std::ranges::lower_bound(terms, v, {}, &Term::vertex);
    if (term != terms.end() && term->vertex == v) total += term->coefficient;
  }
  return total;
}

std::string LinearConstraint::format(Cost units) const {
  constexpr int kMostZeros = 30;
  int power = units == 0 ? 0 : exponent;
  for (; power < 0 && units % 10 == 0; ++power) units /= 10;
  if (std::abs(power) > kMostZeros) return fmt::format("{}e{}", units, power);
  if (power >= 0) return fmt::format("{}", units) + std::string(power, '0');
  std::string digits = fmt::format("{:0{}}", units < 0 ? -units : units, 1 - power);
  return (units < 0 ? "-" : "") + digits.insert(digits.size() + power, ".");
}

std::vector<LinearConstraint> linear_constraints(const Problem& problem) {
  LinearConstraint size{"the size limits", {}, problem.min_size()};
  if (problem.max_size() != kNoSizeLimit) size.most = problem.max_size();
  for (Vertex v = 0; v < problem.vertex_count(); ++v) size.terms.push_back({v});
  std::vector<LinearConstraint> all{std::move(size)};
  all.insert(all.end(), problem.constraints().begin(), problem.constraints().end());
  return all;
}

void tidy_constraint(LinearConstraint& constraint, std::size_t vertex_count) {
  const auto refuse = [&](std::string_view fault) {
    throw InputError(fmt::format(
        "{} {}", constraint.name.empty() ? "a constraint" : constraint.name.c_str(), fault));
  };
  std::vector<CostTerm>& terms = constraint.terms;
  std::erase_if(terms, [](const CostTerm& term) { return term.coefficient == 0; });
  std::ranges::sort(terms, {}, &CostTerm::vertex);
  if (std::ranges::adjacent_find(terms, {}, &CostTerm::vertex) != terms.end())
    refuse("has a vertex twice; give it one term");
  if (!terms.empty() && terms.back().vertex >= vertex_count)
    refuse("has a vertex that the graph lacks; count from 0");
  Cost total = 0;
  for (const CostTerm& term : terms) {
    if (term.coefficient < 0) refuse("has a negative coefficient; give 0 or more");
    if (term.coefficient >= kNoCostLimit - total)
      refuse("has costs that span more than the 36 digits that are added exactly; round them");
    total += term.coefficient;
  }
  constraint.least = std::clamp<Cost>(constraint.least, 0, kNoCostLimit);
  constraint.most = std::clamp<Cost>(constraint.most, -1, kNoCostLimit);
}

LinearConstraint residual_constraint(const LinearConstraint& constraint,
                                     std::span<const Vertex> chosen, std::span<const Vertex> kept) {
  const Cost used = constraint.sum(chosen);
  LinearConstraint rest{constraint.name,
                        {},
                        std::max<Cost>(0, constraint.least - used),
                        constraint.most - (constraint.most == kNoCostLimit ? 0 : used),
                        constraint.exponent,
                        constraint.is_budget,
                        constraint.group};
  // Either list may be far longer than the other, so each skips ahead to the other's next vertex.
  auto term = constraint.terms.begin();
  auto vertex = kept.begin();
  while (term != constraint.terms.end() && vertex != kept.end()) {
    if (term->vertex < *vertex) {
      term = std::ranges::lower_bound(term, constraint.terms.end(), *vertex, {}, &CostTerm::vertex);
    } else if (*vertex < term->vertex) {
      vertex = std::lower_bound(vertex, kept.end(), term->vertex);
    } else {
      rest.terms.push_back({static_cast<Vertex>(vertex++ - kept.begin()), term++->coefficient});
    }
  }
  return rest;
}

}  // namespace mewc
