// The nearest positive semidefinite matrix: the part that belongs to the positive eigenvalues. That
// takes an eigendecomposition, which is nearly all of an ADMM step's time. But from step to step
// the matrix changes little, and often has few positive eigenvalues. Then it is enough to improve
// the last step's eigenvectors by subspace iteration, and to decompose in full only now and then.
// A matrix that is too large to decompose between two stops goes through polynomial_filter.hpp.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "exact/semidefinite/polynomial_filter.hpp"

namespace mewc {

class PsdProjection {
 public:
  PsdProjection(const OpenBlas& blas, const Tiles& tiles, const Tuning& tuning)
      : blas_(blas), tiles_(tiles), tuning_(tuning), filter_(blas, tiles) {}

  /// For matrices of a new order.
  void reset(std::size_t order);

  Stages project(const Matrix<float>& matrix, Matrix<float>& projected);

 private:
  /// An eigendecomposition in three stages.
  struct Decomposition {
    void resize(std::size_t order);
    bool reduce(const OpenBlas& blas);
    bool solve(const OpenBlas& blas);
    /// For the eigenvectors from `first` on.
    bool transform_back(const OpenBlas& blas, std::size_t first);

    int order = 0;
    Matrix<float> matrix;
    /// Rising, and a row of `vectors` for each.
    std::vector<float> values;
    Matrix<float> vectors;
    std::vector<float> beside;
    std::vector<float> reflectors;
    std::vector<float> work;
    std::vector<int> whole_work;
  };

  Stages decompose(const Matrix<float>& matrix);
  bool iterate_subspace(const Matrix<float>& matrix);
  void judge_run(const Matrix<float>& exact);
  void multiply_out(Matrix<float>& projected);
  void count_flops(double flops) { flops_ += flops; }
  std::uint64_t take_effort();

  const OpenBlas& blas_;
  const Tiles& tiles_;
  const Tuning& tuning_;
  std::size_t order_ = 0;
  /// Since the last reset.
  double projections_ = 0;
  PolynomialFilter filter_;
  Decomposition full_;
  Decomposition small_;

  /// The eigenvectors of the `width_` highest eigenvalues, rising. The last `rank_` are positive.
  Matrix<float> basis_;
  std::vector<float> values_;
  std::size_t width_ = 0;
  std::size_t rank_ = 0;
  float lowest_value_ = 0;
  /// How many more steps may go by subspace iteration, and how many the next such run may have.
  std::size_t subspace_steps_ = 0;
  double run_length_ = 0;
  /// The last step of a run is taken both ways. This is its result by subspace iteration, and the
  /// square of how far that moved.
  Matrix<float> approximate_;
  std::optional<double> squared_move_;
  Matrix<float> product_;
  double flops_ = 0;
};

}  // namespace mewc
