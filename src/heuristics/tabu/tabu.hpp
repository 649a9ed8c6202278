// Tabu search in phases. Each task is one walk of one phase: the phases take turns, and the lengths
// of each phase's walks follow the Luby sequence.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "heuristics/core/walk.hpp"

namespace mewc {

enum class Phase {
  kMoves,
  kPenalties,
  kPlateaus,
  kPushes,
  kEdgeWeighting,
  kSizePushes,
  kQuasiCliques
};

/// As the parameter tabu-phase has it.
const char* name_of(Phase phase);

/// The phases that look for large cliques have nothing to find in a complete graph, and nothing
/// that hides in a sparse one. Phase::kMoves stands in for them there.
bool phase_suits(Phase phase, const SearchGraph& graph);

class Tabu final : public WalkingMethod {
 public:
  Tabu(const SearchGraph& graph, const Parameters& parameters);

  [[nodiscard]] std::uint64_t default_iterations() const override { return 200; }
  Walk& begin(Task& task) const override;
  /// A walk of the caller's choice.
  Walk& begin(Task& task, Phase phase, std::uint64_t length) const;

 private:
  [[nodiscard]] std::unique_ptr<Walk> make_walk(Phase phase) const;

  const SearchGraph& graph_;
  bool weights_matter_;
  std::optional<Phase> only_phase_;
  std::uint64_t length_;
  std::uint64_t tenure_;
  std::uint64_t depth_;
  std::uint64_t penalty_delay_;
};

}  // namespace mewc
