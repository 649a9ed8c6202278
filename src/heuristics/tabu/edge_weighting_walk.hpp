// Edge weighting, after NuMVC (Cai, Su, Luo and Sattar, 2013). The walk holds a set one larger than
// its best clique and swaps vertices to be rid of the missing edges. Each missing edge costs more
// with every step that it stays, so the conflicts that the walk keeps returning to become dear and
// it has to try others. The problem's weights only score each clique on the way.
#pragma once

#include <cstdint>
#include <vector>

#include "heuristics/core/walk.hpp"

namespace mewc {

class EdgeWeightingWalk final : public Walk {
 public:
  explicit EdgeWeightingWalk(const SearchGraph& graph);

 private:
  /// What a missing edge to `other` costs beyond 1.
  struct Surcharge {
    Vertex other;
    std::uint32_t amount;
  };
  /// Two members that are not adjacent, and where each one's list has the other.
  struct Conflict {
    Vertex u;
    Vertex v;
    std::size_t in_u;
    std::size_t in_v;
  };

  void start(Task& task) override;
  void step(Task& task) override;

  void enter_cheapest(Task& task);
  void leave(Task& task, Vertex v);
  std::size_t surcharge_between(Vertex u, Vertex v);
  void forget();
  /// Of the missing edges between v and the members.
  [[nodiscard]] Weight cost(const CliqueState& state, Vertex v) const {
    return static_cast<Weight>(state.missing(v)) + surcharge_[v];
  }

  std::vector<std::vector<Surcharge>> surcharges_;
  /// For each vertex, its surcharges with members.
  std::vector<Weight> surcharge_;
  std::vector<Vertex> surcharged_;
  std::size_t pair_count_ = 0;
  std::vector<Conflict> conflicts_;
  std::vector<std::uint64_t> moved_at_;
  std::uint64_t now_ = 0;
  std::uint64_t started_at_ = 0;
};

}  // namespace mewc
