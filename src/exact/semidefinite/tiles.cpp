#include "exact/semidefinite/tiles.hpp"

#include <algorithm>

#include "search/tuning.hpp"

namespace mewc {
namespace {

void mirror_tile(Matrix<float>& matrix, Tiles::Band rows, Tiles::Band columns) {
  for (std::size_t j = columns.first; j < columns.end(); ++j) {
    for (std::size_t i = std::max(rows.first, j + 1); i < rows.end(); ++i)
      matrix[j][i] = matrix[i][j];
  }
}

std::uint64_t effort_of_tile(Tiles::Band band, double flops_per_entry) {
  return static_cast<std::uint64_t>(flops_per_entry * band.size * band.size / kFlopsPerEffort);
}

}  // namespace

bool Tiles::cuts(std::size_t order) const { return order > tuning_.sdp_whole_vertices; }

std::size_t Tiles::bands(std::size_t order) const {
  return cuts(order) ? (order + tuning_.sdp_tile - 1) / tuning_.sdp_tile : 1;
}

Tiles::Band Tiles::band(std::size_t order, std::size_t number) const {
  const std::size_t first = order * number / bands(order);
  return {first, static_cast<int>(order * (number + 1) / bands(order) - first)};
}

Stages Tiles::for_each_tile(std::size_t order, double flops,
                            const std::function<void(Band, Band)>& visit) const {
  const auto part = [this, order, visit](std::size_t column) {
    std::size_t row = 0;
    while (column > row) column -= ++row;
    visit(band(order, row), band(order, column));
  };
  return loops_.run(Technique::kSemidefinite, bands(order) * (bands(order) + 1) / 2,
                    effort_of_tile(band(order, 0), flops), part);
}

Stages Tiles::mirror(std::size_t order, Matrix<float>& matrix) const {
  constexpr double kFlopsForACopy = 50;
  return for_each_tile(order, kFlopsForACopy,
                       [&matrix](Band rows, Band columns) { mirror_tile(matrix, rows, columns); });
}

Stages Tiles::multiply(std::size_t order, float factor, const Matrix<float>& a,
                       const Matrix<float>& b, Matrix<float>& product) const {
  const auto visit = [this, order, factor, &a, &b, &product](Band rows, Band columns) {
    blas_.gemm('T', 'N', columns.size, rows.size, static_cast<int>(order), factor, b[columns.first],
               b.lead(), a[rows.first], a.lead(), 0, product[rows.first] + columns.first,
               product.lead());
    mirror_tile(product, rows, columns);
  };
  return for_each_tile(order, 2 * static_cast<double>(order), visit);
}

// Each takes off what the earlier columns give it, and then takes its own square off the diagonal
// tile of its row.
Stages Tiles::factor_below(std::size_t order, std::size_t number, Matrix<double>& matrix) const {
  const Band columns = band(order, number);
  const auto part = [this, order, number, columns, &matrix](std::size_t below) {
    const int lead = matrix.lead();
    const Band rows = band(order, number + 1 + below);
    double* const tile = matrix[rows.first] + columns.first;
    blas_.subtract_product(columns.size, rows.size, static_cast<int>(columns.first),
                           matrix[columns.first], matrix[rows.first], tile, lead);
    blas_.solve_transposed(columns.size, rows.size, matrix[columns.first] + columns.first, tile,
                           lead);
    blas_.subtract_product(rows.size, rows.size, columns.size, tile, tile,
                           matrix[rows.first] + rows.first, lead);
  };
  return loops_.run(Technique::kSemidefinite, bands(order) - number - 1,
                    effort_of_tile(columns, 4 * static_cast<double>(columns.end())), part);
}

Stages Tiles::factor(std::size_t order, Matrix<double>& matrix, bool& exists) const {
  for (std::size_t number = 0; number < bands(order); ++number) {
    const Band columns = band(order, number);
    exists = blas_.potrf(columns.size, matrix[columns.first] + columns.first, matrix.lead());
    if (!exists || number + 1 == bands(order)) break;
    co_yield factor_below(order, number, matrix);
  }
}

}  // namespace mewc
