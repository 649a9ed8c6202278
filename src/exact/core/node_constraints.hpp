// What a problem's size limits and constraints ask of the candidates of one subtree.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "mewc/problem.hpp"

namespace mewc {

/// How many more vertices a clique can take.
struct SizeRange {
  std::size_t least = 0;
  std::size_t most = 0;
};

/// A constraint with small numbers, for a relaxation. It allows all that the exact one does.
struct ConstraintRow {
  /// Its place in Problem::constraints(), or their number for the size limits.
  std::size_t source = 0;
  /// How many of the constraint's units one of its own stands for.
  Cost unit = 1;
  /// One for each vertex that it was asked for, below 2^24.
  std::vector<std::int64_t> coefficients;
  /// Nothing where every choice keeps to it.
  std::optional<std::int64_t> least;
  std::optional<std::int64_t> most;
};

/// One limit of a row: sign * (limit - row.x) is not negative.
struct RowSide {
  std::size_t row = 0;
  int sign = 1;
  std::int64_t limit = 0;
};

std::vector<RowSide> sides_of(std::span<const ConstraintRow> rows);

/// No more than `most` candidates fit the constraint `source`, since the next costs too much.
struct SizeCut {
  std::size_t most = 0;
  std::size_t source = 0;
  Cost next_cost = 0;
};

/// Of a clique that exceeds no constraint. Nothing if all the candidates fit together.
std::optional<SizeCut> tightest_size_cut(const Problem& problem, std::span<const Vertex> clique,
                                         std::span<const Vertex> candidates);

class NodeConstraints {
 public:
  enum class Mark : std::uint8_t { kOut, kOpen, kChosen };

  /// From here on, a candidate is known by its place in `candidates`, and all are open.
  void load(const Problem& problem, std::span<const Vertex> clique,
            std::span<const Vertex> candidates);

  /// Puts out the open candidates that no longer fit. Returns how many of the others an allowed
  /// clique can add to the chosen ones, or nothing if there is no such clique.
  std::optional<SizeRange> propagate();

  /// All candidates, with those of one quota side by side.
  [[nodiscard]] std::vector<Vertex> grouped_places() const;
  /// For all candidates, in this order, once propagate() has found room. Rows that every
  /// choice keeps to are left out, and so are the size limits unless they are given.
  [[nodiscard]] std::vector<ConstraintRow> rows(std::span<const Vertex> places,
                                                std::optional<SizeRange> sizes) const;

  std::vector<Mark> marks;

 private:
  struct Residual {
    /// Its terms go by rising coefficient.
    LinearConstraint constraint;
    /// The constraints of one family share no candidate, so what they ask adds up.
    std::size_t family = 0;
    Cost used = 0;
  };

  std::vector<Residual> residuals_;
  SizeRange sizes_;
  /// For each family: how many open candidates it must have, and how many it cannot take.
  std::vector<std::size_t> needed_;
  std::vector<std::size_t> excess_;
};

}  // namespace mewc
