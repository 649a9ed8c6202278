#include "heuristics/tabu/tabu.hpp"

#include <array>
#include <string>

#include "heuristics/core/weight_spread.hpp"
#include "heuristics/tabu/constrained_walk.hpp"
#include "heuristics/tabu/edge_weighting_walk.hpp"
#include "heuristics/tabu/penalty_walk.hpp"
#include "heuristics/tabu/push_walk.hpp"
#include "heuristics/tabu/quasi_clique_walk.hpp"
#include "heuristics/tabu/tabu_walk.hpp"

namespace mewc {
namespace {

constexpr std::array kPhaseNames{"moves",          "penalties",   "plateaus",     "pushes",
                                 "edge-weighting", "size-pushes", "quasi-cliques"};

constexpr std::array kTurns{Phase::kMoves, Phase::kPenalties, Phase::kMoves, Phase::kPushes,
                            Phase::kMoves, Phase::kPlateaus,  Phase::kMoves, Phase::kQuasiCliques};

bool has_long_walks(Phase phase) {
  return phase != Phase::kMoves && phase != Phase::kPushes && phase != Phase::kEdgeWeighting;
}

}  // namespace

Tabu::Tabu(const SearchGraph& graph, const Parameters& parameters)
    : graph_(graph),
      weights_matter_(WeightSpread(graph).matters()),
      length_(count_or(parameters, "tabu-length", shortest_walk(graph))),
      tenure_(parameters.count("tabu-tenure")),
      depth_(count_or(parameters, "tabu-depth", 0)),
      penalty_delay_(count_or(parameters, "tabu-penalty-delay", 0)) {
  for (std::size_t i = 0; i < kPhaseNames.size(); ++i) {
    if (parameters.text("tabu-phase") == kPhaseNames[i]) only_phase_ = static_cast<Phase>(i);
  }
}

Walk& Tabu::begin(Task& task) const {
  if (only_phase_) return begin(task, *only_phase_, length_ * luby(task.iteration));
  return begin(task, kTurns[task.iteration % kTurns.size()],
               length_ * luby(task.iteration / kTurns.size()));
}

Walk& Tabu::begin(Task& task, Phase phase, std::uint64_t length) const {
  if (phase == Phase::kPushes && !weights_matter_ && phase_suits(Phase::kSizePushes, graph_))
    phase = Phase::kSizePushes;
  if (!phase_suits(phase, graph_)) phase = Phase::kMoves;
  // A walk takes memory for every vertex, so it is made when its phase first comes.
  using Walks = std::array<std::unique_ptr<Walk>, kPhaseNames.size()>;
  std::unique_ptr<Walk>& walk = task.scratch<Walks>()[static_cast<std::size_t>(phase)];
  if (!walk) walk = make_walk(phase);
  walk->begin(task, has_long_walks(phase) ? kLongWalkFactor * length : length);
  return *walk;
}

std::unique_ptr<Walk> Tabu::make_walk(Phase phase) const {
  switch (phase) {
    case Phase::kPenalties:
      return make_penalty_walk(graph_, penalty_delay_);
    case Phase::kPlateaus:
      return make_penalty_walk(graph_, 1);
    case Phase::kPushes:
      return std::make_unique<PushWalk>(weights_matter_);
    case Phase::kSizePushes:
      return make_bit_push_walk(graph_);
    case Phase::kQuasiCliques:
      return make_quasi_clique_walk(graph_);
    case Phase::kEdgeWeighting:
      return std::make_unique<EdgeWeightingWalk>(graph_);
    default:
      if (!graph_.problem().constraints().empty())
        return make_constrained_walk(graph_, tenure_, depth_);
      return std::make_unique<TabuWalk>(graph_, tenure_, depth_);
  }
}

const char* name_of(Phase phase) { return kPhaseNames[static_cast<std::size_t>(phase)]; }

bool phase_suits(Phase phase, const SearchGraph& graph) {
  const Problem& problem = graph.problem();
  if (phase == Phase::kMoves) return true;
  if (phase == Phase::kPushes) return problem.constraints().empty();
  if (phase == Phase::kSizePushes && !problem.is_monotone()) return false;
  // The phases that seek size still help where the constraints are loose.
  return graph.is_dense() && problem.graph().density() < 1;
}

MethodEntry tabu_method() {
  std::vector<std::string> phases{"all"};
  phases.insert(phases.end(), kPhaseNames.begin(), kPhaseNames.end());
  return {{"tabu",
           "tabu search in phases; an iteration is one walk",
           {choice_parameter("tabu-phase", phases, "the phases to run"),
            whole_parameter("tabu-length", "auto", 1, 1e9,
                            "moves in the shortest walk; others are 2, 4, 8, ... times as long"),
            whole_parameter("tabu-tenure", "7", 1, 1e6,
                            "the least number of steps that a vertex stays out"),
            whole_parameter("tabu-depth", "auto", 1, 1e9,
                            "restart after this many steps without a gain; auto mixes depths"),
            whole_parameter("tabu-penalty-delay", "auto", 1, 1e9,
                            "plateaus between two falls of the vertex penalties")}},
          make_method<Tabu>};
}

}  // namespace mewc
