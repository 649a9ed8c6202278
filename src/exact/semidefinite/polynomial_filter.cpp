#include "exact/semidefinite/polynomial_filter.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "graph/random.hpp"

namespace mewc {
namespace {

constexpr int kPowerIterations = 16;
/// So many iterations fall short of the norm by less than this factor.
constexpr double kNormMargin = 1.15;
/// A random matrix has its eigenvalues within twice their root mean square. One that lies much
/// further out would cost more products than finding it does.
constexpr double kOutlierRatio = 4;
constexpr std::size_t kMostOutliers = 8;
/// The part of the stretch that an exact enough eigenvalue has.
constexpr float kConverged = 0.9999F;

/// Of the norm. Single precision allows no finer, and the iteration must take a step.
constexpr double kFinest = 1e-5;
constexpr double kCoarsest = 0.4;

double squared_norm(std::size_t order, const Matrix<float>& matrix) {
  double sum = 0;
  for (std::size_t i = 0; i < order; ++i) {
    sum += 2 * std::transform_reduce(matrix[i], matrix[i] + i, matrix[i], 0.0) +
           matrix[i][i] * matrix[i][i];
  }
  return sum;
}

}  // namespace

PolynomialFilter::Eigenpair PolynomialFilter::power_iteration(std::size_t order) const {
  Random random(order);
  Eigenpair pair{std::vector<float>(order)};
  std::vector<float> image(order);
  for (float& entry : image) entry = static_cast<float>(random.real() - 0.5);
  const auto dot = [&](const std::vector<float>& other) {
    return std::inner_product(image.begin(), image.end(), other.begin(), 0.0);
  };
  pair.stretch = static_cast<float>(std::sqrt(dot(image)));
  for (int round = 0; round < kPowerIterations && pair.stretch > 0; ++round) {
    for (std::size_t i = 0; i < order; ++i) pair.vector[i] = image[i] / pair.stretch;
    blas_.symv(static_cast<int>(order), rest_.data(), rest_.lead(), pair.vector.data(),
               image.data());
    pair.value = static_cast<float>(dot(pair.vector));
    pair.stretch = static_cast<float>(std::sqrt(dot(image)));
  }
  return pair;
}

void PolynomialFilter::add_to(Matrix<float>& matrix, const Eigenpair& pair, float times) const {
  std::vector<float> half = pair.vector;
  for (float& entry : half) entry *= -times * pair.value / 2;
  blas_.subtract_syr2(static_cast<int>(half.size()), pair.vector.data(), half.data(), matrix.data(),
                      matrix.lead());
}

Stages PolynomialFilter::project(std::size_t order, const Matrix<float>& matrix, double resolution,
                                 Matrix<float>& projected) {
  const std::uint64_t pass = order * order / 256;
  rest_ = matrix;
  std::vector<Eigenpair> outliers;
  double typical = 0;
  double norm = 0;
  while (true) {
    co_yield pass;
    typical = std::sqrt(squared_norm(order, rest_) / static_cast<double>(order));
    Eigenpair top = power_iteration(order);
    norm = kNormMargin * top.stretch;
    if (outliers.size() == kMostOutliers || !(top.stretch > kOutlierRatio * typical) ||
        std::abs(top.value) < kConverged * top.stretch)
      break;
    add_to(rest_, top, -1);
    outliers.push_back(std::move(top));
  }
  co_yield tiles_.mirror(order, rest_);
  sign_ = rest_;
  square_.assign(order);
  co_yield pass;

  // The eigenvalues that count lie between `low` and 1, times `scale`. Each step maps both ends to
  // the same, higher one.
  const double tolerance = std::clamp(resolution * typical / norm, kFinest, kCoarsest);
  double scale = norm;
  double low = tolerance;
  while (low < 1 - tolerance) {
    const double widening = std::sqrt(3 / (1 + low + low * low));
    const double step = widening / std::exchange(scale, 1);
    co_yield tiles_.multiply(order, static_cast<float>(-step * step), sign_, sign_, square_);
    for (std::size_t i = 0; i < order; ++i) square_[i][i] += 3;
    co_yield tiles_.multiply(order, static_cast<float>(step / 2), sign_, square_, projected);
    std::swap(sign_, projected);
    low *= widening * (3 - widening * widening * low * low) / 2;
  }
  co_yield tiles_.multiply(order, static_cast<float>(2 / (1 + low)), rest_, sign_, projected);
  for (std::size_t i = 0; i < order; ++i) {
    for (std::size_t j = 0; j <= i; ++j) projected[i][j] = (projected[i][j] + rest_[i][j]) / 2;
  }
  for (const Eigenpair& outlier : outliers) {
    if (outlier.value > 0) add_to(projected, outlier, 1);
  }
}

}  // namespace mewc
