#include "heuristics/tabu/penalty_walk.hpp"

#include "simd/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "heuristics/tabu/penalty_walk.cpp"
#include <hwy/foreach_target.h>

#include "heuristics/tabu/penalties-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace mewc::HWY_NAMESPACE {
namespace {

template <std::size_t kRows>
class PenaltyWalk final : public Walk {
 public:
  PenaltyWalk(const SearchGraph& graph, std::uint64_t delay)
      : graph_(graph),
        fixed_delay_(delay),
        clique_(graph),
        penalties_(graph.vertex_count(), clique_.word_count()) {}

 private:
  static constexpr int kMovesPerStep = 32;

  void start(Task& task) override {
    penalties_.reset();
    plateaus_until_fade_ = delay_ =
        fixed_delay_ != 0 ? fixed_delay_ : 2 + graph_.vertex_count() / 32;
    largest_ = 0;
    next_scoring_ = 0;
    if (task.state.empty()) task.state.add(likely_start(graph_, task.random));
    task.offer();
    clique_.clear();
    for (const Vertex v : task.state.members()) add(v);
  }

  void step(Task& task) override {
    const std::size_t most = graph_.problem().max_size();
    for (int move = 0; move < kMovesPerStep; ++move) {
      const Word luck = task.random.next();
      if (clique_.can_add() && clique_.size() < most) {
        add(penalties_.pick(clique_.addable(), luck));
        continue;
      }
      if (clique_.size() >= largest_) score(task);
      const Vertex in = swaps_left_ > 0 ? penalties_.pick(clique_.swappable(), luck) : kNoVertex;
      if (in == kNoVertex) {
        end_plateau(task);
      } else {
        clique_.swap(clique_.conflict(in), newest_ = in);
        --swaps_left_;
      }
    }
    task.state.credit_moves(kMovesPerStep);
  }

  HWY_INLINE void add(Vertex v) {
    clique_.add(newest_ = v);
    swaps_left_ = 2 * clique_.size();
  }

  /// Scoring costs many moves, so a size that is no record waits its turn.
  void score(Task& task) {
    if (clique_.size() == largest_ && spent() < next_scoring_) return;
    largest_ = clique_.size();
    next_scoring_ = spent() + 64 * largest_;
    task.state.assign(clique_.list_members());
    task.offer();
  }

  void end_plateau(Task& task) {
    const Vertex random = random_of(graph_.vertices(), task.random);
    if (kRows > 1) penalise();
    if (kRows > 1 || clique_.contains(random) || clique_.size() == graph_.problem().max_size()) {
      // In a small part of the graph, the newest vertex would never lead elsewhere.
      const Vertex first = task.random.below(8) == 0 ? random : newest_;
      clique_.clear();
      return add(first);
    }
    for (Vertex out = clique_.conflict(random); out != kNoVertex; out = clique_.conflict(random)) {
      clique_.remove(out);
    }
    clique_.forgive();
    add(random);
  }

  void penalise() {
    penalties_.raise(clique_.members());
    if (--plateaus_until_fade_ > 0) return;
    const std::size_t penalised = penalties_.fade();
    if (fixed_delay_ == 0) {
      const bool too_few = 4 * penalised < 3 * graph_.vertex_count();
      delay_ = too_few ? delay_ + 1 : std::max<std::uint64_t>(delay_ - 1, 1);
    }
    plateaus_until_fade_ = delay_;
  }

  const SearchGraph& graph_;
  std::uint64_t fixed_delay_;
  BitClique clique_;
  Penalties<kRows> penalties_;
  std::uint64_t delay_ = 0;
  std::uint64_t plateaus_until_fade_ = 0;
  std::size_t swaps_left_ = 0;
  Vertex newest_ = 0;
  std::size_t largest_ = 0;
  std::uint64_t next_scoring_ = 0;
};

std::unique_ptr<Walk> make_walk(const SearchGraph& graph, std::uint64_t delay) {
  if (delay == 1) return std::make_unique<PenaltyWalk<1>>(graph, delay);
  return std::make_unique<PenaltyWalk<4>>(graph, delay);
}

}  // namespace
}  // namespace mewc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mewc {

std::unique_ptr<Walk> make_penalty_walk(const SearchGraph& graph, std::uint64_t delay) {
  return MEWC_SIMD_CHOOSE(graph.simd(), make_walk)(graph, delay);
}

}  // namespace mewc
#endif
