// Fits TreeGrowth's exponents to the nodes that probes count. If the work of a list of branches
// goes with the power k of its candidates, then a node lies under a branch that leaves the fraction
// e^-y of them, where y is exponential with the rate k, cut off at the end of the list. So k
// follows from the mean of y, as in Hill's estimator.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>

#include "search/subtree.hpp"
#include "search/tree_growth.hpp"

namespace mewc {

class GrowthFit {
 public:
  /// Adds a step of a walk, which takes this branch.
  void add_step(const Subtree& node, std::size_t branch) {
    // Hardly any theft is so far down.
    constexpr std::size_t kDeepest = 8;
    if (node.branches.size() < 2 || node.clique.size() > kDeepest) return;
    const auto y_after = [all = static_cast<double>(node.candidates.size()) + 1](double branches) {
      return -std::log1p(-branches / all);
    };
    Sums& sums = sums_[TreeGrowth::place_of(node.clique.size())];
    sums.steps += 1;
    sums.y += y_after(static_cast<double>(branch) + 0.5);
    sums.end += y_after(static_cast<double>(node.branches.size()));
  }

  /// Adds the steps of a walk, once for each node that it stands for.
  void add(const GrowthFit& walk, double nodes) {
    for (std::size_t i = 0; i < sums_.size(); ++i) {
      sums_[i].steps += nodes * walk.sums_[i].steps;
      sums_[i].y += nodes * walk.sums_[i].y;
      sums_[i].end += nodes * walk.sums_[i].end;
    }
  }

  /// Short lists hardly show an exponent, so each depth keeps that of the one above as far as that
  /// fits.
  [[nodiscard]] TreeGrowth::Exponents fitted() const {
    constexpr std::uint16_t kLargest = 1000;
    constexpr double kTolerance = 1.1;
    TreeGrowth::Exponents exponents{};
    std::uint16_t k = PowerLaw::kUsualExponent;
    for (std::size_t i = 0; i < sums_.size(); ++i) {
      const Sums& sums = sums_[i];
      const auto expected_y = [&] {
        return sums.steps / k - sums.end / std::expm1(k * sums.end / sums.steps);
      };
      if (sums.steps > 0) {
        while (k > 1 && kTolerance * expected_y() < sums.y) k -= 1 + k / 16;
        while (k < kLargest && expected_y() > kTolerance * sums.y) k += 1 + k / 16;
      }
      exponents[i] = k;
    }
    return exponents;
  }

 private:
  struct Sums {
    double steps = 0;
    double y = 0;
    double end = 0;
  };

  std::array<Sums, TreeGrowth::kUsual.size()> sums_{};
};

}  // namespace mewc
