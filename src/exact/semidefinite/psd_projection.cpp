#include "exact/semidefinite/psd_projection.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "search/tuning.hpp"

namespace mewc {
namespace {

/// Just past the middle of the negative eigenvalues, so that the lowest is damped too.
constexpr float kMiddle = 0.55F;

double squared_distance(const Matrix<float>& a, const Matrix<float>& b, std::size_t order) {
  double sum = 0;
  for (std::size_t i = 0; i < order; ++i) {
    for (std::size_t j = 0; j <= i; ++j) sum += (a[i][j] - b[i][j]) * (a[i][j] - b[i][j]);
  }
  return sum;
}

}  // namespace

void PsdProjection::Decomposition::resize(std::size_t size) {
  if (std::cmp_equal(std::exchange(order, static_cast<int>(size)), size)) return;
  matrix.assign(size);
  vectors.assign(size);
  values.resize(size);
  beside.resize(size);
  reflectors.resize(size);
  // What sstedc asks for, and room for the blocked forms of the other two.
  work.resize(size * size + 68 * size + 4200);
  whole_work.resize(5 * size + 3);
}

bool PsdProjection::Decomposition::reduce(const OpenBlas& blas) {
  const auto is_finite = [](float number) { return std::isfinite(number); };
  return blas.sytrd(order, matrix.data(), matrix.lead(), values.data(), beside.data(),
                    reflectors.data(), work.data(), static_cast<int>(work.size())) &&
         std::ranges::all_of(values, is_finite) &&
         std::all_of(beside.begin(), beside.end() - 1, is_finite);
}

bool PsdProjection::Decomposition::solve(const OpenBlas& blas) {
  return blas.stedc(order, values.data(), beside.data(), vectors.data(), vectors.lead(),
                    work.data(), static_cast<int>(work.size()), whole_work.data(),
                    static_cast<int>(whole_work.size()));
}

bool PsdProjection::Decomposition::transform_back(const OpenBlas& blas, std::size_t first) {
  return blas.ormtr(order, order - static_cast<int>(first), matrix.data(), reflectors.data(),
                    vectors[first], matrix.lead(), work.data(), static_cast<int>(work.size()));
}

void PsdProjection::reset(std::size_t order) {
  order_ = order;
  projections_ = 0;
  if (tiles_.cuts(order)) return;
  subspace_steps_ = 0;
  full_.resize(order);
  basis_.assign(order);
  product_.assign(order);
  approximate_.assign(order);
  squared_move_.reset();
}

std::uint64_t PsdProjection::take_effort() {
  return static_cast<std::uint64_t>(std::exchange(flops_, 0) / kFlopsPerEffort);
}

Stages PsdProjection::project(const Matrix<float>& matrix, Matrix<float>& projected) {
  // The ADMM converges if the errors of its steps keep falling.
  if (tiles_.cuts(order_)) {
    co_yield filter_.project(
        order_, matrix,
        tuning_.filter_resolution / (++projections_ + static_cast<double>(tuning_.sdp_round_steps)),
        projected);
    co_return;
  }
  if (subspace_steps_ > 0 && iterate_subspace(matrix)) {
    if (--subspace_steps_ > 0) {
      multiply_out(projected);
      co_yield take_effort();
      co_return;
    }
    multiply_out(approximate_);
    squared_move_ = squared_distance(approximate_, projected, order_);
  }
  subspace_steps_ = 0;
  co_yield decompose(matrix);
  multiply_out(projected);
  judge_run(projected);
  co_yield take_effort();
}

// An error that is small beside the step does not hold the ADMM up.
void PsdProjection::judge_run(const Matrix<float>& exact) {
  if (const std::optional<double> move = std::exchange(squared_move_, std::nullopt)) {
    const double error = std::sqrt(squared_distance(approximate_, exact, order_) / *move);

    run_length_ = error < tuning_.subspace_error ? std::min(2 * run_length_, tuning_.subspace_steps)
                                                 : run_length_ / 3;
  }
  if (width_ == rank_) return;
  // A run of one step would be all check. After a few full steps, a short one is tried again.
  if (run_length_ < 3) {
    run_length_ += 0.5;
  } else {
    subspace_steps_ = static_cast<std::size_t>(run_length_);
  }
}

// Where LAPACK fails, the projection is zero, which costs the ADMM its progress and nothing else.
Stages PsdProjection::decompose(const Matrix<float>& matrix) {
  const auto n = static_cast<double>(order_);
  const double stage_flops = n * n * (2 * n + 700);
  full_.matrix = matrix;
  bool works = full_.reduce(blas_);
  count_flops(stage_flops);
  co_yield take_effort();
  works = works && full_.solve(blas_);
  count_flops(stage_flops);
  co_yield take_effort();
  count_flops(stage_flops);
  rank_ = std::ranges::count_if(full_.values, [](float value) { return value > 0; });
  width_ = std::min(order_, rank_ + tuning_.subspace_spares +
                                static_cast<std::size_t>(tuning_.subspace_spare_fraction *
                                                         static_cast<double>(rank_)));
  const bool is_narrow =
      tuning_.subspace_iteration && static_cast<double>(width_) <= tuning_.subspace_fraction * n;
  if (!is_narrow) width_ = rank_;
  if (!works || !full_.transform_back(blas_, order_ - width_)) {
    rank_ = width_ = 0;
    co_return;
  }
  std::copy(full_.vectors[order_ - width_], full_.vectors[order_], basis_.data());
  values_.assign(full_.values.end() - static_cast<std::ptrdiff_t>(width_), full_.values.end());
  lowest_value_ = std::min(full_.values.front(), 0.0F);
}

// Each vector moves along its residual, by the step that damps the negative eigenvalues best. The
// Rayleigh-Ritz method then finds the best eigenvectors in the space that the vectors span.
bool PsdProjection::iterate_subspace(const Matrix<float>& matrix) {
  const int n = static_cast<int>(order_);
  const int width = static_cast<int>(width_);
  const int lead = basis_.lead();
  small_.resize(width_);
  Matrix<float>& small = small_.matrix;

  blas_.symm(n, width, matrix.data(), basis_.data(), product_.data(), lead);
  blas_.gemm('T', 'N', width, width, n, 1, basis_.data(), lead, product_.data(), lead, 0,
             small.data(), small.lead());
  blas_.gemm('N', 'N', n, width, width, -1, basis_.data(), lead, small.data(), small.lead(), 1,
             product_.data(), lead);
  for (std::size_t v = 0; v < width_; ++v) {
    const float step = 1 / (std::max(small[v][v], 0.0F) - kMiddle * lowest_value_ + 1e-20F);
    for (std::size_t i = 0; i < order_; ++i) basis_[v][i] += step * product_[v][i];
  }
  blas_.syrk('T', width, n, basis_.data(), lead, small.data(), small.lead());
  if (!blas_.potrf(width, small.data(), small.lead())) return false;
  blas_.trsm(n, width, small.data(), small.lead(), basis_.data(), lead);

  blas_.symm(n, width, matrix.data(), basis_.data(), product_.data(), lead);
  blas_.gemm('T', 'N', width, width, n, 1, basis_.data(), lead, product_.data(), lead, 0,
             small.data(), small.lead());
  const auto w = static_cast<double>(width);
  count_flops(4.0 * n * n * w + 14.0 * n * w * w + w * w * (6 * w + 2100));
  if (!small_.reduce(blas_) || !small_.solve(blas_) || !small_.transform_back(blas_, 0)) {
    return false;
  }
  blas_.gemm('N', 'N', n, width, width, 1, basis_.data(), lead, small_.vectors.data(),
             small_.vectors.lead(), 0, product_.data(), lead);
  std::swap(basis_, product_);
  values_ = small_.values;
  rank_ = std::ranges::count_if(values_, [](float value) { return value > 0; });
  // With no vector to spare, there may be more positive eigenvalues.
  if (rank_ == width_) subspace_steps_ = std::min<std::size_t>(subspace_steps_, 2);
  return true;
}

void PsdProjection::multiply_out(Matrix<float>& projected) {
  for (std::size_t v = 0; v < rank_; ++v) {
    const std::size_t place = width_ - rank_ + v;
    const float length = std::sqrt(values_[place]);
    for (std::size_t i = 0; i < order_; ++i) product_[v][i] = length * basis_[place][i];
  }
  blas_.syrk('N', static_cast<int>(order_), static_cast<int>(rank_), product_.data(),
             product_.lead(), projected.data(), projected.lead());
  count_flops(static_cast<double>(order_ * order_ * (rank_ + 60)));
}

}  // namespace mewc
