#include "heuristics/tabu/constrained_walk.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "graph/constraints.hpp"

namespace mewc {
namespace {

class ConstrainedWalk final : public Walk {
 public:
  ConstrainedWalk(const SearchGraph& graph, std::uint64_t tenure, std::uint64_t depth)
      : tenure_(tenure),
        depth_(depth == 0 ? kUsualDepth : depth),
        starts_(graph.vertex_count() + 2) {
    const std::vector<LinearConstraint> constraints = linear_constraints(graph.problem());
    for (const LinearConstraint& constraint : constraints) {
      for (const auto& term : constraint.terms) ++starts_[term.vertex + 2];
    }
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    entries_.resize(starts_.back());
    for (const LinearConstraint& constraint : constraints) {
      double total = 0;
      for (const auto& term : constraint.terms) total += static_cast<double>(term.coefficient);
      const double mean = total == 0 ? 1 : total / static_cast<double>(constraint.terms.size());
      for (const auto& [v, coefficient] : constraint.terms) {
        entries_[starts_[v + 1]++] = {coefficient, static_cast<double>(coefficient) / mean,
                                      limits_.size()};
      }
      const bool is_even = std::ranges::all_of(constraint.terms, [&](const auto& term) {
        return term.coefficient == constraint.terms[0].coefficient;
      });
      limits_.push_back({constraint.least > 0 ? constraint.least : -kNoCostLimit, constraint.most,
                         mean, is_even ? 0 : kMargin});
    }
  }

 private:
  static constexpr std::uint64_t kUsualDepth = 400;
  /// Prices are in typical gains for a typical coefficient. They fall faster than they rise, since
  /// under an exact size at most every other clique is allowed.
  static constexpr double kRise = 1.1;
  static constexpr double kFall = 0.85;
  static constexpr double kLeastPrice = 0.02;
  static constexpr double kMostPrice = 1e9;
  /// Where costs differ, a move near the limit must get credit for all the cost that it saves, or
  /// the walk would drop cheap vertices and keep dear ones.
  static constexpr double kMargin = 3;
  static constexpr Vertex kNobody = ~Vertex{0};

  struct Entry {
    Cost coefficient;
    /// In multiples of the constraint's mean.
    double size;
    std::size_t limit;
  };

  struct Limit {
    Cost least;
    Cost most;
    double mean;
    /// The price is paid from this many means inside the limits on.
    double margin;
    Cost sum = 0;
    /// How far the sum is above the upper limit and below the lower one, in means.
    double over = 0;
    double under = 0;
    double price = 1;

    [[nodiscard]] bool is_broken() const { return sum < least || sum > most; }
    [[nodiscard]] double excess(double change) const {
      return std::max(over + change, under - change);
    }
  };

  struct Move {
    Vertex in = kNobody;
    Vertex out = kNobody;
    double score = -std::numeric_limits<double>::infinity();
  };

  [[nodiscard]] std::span<const Entry> entries_of(Vertex v) const {
    if (v == kNobody) return {};
    return {entries_.data() + starts_[v], entries_.data() + starts_[v + 1]};
  }

  void start(Task& task) override {
    CliqueState& state = task.state;
    if (state.empty()) state.add(likely_start(state.graph(), task.random));
    for (const Vertex v : touched_) free_at_[v] = 0;
    touched_.clear();
    free_at_.resize(state.graph().vertex_count());
    for (Limit& limit : limits_) limit.price = 1;
    now_ = last_gain_ = 0;
    typical_gain_ = 0;
    best_ = kMinusInfinity;
    recount(task);
  }

  void recount(Task& task) {
    for (Limit& limit : limits_) limit.sum = 0;
    for (const Vertex v : task.state.members()) count(v, 1);
    settle(task);
  }

  void count(Vertex v, int sign) {
    for (const Entry& entry : entries_of(v)) limits_[entry.limit].sum += sign * entry.coefficient;
  }

  /// After a move.
  void settle(Task& task) {
    broken_ = std::ranges::count_if(limits_, &Limit::is_broken);
    for (Limit& limit : limits_) {
      limit.over = static_cast<double>(limit.sum - limit.most) / limit.mean;
      limit.under = static_cast<double>(limit.least - limit.sum) / limit.mean;
      const double factor = limit.is_broken() ? kRise : broken_ == 0 ? kFall : 1;
      limit.price = std::clamp(limit.price * factor, kLeastPrice, kMostPrice);
    }
    if (broken_ > 0) return;
    task.offer();
    if (task.state.weight() <= best_) return;
    best_ = task.state.weight();
    last_gain_ = now_;
  }

  /// A move to an allowed clique that is this walk's best comes first, even if it is tabu.
  void consider(const CliqueState& state, Move move, Weight gain, Move& best) const {
    constexpr double kTiny = 1e-9;
    constexpr double kAspiration = 1e60;
    double fine = 0;
    std::ptrdiff_t broken = broken_;
    const auto change = [&](std::size_t index, double size) {
      const Limit& limit = limits_[index];
      const double before = limit.excess(0);
      const double after = limit.excess(size);
      fine += limit.price *
              (std::max(after + limit.margin, 0.0) - std::max(before + limit.margin, 0.0));
      broken += (after > kTiny ? 1 : 0) - (before > 0 ? 1 : 0);
    };
    // Both lists are in the order of the limits.
    std::span<const Entry> leaving = entries_of(move.out);
    for (const Entry& entry : entries_of(move.in)) {
      double size = entry.size;
      for (; !leaving.empty() && leaving[0].limit <= entry.limit; leaving = leaving.subspan(1)) {
        if (leaving[0].limit == entry.limit) {
          size -= leaving[0].size;
        } else {
          change(leaving[0].limit, -leaving[0].size);
        }
      }
      change(entry.limit, size);
    }
    for (const Entry& entry : leaving) change(entry.limit, -entry.size);

    const auto is_tabu = [&](Vertex v) { return v != kNobody && free_at_[v] > now_; };
    if (broken == 0 && state.weight() + gain > best_) {
      move.score = kAspiration * (1e12 + static_cast<double>(gain));
    } else if (!is_tabu(move.in) && !is_tabu(move.out)) {
      move.score = static_cast<double>(gain) - (typical_gain_ + 1) * fine;
    }
    if (move.score > best.score) best = move;
  }

  void step(Task& task) override {
    CliqueState& state = task.state;
    ++now_;
    Move best;
    // Starting anywhere breaks ties at random.
    const auto for_each = [&](std::span<const Vertex> list, const auto& visit) {
      const std::size_t first = list.empty() ? 0 : task.random.below(list.size());
      for (const Vertex v : list.subspan(first)) visit(v);
      for (const Vertex v : list.first(first)) visit(v);
    };
    for_each(state.addable(), [&](Vertex v) { consider(state, {.in = v}, state.gain(v), best); });
    for_each(state.swappable(), [&](Vertex v) {
      const Vertex out = state.conflict(v);
      consider(state, {v, out}, state.gain(v) - state.gain(out), best);
    });
    if (state.size() > 1) {
      for_each(state.members(),
               [&](Vertex v) { consider(state, {.out = v}, -state.gain(v), best); });
    }
    if (std::isinf(best.score) || now_ - last_gain_ > depth_) return shake(task);

    const auto gain = static_cast<double>(state.gain(best.in != kNobody ? best.in : best.out));
    typical_gain_ +=
        (std::abs(gain) - typical_gain_) / static_cast<double>(std::min<std::uint64_t>(now_, 16));
    if (best.out != kNobody) {
      state.remove(best.out);
      forbid(best.out, tenure_ + task.random.below(tenure_ + 1));
    }
    if (best.in != kNobody) {
      state.add(best.in);
      forbid(best.in,
             1 + task.random.below(1 + std::min<std::uint64_t>(tenure_, state.size() / 2)));
    }
    count(best.out, -1);
    count(best.in, 1);
    settle(task);
  }

  void forbid(Vertex v, std::uint64_t steps) {
    if (free_at_[v] == 0) touched_.push_back(v);
    free_at_[v] = now_ + 1 + steps;
  }

  /// Forces a few vertices in, or starts afresh.
  void shake(Task& task) {
    CliqueState& state = task.state;
    const std::size_t pushes = 1 + task.random.below(1 + state.size() / 4);
    if (task.random.chance(0.2)) state.clear();
    for (std::size_t i = 0; i < pushes; ++i) {
      const Vertex v = random_near(state, task.random);
      if (!state.contains(v)) state.push(v);
      forbid(v, tenure_);
    }
    last_gain_ = now_;
    best_ = kMinusInfinity;
    recount(task);
  }

  std::uint64_t tenure_;
  std::uint64_t depth_;
  std::vector<Limit> limits_;
  /// Vertex v's are those from starts_[v] on.
  std::vector<Entry> entries_;
  std::vector<std::size_t> starts_;

  std::ptrdiff_t broken_ = 0;
  double typical_gain_ = 0;
  /// Since the last shake.
  Weight best_ = kMinusInfinity;
  std::uint64_t now_ = 0;
  std::uint64_t last_gain_ = 0;
  /// The step from which each vertex may move again, and the vertices for which that is not 0.
  std::vector<std::uint64_t> free_at_;
  std::vector<Vertex> touched_;
};

}  // namespace

std::unique_ptr<Walk> make_constrained_walk(const SearchGraph& graph, std::uint64_t tenure,
                                            std::uint64_t depth) {
  return std::make_unique<ConstrainedWalk>(graph, tenure, depth);
}

}  // namespace mewc
