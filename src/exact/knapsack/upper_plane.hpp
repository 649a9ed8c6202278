#pragma once

#include <span>
#include <string>
#include <vector>

#include "exact/knapsack/knapsack_program.hpp"
#include "graph/wide.hpp"

namespace mewc {

/// A linear function of the candidates that no allowed choice of them exceeds. It is made of
/// multipliers, in integers. The program and the multipliers must outlive it.
class UpperPlane {
 public:
  /// For a proof it rounds more coarsely, which keeps the text short.
  UpperPlane(const KnapsackProgram& program, const KnapsackMultipliers& multipliers,
             bool for_proof);

  /// The most that the candidates add.
  [[nodiscard]] WideWeight bound() const { return highest_ >> shift_; }
  /// The same with each candidate, and without it.
  void probe(std::vector<WideWeight>& with, std::vector<WideWeight>& without) const;

  /// The same for one of them, by its slope alone. That is weaker, but a certificate can say it.
  [[nodiscard]] WideWeight bound_if(std::size_t j, bool is_chosen) const;
  /// The lines of a certificate that give bound(). `rows` has the name of each side.
  [[nodiscard]] std::string proof(std::span<const Vertex> vertices,
                                  std::span<const std::string> rows) const;

 private:
  /// weight * x_i x_j <= constant + of_i * x_i + of_j * x_j.
  struct Pair {
    bool is_edge;
    WideWeight weight;
    WideWeight constant;
    WideWeight of_i;
    WideWeight of_j;
  };
  struct Entry {
    std::size_t row;
    std::int64_t coefficient;
  };

  /// The multipliers of a side, rounded.
  [[nodiscard]] std::vector<WideWeight> rounded_side(std::size_t s) const;
  void add_side(std::size_t s);
  void for_each_pair(const auto& visit) const;

  const KnapsackProgram& program_;
  const KnapsackMultipliers& multipliers_;
  /// All numbers are weights times 2^shift_.
  int shift_ = 0;
  /// A pair's multipliers lose this many low bits, so that they convert through 64.
  int pair_shift_ = 0;
  WideWeight constant_ = 0;
  WideWeight highest_ = 0;
  std::vector<WideWeight> slopes_;
  /// For each candidate and row: what a unit of that row costs in the candidate's own knapsack.
  std::vector<WideWeight> prices_;
  /// For each candidate, the rows that it is in.
  std::vector<Entry> entries_;
  std::vector<std::size_t> entry_starts_;
};

}  // namespace mewc
