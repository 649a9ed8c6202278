// The nearest positive semidefinite matrix without an eigendecomposition, for a matrix that is cut
// into tiles. It is (M + M sign(M)) / 2, and Newton and Schulz's iteration, scaled as by Chen and
// Chow, finds the sign from matrix products alone. Eigenvalues near 0 keep a part of their value
// whatever their sign, so the result is approximate, and more products make it finer.
#pragma once

#include <cstddef>
#include <vector>

#include "exact/semidefinite/tiles.hpp"

namespace mewc {

class PolynomialFilter {
 public:
  PolynomialFilter(const OpenBlas& blas, const Tiles& tiles) : blas_(blas), tiles_(tiles) {}

  /// The sign is nearly right for the eigenvalues beyond `resolution` times their root mean square.
  Stages project(std::size_t order, const Matrix<float>& matrix, double resolution,
                 Matrix<float>& projected);

 private:
  struct Eigenpair {
    std::vector<float> vector;
    float value = 0;
    /// How far the matrix stretches the vector. It is |value| if the pair is exact.
    float stretch = 0;
  };

  /// The eigenpair of `rest_` that is furthest from 0, roughly.
  [[nodiscard]] Eigenpair power_iteration(std::size_t order) const;
  void add_to(Matrix<float>& matrix, const Eigenpair& pair, float times) const;

  const OpenBlas& blas_;
  const Tiles& tiles_;
  /// The matrix without its outlying eigenvalues.
  Matrix<float> rest_;
  Matrix<float> sign_;
  Matrix<float> square_;
};

}  // namespace mewc
