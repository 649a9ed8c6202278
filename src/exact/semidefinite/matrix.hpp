#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "search/wire.hpp"

namespace mewc {

/// Rows of equal length. A symmetric or triangular matrix uses only the entries (i, j) with j <= i.
/// LAPACK sees the transpose: each row is a column, and the triangle is the upper one.
template <class Number>
class Matrix {
 public:
  /// All entries become zero.
  void assign(std::size_t rows, std::size_t columns) {
    // An odd number of half lines keeps a column from falling into one set of the cache.
    stride_ = (columns + 7) / 8 * 8 | 8;
    entries_.assign(rows * stride_, Number{});
  }
  void assign(std::size_t order) { assign(order, order); }

  Number* operator[](std::size_t row) { return entries_.data() + row * stride_; }
  const Number* operator[](std::size_t row) const { return entries_.data() + row * stride_; }
  /// Of a symmetric matrix, in either order.
  [[nodiscard]] Number symmetric(std::size_t i, std::size_t j) const {
    return entries_[index(i, j)];
  }
  [[nodiscard]] std::size_t index(std::size_t i, std::size_t j) const {
    return std::max(i, j) * stride_ + std::min(i, j);
  }

  [[nodiscard]] Number* data() { return entries_.data(); }
  [[nodiscard]] const Number* data() const { return entries_.data(); }
  [[nodiscard]] int lead() const { return static_cast<int>(stride_); }
  [[nodiscard]] std::size_t bytes() const { return entries_.size() * sizeof(Number); }

  friend void wire_fields(auto& wire, Like<Matrix> auto& matrix) {
    wire(matrix.stride_, matrix.entries_);
  }

 private:
  std::size_t stride_ = 0;
  std::vector<Number> entries_;
};

}  // namespace mewc
