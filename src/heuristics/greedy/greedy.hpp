// Growing a clique one vertex at a time, and the rules that choose the vertex.
//
// The papers grow until nothing fits, which is right for positive weights. Here vertices that gain
// come before vertices that lose, and the clique is cut back to the best one on the way.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <utility>
#include <vector>

#include "heuristics/core/method.hpp"

namespace mewc {

/// Orders cliques: by size, counted up to the least that is allowed, and then by weight.
using Fitness = std::pair<std::size_t, Weight>;

Fitness fitness_of(const CliqueState& state);

/// Takes one of the candidates, which are in increasing order; there is at least one.
using Chooser = std::function<Vertex(std::span<const Vertex>)>;

enum class Rule {
  /// The gain, plus a fraction of what the candidates adjacent to it would gain next.
  kLookAhead,
  /// The greatest gain, then the highest degree.
  kGain,
  kDegree,
  /// The heaviest edge to the newest member, with the candidate's own weight.
  kEdge,
  /// The lowest number.
  kFirst,
};

/// Ties go to the lowest number. `state` must outlive the chooser.
Chooser chooser_for(Rule rule, const CliqueState& state);

/// What to do with a solution that every candidate would make lighter. Going on finds the cliques
/// whose later edges repay their vertices, but may take in the whole graph first.
enum class AtLoss { kStop, kGoOn };

/// Grows the task's clique without the banned vertices, and offers it.
void grow(Task& task, const Chooser& choose, AtLoss at_loss, std::span<const Vertex> banned = {});

/// Each vertex's own weight plus all its edges.
std::vector<double> strengths(const SearchGraph& graph);

/// The vertices from the highest key down; ties go to the lowest number. If the run is stopped,
/// only stretches of them are in order.
std::vector<Vertex> ranked_by(const SearchGraph& graph, std::span<const double> keys);
std::vector<Vertex> ranked_by_degree(const SearchGraph& graph);

/// A vertex, with odds of its degree plus one. That is uniform on a complete graph, and on a
/// network it wastes few starts on the fringe.
Vertex random_start(const SearchGraph& graph, Random& random);

/// A default budget: `usual`, and less on a large graph, where each clique takes longer.
std::uint64_t scaled_budget(const SearchGraph& graph, std::uint64_t usual);

}  // namespace mewc
