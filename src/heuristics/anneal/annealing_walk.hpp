// Simulated annealing over sets of k vertices, which need not be cliques. A step proposes to swap a
// member for another vertex, and makes the swap with probability exp(-ΔF/τ), where
//
//   F = (missing edges) - λ (weight) / (the usual change of weight in a swap).
//
// After each stage τ falls by the cooling factor. λ rises while the set is often a clique and falls
// while it is not, so that near the clique number only the missing edges count.
//
// Unless the size is fixed, k rises whenever the set is a clique. If weights matter, a second
// cooling then works at about the size of the heaviest clique seen; with negative weights it also
// proposes to drop and to add a vertex.
#pragma once

#include <cstdint>
#include <vector>

#include "heuristics/core/walk.hpp"
#include "heuristics/core/weight_spread.hpp"

namespace mewc {

struct Schedule {
  double first_temperature = 0;
  double last_temperature = 0;
  double cooling = 0;
};

class AnnealingWalk final : public Walk {
 public:
  AnnealingWalk(const Schedule& schedule, const WeightSpread& spread);

 private:
  void start(Task& task) override;
  void step(Task& task) override;

  void heat();
  void end_stage(Task& task);
  void settle_size(Task& task);
  void grow(Task& task);
  /// True if the swap was made.
  bool propose(Task& task);
  bool propose_other_size(Task& task);
  /// The Metropolis rule, for a change of F.
  [[nodiscard]] bool accepts(double change, Random& random) const;
  void after_move(Task& task);

  Schedule schedule_;
  WeightSpread spread_;
  std::uint64_t stages_per_cooling_;

  std::uint64_t stage_length_ = 0;
  std::uint64_t stage_ = 0;
  std::uint64_t steps_as_clique_ = 0;
  double temperature_ = 0;
  double lambda_ = 0;
  double usual_change_ = 0;
  bool is_raising_ = false;
  /// The members that miss an edge.
  std::vector<Vertex> strained_;
};

}  // namespace mewc
