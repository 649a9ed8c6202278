#pragma once

#include <memory>
#include <span>
#include <vector>

#include "exact/knapsack/knapsack_program.hpp"
#include "exact/knapsack/pair_kernel.hpp"
#include "search/tuning.hpp"

namespace mewc {

/// Solves a KnapsackProgram roughly, by the primal-dual hybrid gradient method.
class PrimalDual {
 public:
  /// An iterate. Any node of the problem can start from it.
  struct Point final : RelaxationStart {
    struct Side {
      /// As ConstraintRow::source, and the side's sign.
      std::size_t source = 0;
      int sign = 1;
      /// How many of the constraint's units a coefficient of 1 stands for.
      double unit = 1;
      /// As in KnapsackMultipliers::sides.
      std::vector<float> multipliers;
    };

    [[nodiscard]] std::size_t bytes() const override { return 4 * products.size() * sizeof(float); }

    std::vector<Vertex> vertices;
    std::size_t stride = 0;
    /// The weight that a multiplier of 1 stands for.
    double unit = 1;
    std::vector<float> values;
    /// As in PairStep.
    std::vector<float> products;
    std::vector<float> own;
    std::vector<float> other;
    std::vector<float> lower;
    std::vector<Side> sides;
  };

  PrimalDual(Simd simd, const Tuning& tuning)
      : step_pairs_(step_pairs_for(simd)), tuning_(tuning) {}

  /// `start` may be null. The program must last until the next load.
  void load(const KnapsackProgram& program, std::span<const Vertex> vertices,
            std::span<const Vertex> clique, const Point* start);
  void step();

  [[nodiscard]] const Point& point() const { return point_; }
  /// They last until the next step.
  [[nodiscard]] KnapsackMultipliers multipliers() const;

 private:
  /// A row, scaled so that its coefficients are about 1.
  struct ScaledRow {
    double mean = 1;
    float total = 0;
    std::vector<float> coefficients;
    std::vector<float> prices;
    std::vector<float> loads;
  };

  void scale_rows();
  void start_cold();
  void start_from(const Point& start, std::span<const Vertex> clique);
  void choose_steps();
  void step_values();
  void step_sides();

  StepPairs step_pairs_;
  const Tuning& tuning_;
  const KnapsackProgram* program_ = nullptr;
  Point point_;
  std::vector<float> gains_;
  std::vector<float> weights_;
  std::vector<ScaledRow> rows_;
  std::vector<PairRow> pair_rows_;
  /// For each candidate.
  std::vector<float> slopes_;
  std::vector<float> ahead_;
  std::vector<float> value_steps_;
  std::vector<float> inverse_steps_;
  std::vector<float> scratch_;
};

}  // namespace mewc
