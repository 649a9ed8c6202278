#include "exact/semidefinite/triangle_cuts.hpp"

#include <algorithm>
#include <functional>
#include <numeric>

namespace mewc {
namespace {

/// Keeps the most violated cuts, and raises the violation that is worth offering as it fills.
class BestCuts {
 public:
  explicit BestCuts(const CutSearch& search)
      : most_(search.most_cuts), least_(search.least_violation) {}

  [[nodiscard]] float least() const { return least_; }

  void offer(float violation, Cut cut) {
    if (!(violation > least_)) return;
    found_.push_back({violation, cut});
    if (found_.size() > 2 * most_) trim();
  }

  std::vector<Cut> take() {
    if (found_.size() > most_) trim();
    std::ranges::sort(found_, std::greater{}, &Found::violation);
    std::vector<Cut> cuts(found_.size());
    std::ranges::transform(found_, cuts.begin(), &Found::cut);
    return cuts;
  }

 private:
  struct Found {
    float violation;
    Cut cut;
  };

  void trim() {
    const auto end = found_.begin() + static_cast<std::ptrdiff_t>(most_);
    std::ranges::nth_element(found_, end, std::greater{}, &Found::violation);
    least_ = end->violation;
    found_.erase(end, found_.end());
  }

  std::size_t most_;
  float least_;
  std::vector<Found> found_;
};

/// In increasing order, so that a cut has one spelling.
std::vector<std::uint16_t> fractional_variables(const Matrix<float>& products,
                                                std::size_t variables, const CutSearch& search) {
  const auto distance = [&](std::size_t i) { return std::min(products[i][i], 1 - products[i][i]); };
  std::vector<std::uint16_t> chosen(variables);
  std::iota(chosen.begin(), chosen.end(), 0);
  std::erase_if(chosen, [&](std::size_t i) { return !(distance(i) > search.least_violation / 2); });
  std::ranges::sort(chosen, std::greater{}, distance);
  chosen.resize(std::min(chosen.size(), search.most_variables));
  std::ranges::sort(chosen);
  return chosen;
}

}  // namespace

std::vector<Cut> separate_cuts(const Matrix<float>& products, std::size_t variables,
                               const CutSearch& search) {
  BestCuts best(search);
  const auto count = static_cast<std::uint16_t>(variables);
  for (std::uint16_t i = 0; i < count; ++i) {
    for (std::uint16_t j = 0; j < i; ++j) {
      const float both = products[i][j];
      best.offer(both - products[i][i], {i, j, j, Cut::kProductBelow});
      best.offer(both - products[j][j], {j, i, i, Cut::kProductBelow});
      best.offer(products[i][i] + products[j][j] - both - 1, {i, j, j, Cut::kProductAbove});
    }
  }

  const std::vector<std::uint16_t> chosen = fractional_variables(products, variables, search);
  Matrix<float> among;
  among.assign(chosen.size());
  std::vector<float> x(chosen.size());
  for (std::size_t a = 0; a < chosen.size(); ++a) {
    for (std::size_t b = 0; b <= a; ++b) among[a][b] = products[chosen[a]][chosen[b]];
    x[a] = among[a][a];
  }
  std::vector<float> worst(chosen.size());
  for (std::size_t a = 0; a < chosen.size(); ++a) {
    for (std::size_t b = 0; b < a; ++b) {
      const float ab = among[a][b];
      const float* const ac = among[a];
      const float* const bc = among[b];
      const auto violations = [&, xa = x[a], xb = x[b]](std::size_t c) {
        return std::array{ab + ac[c] - bc[c] - xa, ab + bc[c] - ac[c] - xb,
                          ac[c] + bc[c] - ab - x[c], xa + xb + x[c] - ab - ac[c] - bc[c] - 1};
      };
      // Few triangles are violated, and a loop without jumps is vectorised.
      for (std::size_t c = 0; c < b; ++c) {
        const auto [at_a, at_b, at_c, sum] = violations(c);
        worst[c] = std::max(std::max(at_a, at_b), std::max(at_c, sum));
      }
      for (std::size_t c = 0; c < b; ++c) {
        if (worst[c] <= best.least()) continue;
        const auto [at_a, at_b, at_c, sum] = violations(c);
        best.offer(at_a, {chosen[a], chosen[b], chosen[c], Cut::kApex});
        best.offer(at_b, {chosen[b], chosen[a], chosen[c], Cut::kApex});
        best.offer(at_c, {chosen[c], chosen[a], chosen[b], Cut::kApex});
        best.offer(sum, {chosen[a], chosen[b], chosen[c], Cut::kSum});
      }
    }
  }
  return best.take();
}

}  // namespace mewc
