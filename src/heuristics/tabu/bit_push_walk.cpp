// The search of push_walk.hpp where only the size counts, so that a climb is a run of additions.
#include <cmath>
#include <vector>

#include "heuristics/tabu/push_walk.hpp"
#include "simd/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "heuristics/tabu/bit_push_walk.cpp"
#include <hwy/foreach_target.h>

#include "heuristics/tabu/penalties-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace mewc::HWY_NAMESPACE {
namespace {

class BitPushWalk final : public Walk {
 public:
  explicit BitPushWalk(const SearchGraph& graph)
      : clique_(graph), picker_(graph.vertex_count(), clique_.word_count()) {}

 private:
  void start(Task& task) override {
    temperature_ = 0.45 * std::pow(1.0 / 3, task.random.real());
    largest_ = task.state.size();
    clique_.clear();
    for (const Vertex v : task.state.members()) clique_.add(v);
  }

  void step(Task& task) override {
    const std::size_t size_before = clique_.size();
    left_.clear();
    entered_.clear();
    kick(vertex_to_kick(task.state, task.random));
    while (clique_.can_add()) enter(picker_.pick(clique_.addable(), task.random.next()));
    task.state.credit_moves(left_.size() + entered_.size());

    if (clique_.size() > largest_) {
      largest_ = clique_.size();
      task.state.assign(clique_.list_members());
      task.offer();
    } else if (clique_.size() < size_before) {
      const auto lost = static_cast<double>(size_before - clique_.size());
      if (!task.random.chance(std::exp(-lost / temperature_))) undo();
    }
  }

  void kick(Vertex v) {
    // Members count as used from here on, so one that leaves cannot be added back.
    clique_.forgive();
    if (clique_.contains(v)) return leave(v);
    for (Vertex out = clique_.conflict(v); out != kNoVertex; out = clique_.conflict(v)) leave(out);
    enter(v);
  }

  /// Of a kick that lost vertices.
  void undo() {
    for (std::size_t i = 0; i < entered_.size(); ++i) clique_.swap(entered_[i], left_[i]);
    for (std::size_t i = entered_.size(); i < left_.size(); ++i) clique_.add(left_[i]);
  }

  void enter(Vertex v) {
    clique_.add(v);
    entered_.push_back(v);
  }
  void leave(Vertex v) {
    clique_.remove(v);
    left_.push_back(v);
  }

  BitClique clique_;
  Penalties<1> picker_;
  /// In vertices.
  double temperature_ = 0;
  std::size_t largest_ = 0;
  // Since the kick.
  std::vector<Vertex> left_;
  std::vector<Vertex> entered_;
};

std::unique_ptr<Walk> make_walk(const SearchGraph& graph) {
  return std::make_unique<BitPushWalk>(graph);
}

}  // namespace
}  // namespace mewc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mewc {

std::unique_ptr<Walk> make_bit_push_walk(const SearchGraph& graph) {
  return MEWC_SIMD_CHOOSE(graph.simd(), make_walk)(graph);
}

}  // namespace mewc
#endif
