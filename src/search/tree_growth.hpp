// How a node's work is spread over its branches. Each branch leaves one candidate fewer than the
// one before, and the work of what is left goes with a power of those candidates: about the seventh
// on a random graph, the first at the root of a skewed tree, and the hundredth on a deep one. That
// decides where a list of branches is cut in two for a thief, and which victims look rich.
//
// A thief is answered within microseconds, too soon for probes of its subtree. So the tree
// estimator fits the exponents, and all workers use those. A bad cut only costs more thefts.
#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <cstddef>
#include <cstdint>

namespace mewc {

/// For the nodes of one depth.
class PowerLaw {
 public:
  /// Until probes have shown better.
  static constexpr std::uint16_t kUsualExponent = 6;

  explicit PowerLaw(unsigned exponent = kUsualExponent) : exponent_(exponent) {}

  /// The work of these candidates, as a part of that of `all`.
  [[nodiscard]] double part(std::size_t candidates, std::size_t all) const {
    // Even the last branches cost something.
    constexpr double kEvenPart = 1e-3;
    const double ratio = static_cast<double>(candidates) / static_cast<double>(all);
    double power = 1 - kEvenPart;
    double square = ratio;
    // Numbers close to the least are very slow.
    for (unsigned bits = exponent_; bits > 0; bits /= 2, square *= square) {
      if (square < 1e-30) return kEvenPart * ratio;
      if (bits % 2 != 0) power *= square;
    }
    return kEvenPart * ratio + power;
  }

  /// The part of a node's work that lies in the `last` of its `branches`.
  [[nodiscard]] double fraction_of_last(std::size_t last, std::size_t branches,
                                        std::size_t other_candidates) const {
    if (last == 0) return 0;
    const std::size_t all = other_candidates + branches;
    const double without = part(other_candidates, all);
    return (part(other_candidates + last, all) - without) / (part(all, all) - without);
  }

  /// How many of the last branches come nearest to half of the work: at least one, and not all
  /// unless there is only one.
  [[nodiscard]] std::size_t last_half(std::size_t branches, std::size_t other_candidates) const {
    const auto fraction = [&](std::size_t last) {
      return fraction_of_last(last, branches, other_candidates);
    };
    std::size_t low = 1;
    std::size_t high = std::max<std::size_t>(branches, 2) - 1;
    while (high - low > 1) {
      const std::size_t middle = (low + high) / 2;
      (fraction(middle) < 0.5 ? low : high) = middle;
    }
    return fraction(low) + fraction(high) <= 1 ? high : low;
  }

 private:
  unsigned exponent_;
};

/// Any thread may use it, also while another sets the exponents.
class TreeGrowth {
 public:
  /// By the size of a node's clique. The last is for all deeper nodes too.
  using Exponents = std::array<std::uint16_t, 4>;
  static constexpr Exponents kUsual{PowerLaw::kUsualExponent, PowerLaw::kUsualExponent,
                                    PowerLaw::kUsualExponent, PowerLaw::kUsualExponent};

  static std::size_t place_of(std::size_t depth) { return std::min(depth, kUsual.size() - 1); }

  [[nodiscard]] Exponents exponents() const { return exponents_.load(std::memory_order_relaxed); }
  void set(Exponents exponents) { exponents_.store(exponents, std::memory_order_relaxed); }

  [[nodiscard]] PowerLaw at(std::size_t depth) const {
    return PowerLaw(exponents()[place_of(depth)]);
  }

 private:
  std::atomic<Exponents> exponents_ = kUsual;
};

}  // namespace mewc
