// How many cliques there are of each size. A clique of 100 vertices has 10^29 subsets of 50, so the
// numbers have as many digits as they need.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "mewc/problem.hpp"
#include "search/wire.hpp"

namespace mewc {

/// A whole number that can only grow.
class BigCount {
 public:
  BigCount(std::uint64_t value = 0);

  BigCount& operator+=(const BigCount& other);
  [[nodiscard]] bool is_zero() const { return digits_.empty(); }
  [[nodiscard]] std::string text() const;
  /// 2^64 - 1 if it is larger.
  [[nodiscard]] std::uint64_t saturated() const;

  friend void wire_fields(auto& wire, Like<BigCount> auto& count) { wire(count.digits_); }

 private:
  /// To the base 10^18, the least first. The last is not 0.
  std::vector<std::uint64_t> digits_;
};

/// By size.
using CliqueCounts = std::vector<BigCount>;

/// Adds `more`, whose cliques all have `extra` further vertices.
void add_counts(CliqueCounts& counts, const CliqueCounts& more, std::size_t extra = 0);

/// One worker's calls of CliqueSink::count.
class SubsetTally {
 public:
  void add(std::size_t size, std::size_t optional) {
    if (optional >= calls_.size()) calls_.resize(optional + 1);
    if (size >= calls_[optional].size()) calls_[optional].resize(size + 1);
    ++calls_[optional][size];
  }
  void add(const SubsetTally& other);

  /// Of the sizes that the problem allows.
  [[nodiscard]] CliqueCounts counts(const Problem& problem) const;

 private:
  std::vector<std::vector<std::uint64_t>> calls_;
};

}  // namespace mewc
