// Tabu search over cliques, after the multi-neighbourhood search of Wu, Hao and Glover (2012).
// Each step makes the best move that is not tabu: add a vertex, swap one for the only member that
// it misses, or drop a member. At the largest size, any member may be swapped for an addable
// vertex, which on a complete graph is the whole search.
#pragma once

#include <cstdint>
#include <vector>

#include "heuristics/core/walk.hpp"

namespace mewc {

class TabuWalk final : public Walk {
 public:
  /// A vertex that leaves stays out for at least `tenure` steps. The walk restarts after `depth`
  /// steps without a better clique; if that is 0, each walk draws its own.
  TabuWalk(const SearchGraph& graph, std::uint64_t tenure, std::uint64_t depth);

 private:
  struct Exchange {
    Vertex out = 0;
    Choice in;
  };

  void start(Task& task) override;
  void step(Task& task) override;

  void restart(Task& task);
  /// False if every move is tabu.
  bool move(Task& task);
  [[nodiscard]] Choice best_drop(Task& task, const Choice& rival) const;
  [[nodiscard]] Exchange best_exchange(Task& task) const;
  [[nodiscard]] bool is_free(Vertex v) const { return tabu_until_[v] <= now_; }

  std::uint64_t tenure_;
  std::uint64_t fixed_depth_;
  std::uint64_t depth_ = 0;
  /// The step from which a vertex may enter or leave again.
  std::vector<std::uint64_t> tabu_until_;
  std::uint64_t now_ = 0;
  std::uint64_t restart_at_ = 0;
  Weight best_since_restart_ = kMinusInfinity;
};

}  // namespace mewc
