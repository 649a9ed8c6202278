// The linear program for cliques whose edges carry no weight:
//
//   maximise the sum of weight(v) x(v),   with 0 <= x(v) <= 1 and, for each row, sum of x <= limit.
//
// Every clique satisfies the rows; most are independent sets with a limit of 1. So for any
// multipliers y >= 0 of the rows, a clique weighs at most
//
//   sum of y(row) limit(row)  +  sum over its vertices of (weight(v) - sum of y over v's rows),
//
// and the positive terms of the last sum, the reduced weights, bound it. The simplex method only
// proposes y. It is rounded, and all the rest is worked out in integers.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "graph/wide.hpp"
#include "mewc/types.hpp"

namespace mewc {

struct RowMultiple;

struct PackingProgram {
  struct Row {
    std::vector<std::uint32_t> columns;
    std::size_t limit = 1;
    /// Whether it was added against one solution, and may go when it is no longer tight.
    bool is_cut = false;
    /// Whether it holds all columns to the room that the size limit leaves a node. It comes first.
    bool is_size = false;
    /// For a certificate: the terms from which a cut on the number of vertices follows.
    std::shared_ptr<const std::vector<RowMultiple>> origin{};
  };

  /// Of each column.
  std::vector<Vertex> vertices;
  std::vector<Weight> weights;
  std::vector<Row> rows;
  /// Whether its bounds are to go into a certificate.
  bool is_certified = false;

  [[nodiscard]] std::size_t entries() const;
  /// The limit of the size row, if there is one. Cuts may hold only for that many vertices or
  /// fewer.
  [[nodiscard]] std::optional<std::size_t> room() const {
    return !rows.empty() && rows.front().is_size ? std::optional(rows.front().limit) : std::nullopt;
  }
};

/// A term of a bound. The row has vertices in place of columns.
struct RowMultiple {
  PackingProgram::Row row;
  WideWeight multiplier;
};

/// For the cliques of a program's open columns.
class PackingBound {
 public:
  /// Any multipliers give a true bound, even negative or infinite ones.
  PackingBound(const PackingProgram& program, std::span<const char> is_open,
               std::span<const double> multipliers);

  [[nodiscard]] WideWeight all() const { return in_weights(total_); }
  /// For those that hold an open column, and those that do not.
  [[nodiscard]] WideWeight with(std::size_t column) const {
    return in_weights(total_ + std::min<WideWeight>(reduced_[column], 0));
  }
  [[nodiscard]] WideWeight without(std::size_t column) const {
    return in_weights(total_ - std::max<WideWeight>(reduced_[column], 0));
  }

  /// Only for a program that is certified.
  [[nodiscard]] const std::vector<RowMultiple>& terms() const { return terms_; }
  /// The lines of a step `multipliers` for a node with these candidates, in increasing order. Each
  /// column's weight has `premium` in it, which is taken off for each vertex that must be added.
  [[nodiscard]] std::string text(std::span<const Vertex> candidates, Weight premium) const;

  static constexpr int kFractionBits = 24;

 private:
  /// Rounds down to a multiple of the weights' greatest common divisor.
  [[nodiscard]] WideWeight in_weights(WideWeight sum) const {
    const WideWeight whole = sum >> kFractionBits;
    return divisor_ == 1 ? whole : divide_down<WideWeight>(whole, divisor_) * divisor_;
  }

  WideWeight total_ = 0;
  std::vector<WideWeight> reduced_;
  Weight divisor_ = 0;
  std::vector<RowMultiple> terms_;
};

}  // namespace mewc
