#include "exact/semidefinite/rounding.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <optional>

namespace mewc {
namespace {

/// A clique of candidates, and what each candidate would add to it or adds.
class Choice {
 public:
  explicit Choice(const QuadraticProgram& program)
      : program_(program), gains_(program.binaries()), conflicts_(gains_.size()) {
    for (std::size_t i = 0; i < gains_.size(); ++i) gains_[i] = program.values[i][i];
  }

  [[nodiscard]] const std::vector<std::size_t>& members() const { return members_; }
  [[nodiscard]] WideWeight value() const { return value_; }
  /// A member conflicts with itself.
  [[nodiscard]] bool fits(std::size_t v) const { return conflicts_[v] == 0; }

  void add(std::size_t v) {
    members_.push_back(v);
    update(v, 1);
  }
  void drop(std::size_t v) {
    std::erase(members_, v);
    update(v, -1);
  }

  /// Makes the best move, if any gains.
  bool improve() {
    WideWeight best = 0;
    std::optional<std::size_t> in;
    std::optional<std::size_t> out;
    const auto consider = [&](WideWeight gain, std::optional<std::size_t> added,
                              std::optional<std::size_t> dropped) {
      if (gain <= best) return;
      best = gain;
      in = added;
      out = dropped;
    };
    for (const std::size_t u : members_) {
      if (members_.size() > program_.least) consider(-gains_[u], std::nullopt, u);
    }
    for (std::size_t v = 0; v < gains_.size(); ++v) {
      if (fits(v) && members_.size() < program_.most) consider(gains_[v], v, std::nullopt);
      if (conflicts_[v] > 1) continue;
      for (const std::size_t u : members_) {
        if (u == v || (!fits(v) && program_.compatible.symmetric(u, v) != 0)) continue;
        consider(gains_[v] - gains_[u] - program_.values.symmetric(u, v), v, u);
      }
    }
    if (out) drop(*out);
    if (in) add(*in);
    return best > 0;
  }

 private:
  void update(std::size_t v, int sign) {
    value_ += sign * gains_[v];
    for (std::size_t u = 0; u < gains_.size(); ++u) {
      if (program_.compatible.symmetric(u, v) == 0) {
        conflicts_[u] += sign;
      } else {
        gains_[u] += WideWeight{sign} * program_.values.symmetric(u, v);
      }
    }
  }

  const QuadraticProgram& program_;
  std::vector<std::size_t> members_;
  std::vector<WideWeight> gains_;
  std::vector<int> conflicts_;
  WideWeight value_ = 0;
};

}  // namespace

std::vector<std::size_t> round_solution(const QuadraticProgram& program,
                                        std::span<const float> preference) {
  std::vector<std::size_t> order(program.binaries());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater{}, [&](std::size_t v) {
    return std::isnan(preference[v]) ? 0 : preference[v];
  });
  Choice choice(program);
  std::size_t best_size = 0;
  WideWeight best_value = 0;
  for (const std::size_t v : order) {
    if (choice.members().size() == program.most) break;
    if (!choice.fits(v)) continue;
    choice.add(v);
    if (best_size < program.least || choice.value() > best_value) {
      best_size = choice.members().size();
      best_value = choice.value();
    }
  }
  while (choice.members().size() > best_size) choice.drop(choice.members().back());
  // Each move reads a row for every member, and a large program cannot wait for many.
  const std::size_t most_moves = 4 + (std::size_t{1} << 24) / (order.size() * (best_size + 1));
  for (std::size_t move = 0; move < std::min(most_moves, order.size()) && choice.improve();
       ++move) {
  }
  return choice.members();
}

}  // namespace mewc
