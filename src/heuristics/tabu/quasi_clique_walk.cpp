#include "heuristics/tabu/quasi_clique_walk.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <vector>

#include "simd/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "heuristics/tabu/quasi_clique_walk.cpp"
#include <hwy/foreach_target.h>

#include "heuristics/tabu/penalised_gains-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace mewc::HWY_NAMESPACE {
namespace {

// Each walk draws its own from these two ranges. The penalty is in members' gains.
constexpr double kLeastPenalty = 0.5;
constexpr double kMostPenalty = 2;
constexpr std::uint64_t kLeastTenure = 7;
constexpr std::uint64_t kMostTenure = 24;
/// A vertex that enters stays for up to so many steps.
constexpr std::uint64_t kStay = 5;
/// The size falls after one part in so many of the walk without a clique.
constexpr std::uint64_t kStages = 16;

template <class Entry>
class QuasiCliqueWalk final : public Walk {
 public:
  explicit QuasiCliqueWalk(const SearchGraph& graph) : graph_(graph), gains_(graph) {}

 private:
  struct Member {
    Vertex vertex;
    std::uint64_t stays_until;
  };

  void start(Task& task) override {
    tenure_ = kLeastTenure + task.random.below(kMostTenure - kLeastTenure + 1);
    for (std::vector<Vertex>& vertices : freed_at_) vertices.clear();
    members_.clear();
    size_ = 0;
    if (task.state.empty()) task.state.add(likely_start(graph_, task.random));
  }

  void step(Task& task) override {
    if (size_ == 0) return grow_first_clique(task);
    std::vector<Vertex>& freed = freed_at_[++now_ % freed_at_.size()];
    for (const Vertex v : freed) gains_.unblock(v);
    freed.clear();

    if (members_.size() <= size_ && entrant_ != kNoVertex) {
      gains_.enter(entrant_);
      members_.push_back({entrant_, now_ + 1 + task.random.below(kStay)});
    }
    if (members_.size() > size_) {
      const std::uint64_t tenure = 1 + tenure_ / 2 + task.random.below(tenure_ + 1);
      freed_at_[(now_ + tenure) % freed_at_.size()].push_back(take_out_worst());
    }
    entrant_ = gains_.best_outside(task.random);
    task.state.credit_moves(1);

    if (gains_.missing_edges() <= 1) offer_if_best(task);
    const Problem& problem = graph_.problem();
    if (gains_.missing_edges() == 0 && members_.size() == size_) {
      resize(std::min({size_ + 1, problem.max_size(), graph_.vertex_count()}));
    } else if (spent() > resized_at_ + length() / kStages) {
      resize(std::max({size_ - 1, problem.min_size(), std::size_t{2}}));
    }
  }

  void resize(std::size_t size) {
    size_ = size;
    resized_at_ = spent();
  }

  /// A maximal clique shows what a member gains, and so what a missing edge should cost.
  void grow_first_clique(Task& task) {
    CliqueState& state = task.state;
    if (const Choice add = best_addition(state, task.random)) {
      state.add(add.vertex);
      return task.offer();
    }
    double gain = 0;
    for (const Vertex v : state.members()) gain += std::abs(static_cast<double>(state.gain(v)));
    gains_.reset(gain / static_cast<double>(state.size()) * kLeastPenalty *
                 std::pow(kMostPenalty / kLeastPenalty, task.random.real()));
    for (const Vertex v : state.members()) {
      members_.push_back({v, now_});
      gains_.enter(v);
      entrant_ = gains_.best_outside(task.random);
    }
    best_score_ = kMinusInfinity;
    resize(std::max(state.size(), graph_.problem().min_size()));
  }

  /// The member that gains least. One that has to stay is the last resort.
  Vertex take_out_worst() {
    std::int64_t least = kPlusInfinity;
    const auto count = std::ssize(members_);
    for (std::int64_t i = 0; i < count; ++i) {
      const auto [v, stays_until] = members_[i];
      const std::int64_t stays = stays_until > now_ ? 1 : 0;
      // The place rides in the low bits, which spares a branch.
      least = std::min(least, (((stays << 32) + gains_.of_member(v)) << 16) + i);
    }
    Member& worst = members_[least & 0xFFFF];
    const Vertex out = worst.vertex;
    worst = members_.back();
    members_.pop_back();
    gains_.leave(out);
    return out;
  }

  /// The set, less the worse end of its missing edge if it has one.
  void offer_if_best(Task& task) {
    std::int64_t score = gains_.score();
    Vertex dropped = kNoVertex;
    if (gains_.missing_edges() > 0) {
      const auto gain = [this](const Member& member)
                            HWY_ATTR { return gains_.of_member(member.vertex); };
      const Member worst = std::ranges::min(members_, {}, gain);
      dropped = worst.vertex;
      score -= gain(worst);
      if (score <= best_score_ || gains_.missing(dropped) == 0) return;
    }
    const std::size_t size = members_.size() - gains_.missing_edges();
    if (score <= best_score_ || !graph_.problem().allows_size(size)) return;
    best_score_ = score;

    // The scores are rounded, so the task's state weighs the clique.
    CliqueState& state = task.state;
    for (std::size_t i = state.size(); i-- > 0;) {
      const Vertex v = state.members()[i];
      if (v == dropped || !gains_.contains(v)) state.remove(v);
    }
    for (const Member& member : members_) {
      if (member.vertex != dropped && !state.contains(member.vertex)) state.add(member.vertex);
    }
    MEWC_ASSERT(state.missing_edges() == 0 && state.size() == size);
    task.offer();
  }

  const SearchGraph& graph_;
  PenalisedGains<Entry> gains_;
  std::vector<Member> members_;
  /// What the set is to have; 0 while the first clique grows.
  std::size_t size_ = 0;
  std::uint64_t resized_at_ = 0;
  /// The best vertex outside that is not tabu.
  Vertex entrant_ = kNoVertex;
  std::int64_t best_score_ = 0;

  std::uint64_t tenure_ = 0;
  std::uint64_t now_ = 0;
  /// The vertices whose tabu ends, by the step.
  std::array<std::vector<Vertex>, std::bit_ceil(2 * kMostTenure)> freed_at_;
};

std::unique_ptr<Walk> make_walk(const SearchGraph& graph) {
  if (graph.layout() == Layout::kRows16)
    return std::make_unique<QuasiCliqueWalk<std::int16_t>>(graph);
  if (graph.layout() == Layout::kRows32)
    return std::make_unique<QuasiCliqueWalk<std::int32_t>>(graph);
  return std::make_unique<QuasiCliqueWalk<std::int64_t>>(graph);
}

}  // namespace
}  // namespace mewc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mewc {

std::unique_ptr<Walk> make_quasi_clique_walk(const SearchGraph& graph) {
  return MEWC_SIMD_CHOOSE(graph.simd(), make_walk)(graph);
}

}  // namespace mewc
#endif
