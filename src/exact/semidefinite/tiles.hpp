// The steps that take cubic time, on a matrix that is cut into square tiles. A tile is a stage of a
// few hundredths of a second, so a stop never waits long, and the rank's other threads can help.
#pragma once

#include <cstddef>

#include "exact/semidefinite/matrix.hpp"
#include "exact/semidefinite/openblas.hpp"
#include "search/shared_loops.hpp"

namespace mewc {

struct Tuning;

inline constexpr double kFlopsPerEffort = 8000;

class Tiles {
 public:
  /// Some neighbouring rows, or columns.
  struct Band {
    std::size_t first = 0;
    int size = 0;

    [[nodiscard]] std::size_t end() const { return first + static_cast<std::size_t>(size); }
  };

  Tiles(const OpenBlas& blas, const Tuning& tuning, SharedLoops& loops)
      : blas_(blas), tuning_(tuning), loops_(loops) {}

  /// Whether a matrix of this order is more than one tile.
  [[nodiscard]] bool cuts(std::size_t order) const;

  /// visit(rows, columns) for each tile of the lower triangle, at so many flops for an entry.
  Stages for_each_tile(std::size_t order, double flops,
                       const std::function<void(Band, Band)>& visit) const;
  /// Copies the lower triangle to the upper one.
  Stages mirror(std::size_t order, Matrix<float>& matrix) const;
  /// product = factor a b, for whole symmetric matrices that commute.
  Stages multiply(std::size_t order, float factor, const Matrix<float>& a, const Matrix<float>& b,
                  Matrix<float>& product) const;
  /// Replaces the lower triangle by its Cholesky factor, if that exists.
  Stages factor(std::size_t order, Matrix<double>& matrix, bool& exists) const;

 private:
  [[nodiscard]] std::size_t bands(std::size_t order) const;
  [[nodiscard]] Band band(std::size_t order, std::size_t number) const;
  /// The tiles of a Cholesky factor below the diagonal one of this band.
  Stages factor_below(std::size_t order, std::size_t number, Matrix<double>& matrix) const;

  const OpenBlas& blas_;
  const Tuning& tuning_;
  SharedLoops& loops_;
};

}  // namespace mewc
