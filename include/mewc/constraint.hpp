// Linear constraints on the chosen vertices. Budgets, quotas and size limits are all of this form.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "mewc/graph.hpp"

namespace mewc {

inline constexpr std::size_t kNoSizeLimit = std::numeric_limits<std::size_t>::max();

inline constexpr std::uint32_t kNoGroup = std::numeric_limits<std::uint32_t>::max();

/// A whole number of a constraint's units. It is wide enough to add doubles of all usual sizes
/// exactly, as they are printed.
__extension__ using Cost = __int128;

/// The coefficients of one constraint must add up to less.
inline constexpr Cost kNoCostLimit = Cost{1} << 120;

/// The coefficients of a clique's vertices add up to between `least` and `most`, ends included.
struct LinearConstraint {
  struct Term {
    Vertex vertex = 0;
    /// Not negative.
    Cost coefficient = 1;
  };

  /// For messages, such as "the budget".
  std::string name;
  /// A Problem keeps those that are not 0, in the order of their vertices. sum() needs that order.
  std::vector<Term> terms;
  Cost least = 0;
  Cost most = kNoCostLimit;
  /// The unit is 10^exponent.
  int exponent = 0;
  /// Where mewc-check can look the terms up: in the table's costs, or among the members of a group.
  /// A certificate covers no other constraint.
  bool is_budget = false;
  std::optional<std::string> group{};

  [[nodiscard]] Cost sum(std::span<const Vertex> vertices) const;
  [[nodiscard]] bool allows(Cost sum) const { return sum >= least && sum <= most; }
  /// The exact decimal text of so many units, which is also a JSON number.
  [[nodiscard]] std::string format(Cost units) const;
};

/// What a table says of each vertex, beside its weight. A list is empty if it says nothing.
struct VertexColumns {
  /// Places in `group_names`, or kNoGroup.
  std::vector<std::uint32_t> groups;
  std::vector<std::string> group_names;
  /// Decimal numbers. A text is empty where the cost is missing.
  std::vector<std::string> costs;
};

/// How many vertices come from one group.
struct Quota {
  std::string group;
  std::size_t least = 0;
  std::size_t most = kNoSizeLimit;
};

/// The costs add up to at most this decimal number. Nothing is rounded. Throws InputError, which
/// names the vertex, for a cost that is missing or negative.
LinearConstraint budget_constraint(std::string_view budget, const VertexColumns& columns,
                                   const VertexLabels& labels = {});

/// Throws InputError if there is no such group.
LinearConstraint quota_constraint(const Quota& quota, const VertexColumns& columns);

}  // namespace mewc
