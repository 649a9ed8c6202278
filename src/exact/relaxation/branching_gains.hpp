// Predicts the size of a binary tree from its gap, by the model of Le Bodic and Nemhauser: if the
// two children of every node lower the bound by l and r, the tree grows as φ to the power of the
// gap, where φ^-l + φ^-r = 1. Here l and r are the means of what was measured.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>

#include "search/wire.hpp"

namespace mewc {

class BranchingGains {
 public:
  /// Each mean is of about this many last children.
  explicit BranchingGains(std::size_t memory) : memory_(static_cast<double>(memory)) {}

  /// A child that took the vertex, or left it out, has a gap this much below its parent's. One that
  /// was pruned might have gained more.
  void record(bool took_vertex, double gain, bool was_pruned) {
    Mean& mean = means_[took_vertex ? 1 : 0];
    if (was_pruned) gain = std::max(gain, mean.value);
    mean.count = std::min(mean.count + 1, memory_);
    mean.value += (gain - mean.value) / mean.count;
    if (is_known()) solve_for_growth();
  }

  [[nodiscard]] bool is_known() const { return means_[0].count > 0 && means_[1].count > 0; }

  /// These need is_known().
  [[nodiscard]] double nodes(double gap) const {
    return 2 * std::exp(std::clamp(log_growth_ * gap, 0.0, 400.0)) - 1;
  }
  [[nodiscard]] double gain(bool took_vertex) const {
    const double most = std::max({means_[0].value, means_[1].value, 1e-9});
    return std::max(means_[took_vertex ? 1 : 0].value, 1e-4 * most);
  }
  /// The part of a node's tree that lies under the child that takes the vertex.
  [[nodiscard]] double part_with() const { return std::exp(-log_growth_ * gain(true)); }

  friend void wire_fields(auto& wire, Like<BranchingGains> auto& gains) {
    for (auto& mean : gains.means_) wire(mean.count, mean.value);
    wire(gains.log_growth_);
  }

 private:
  struct Mean {
    double count = 0;
    double value = 0;
  };

  void solve_for_growth() {
    double low = 0;
    double high = 1 / std::min(gain(false), gain(true));
    for (int halving = 0; halving < 30; ++halving) {
      const double middle = (low + high) / 2;
      (std::exp(-middle * gain(false)) + std::exp(-middle * gain(true)) > 1 ? low : high) = middle;
    }
    log_growth_ = high;
  }

  double memory_;
  std::array<Mean, 2> means_;
  double log_growth_ = 0;
};

}  // namespace mewc
