// From the costs and groups that users write to linear constraints.
#include <fmt/format.h>

#include <algorithm>

#include "graph/constraints.hpp"
#include "graph/weights/decimal.hpp"
#include "io/quoting.hpp"
#include "system/option_mention.hpp"

namespace mewc {
namespace {

/// Rounded down, and at most kNoCostLimit.
Cost cost_in_units(const Decimal& number, int unit) {
  Cost units = number.digits;
  for (int left = number.exponent; left > unit && units != 0 && units < kNoCostLimit; --left)
    units *= 10;
  for (int left = number.exponent; left < unit && units != 0; ++left) units /= 10;
  return std::min(units, kNoCostLimit);
}

/// `subject` starts the message.
Decimal parse_cost(std::string_view text, const auto& subject) {
  const std::optional<Decimal> cost = parse_decimal(text);
  const char* fault = nullptr;
  if (text.empty()) {
    fault = "is missing; give one, or 0 for what is free";
  } else if (!cost || std::abs(cost->exponent) > Decimal::kLargestExponent) {
    fault = "is no number; give a finite one";
  } else if (cost->digits < 0) {
    fault = "is negative; give 0 or more";
  } else if (cost->truncated) {
    fault = "has more digits than the 18 that are added exactly; round it";
  } else {
    return *cost;
  }
  throw InputError(fmt::format("{} {}", subject(), fault));
}

}  // namespace

LinearConstraint budget_constraint(std::string_view budget, const VertexColumns& columns,
                                   const VertexLabels& labels) {
  const Decimal limit = parse_cost(budget, [] { return "the budget"; });
  std::vector<Decimal> costs;
  LinearConstraint constraint{"the budget", {}};
  constraint.is_budget = true;
  constraint.exponent = limit.exponent;
  for (Vertex v = 0; v < columns.costs.size(); ++v) {
    costs.push_back(parse_cost(columns.costs[v],
                               [&] { return "the cost of vertex " + excerpt(labels.text(v)); }));
    if (costs.back().digits != 0)
      constraint.exponent = std::min(constraint.exponent, costs.back().exponent);
  }
  for (Vertex v = 0; v < costs.size(); ++v)
    constraint.terms.push_back({v, cost_in_units(costs[v], constraint.exponent)});
  constraint.most = cost_in_units(limit, constraint.exponent);
  tidy_constraint(constraint, costs.size());
  return constraint;
}

LinearConstraint quota_constraint(const Quota& quota, const VertexColumns& columns) {
  const std::vector<std::string>& names = columns.group_names;
  const auto found = std::ranges::find(names, quota.group);
  if (found == names.end()) {
    constexpr std::size_t kMostListed = 12;
    std::string known;
    for (const std::string& name : std::span(names).first(std::min(names.size(), kMostListed)))
      known += (known.empty() ? "" : ", ") + excerpt(name);
    throw InputError(fmt::format(MEWC_OPTION("quota") ": no vertex is of the group {}; {}{}{}",
                                 excerpt(quota.group),
                                 names.empty() ? "give the vertices groups" : "choose among ",
                                 known, names.size() > kMostListed ? " and more" : ""));
  }
  LinearConstraint constraint{fmt::format("the quota of {}", excerpt(quota.group)), {}};
  constraint.group = quota.group;
  constraint.least = quota.least;
  if (quota.most != kNoSizeLimit) constraint.most = quota.most;
  for (Vertex v = 0; v < columns.groups.size(); ++v) {
    if (columns.groups[v] == found - names.begin()) constraint.terms.push_back({v});
  }
  return constraint;
}

}  // namespace mewc
