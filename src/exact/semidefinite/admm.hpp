// Solves the relaxation approximately, in single precision. The relaxation replaces the products of
// (x, 1) with itself by any matrix that lies in two convex sets:
//
// - the positive semidefinite matrices that map the size equation to zero;
// - the polyhedron where no entry is negative, incompatible pairs have 0, the corner is 1, each
//   diagonal entry equals that of the last row, and some triangle cuts hold, as do those of
//   row_cuts.hpp.
//
// The alternating direction method of multipliers projects on the two in turn (Oliveira, Wolkowicz
// and Xu). The cuts are met by one sweep of Hildreth's method in each step, whose multipliers carry
// over. Nothing here needs to be right for the bound to be true; see certificate.hpp.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "exact/relaxation/relaxation.hpp"
#include "exact/semidefinite/psd_projection.hpp"
#include "exact/semidefinite/quadratic_program.hpp"
#include "exact/semidefinite/row_cuts.hpp"
#include "exact/semidefinite/triangle_cuts.hpp"

namespace mewc {

/// A nearly optimal pair of solutions, with the program's variables and in its units.
struct AdmmPoint final : RelaxationStart {
  [[nodiscard]] std::size_t bytes() const override { return primal.bytes() + dual.bytes(); }
  void write(WireWriter& wire) const override;
  void read(WireReader& wire);

  std::vector<Vertex> clique;
  std::vector<Vertex> vertices;
  std::size_t order = 0;
  /// The relaxed products of (x, 1).
  Matrix<float> primal;
  /// What the certificate's L Lᵀ should be, if it were semidefinite.
  Matrix<float> dual;
  std::vector<Cut> cuts;
  std::vector<double> cut_multipliers;
  float penalty = 0;

  /// Which limit of which constraint each side is, and its row's unit.
  struct Side {
    std::size_t source = 0;
    int sign = 1;
    double unit = 1;
  };
  std::vector<Side> sides;
  /// One for each of row_cut_count().
  std::vector<double> row_multipliers;
};

class Admm {
 public:
  Admm(const OpenBlas& blas, const Tiles& tiles, const Tuning& tuning)
      : blas_(blas), tuning_(tuning), projection_(blas, tiles, tuning) {}

  /// The program must last until the next call. `start` may be null.
  Stages load(const QuadraticProgram& program, std::span<const Vertex> clique,
              const AdmmPoint* start);

  /// If asked to, it leaves its solutions in point().
  Stages step(bool keeps_point);
  [[nodiscard]] const AdmmPoint& point() const { return point_; }
  /// The objective of the primal solution, which is not quite feasible.
  [[nodiscard]] double primal_value() const { return primal_value_; }
  /// By how much each variable is multiplied inside. The last is for the constant.
  [[nodiscard]] const std::vector<float>& scales() const { return scales_; }

  // These follow a step that kept its point.

  /// Drops the cuts that do not bind, and adds violated ones. Returns the effort.
  std::uint64_t update_cuts();
  /// Makes the primal and the dual solution count alike.
  void balance_penalty();
  /// Whether the point's size is far from the one that the scales were chosen for.
  [[nodiscard]] bool is_badly_scaled() const;
  /// Starts anew from the point.
  Stages rescale();

 private:
  /// A cut as places in `target_`, in whose diagonal the variables themselves stand.
  struct CutRow {
    std::array<std::uint32_t, Cut::kTerms> places;
    std::array<float, Cut::kTerms> coefficients;
    /// How far each place moves for a unit of the multiplier.
    std::array<float, Cut::kTerms> moves;
    float constant;
    float inverse_norm;
    /// Divided by the penalty.
    float multiplier;
  };

  /// The same for a cut of a constraint, which has any number of terms.
  struct LongCut {
    struct Term {
      std::uint32_t place;
      float coefficient;
      float move;
    };
    /// As row_cuts.hpp counts them.
    std::size_t number;
    std::vector<Term> terms{};
    float constant = 0;
    float inverse_norm = 0;
    float multiplier = 0;
  };

  [[nodiscard]] float constant_scale(double size) const;
  void choose_scales(double size);
  void start_cold();
  void guess_dual(double size, double per_vertex, double mean_edge, double density);
  void start_from(const AdmmPoint& start);
  void add_cut(const Cut& cut, double multiplier);
  void add_row_cuts();
  void start_row_cuts(const AdmmPoint& start, std::span<const std::size_t> old,
                      std::span<const std::size_t> ones);
  void project_on_face();
  void project_on_polyhedron();
  void sweep_cuts();
  void keep_point();

  const OpenBlas& blas_;
  const Tuning& tuning_;
  const QuadraticProgram* program_ = nullptr;
  std::size_t order_ = 0;
  PsdProjection projection_;

  std::vector<float> scales_;
  /// The size equation in scaled variables, of length 1; or empty.
  std::vector<float> normal_;
  Matrix<float> objective_;
  /// 1 for a pair that may be positive, else 0.
  Matrix<float> allowed_;
  float penalty_ = 1;

  /// The primal solution less the dual over the penalty: all that a step needs.
  Matrix<float> state_;
  Matrix<float> on_face_;
  /// The two projections. `target_` holds the point to be projected first.
  Matrix<float> semidefinite_;
  Matrix<float> target_;

  std::vector<Cut> cuts_;
  std::vector<CutRow> rows_;
  std::vector<LongCut> row_cuts_;
  AdmmPoint point_;
  double primal_value_ = 0;
  /// The dual over the primal solution, in norm and in the move since the last point.
  double norm_ratio_ = 0;
  double move_ratio_ = 0;
  bool has_point_ = false;
};

}  // namespace mewc
