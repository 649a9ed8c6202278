// The bytes of a checkpoint; docs/internals/checkpoint-format.md describes them. Files of every
// released version must stay readable: to change a field here or in wire.hpp, add a version.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "graph/stop_poll.hpp"
#include "mewc/problem.hpp"
#include "mewc/result.hpp"
#include "parallel/cliques/clique_counts.hpp"
#include "search/tree_search.hpp"
#include "search/wire.hpp"

namespace mewc {

enum class RunKind : std::uint8_t { kExact, kBronKerbosch, kHeuristic, kCount, kList, kListToFile };

/// What a run is after. Runs can share a checkpoint if this and their problem are the same.
struct Purpose {
  RunKind kind = RunKind::kExact;
  std::uint64_t top = 1;
  /// An enumeration's least weight.
  std::optional<Weight> min_weight;
  /// Options::all_optimal, Enumeration::all, or widens_ranking().
  bool all = false;
  std::uint64_t disjoint = 0;
  std::optional<std::uint64_t> limit{};
};

struct RunIdentity {
  RunIdentity() = default;
  /// Reads every edge or, if the problem lists them and that is allowed, every conflict.
  RunIdentity(const Problem& problem, const Purpose& purpose, const StopPoll& poll = {},
              bool by_conflicts = true);

  std::uint64_t vertex_count = 0;
  std::uint64_t edge_count = 0;
  std::uint64_t graph_hash = 0;
  std::uint64_t weight_hash = 0;
  std::uint64_t min_size = 0;
  std::uint64_t max_size = 0;
  Purpose purpose;
  /// Of the included and excluded vertices, and the constraints; 0 without any.
  std::uint64_t choice_hash = 0;
  bool minimize = false;
};

/// The part of an enumeration's file that holds the cliques counted so far.
struct ListPosition {
  std::uint64_t bytes = 0;
  /// Of the last of them, to know the file again.
  std::uint64_t tail_checksum = 0;
};

/// One of Options::disjoint's cliques, whose search has ended.
struct PeeledClique {
  Clique clique;
  CliqueProof proof;
};

void wire_fields(auto& wire, Like<PeeledClique> auto& peeled) {
  wire(peeled.clique, peeled.proof.status, peeled.proof.bound);
}

/// A tree beside the leader's, of the search with this bound.
struct SavedTree {
  Bound bound = Bound::kColouring;
  double seconds = 0;
  std::vector<Subtree> open{};
};

/// Each tree holds every clique that is still to be considered, so any one of them is enough.
struct SavedTrees {
  /// Whose tree SavedState::open is.
  Bound leader = Bound::kColouring;
  double leader_seconds = 0;
  std::vector<SavedTree> followers{};
};

/// How the search of a problem's kernel stands; see solve/conflicts/kernel_run.hpp. A run that has
/// no use for it finds the whole problem in SavedState::open.
struct SavedKernel {
  /// Other reductions leave another kernel, for which the rest means nothing.
  std::uint64_t hash = 0;
  /// The best set so far, of the kernel's vertices.
  std::vector<Vertex> chosen{};
  /// So many components, from the smallest, are proved.
  std::uint64_t proved = 0;
  /// Of the next one. Empty if its search has not begun.
  std::vector<Subtree> open{};
  SavedTrees trees{};
  double fraction_done = 0;
};

void wire_fields(auto& wire, Like<SavedTree> auto& tree) {
  wire(tree.bound, tree.seconds, tree.open);
}

void wire_fields(auto& wire, Like<SavedTrees> auto& trees) {
  wire(trees.leader, trees.leader_seconds, trees.followers);
}

void wire_fields(auto& wire, Like<SavedKernel> auto& kernel) {
  wire(kernel.hash, kernel.chosen, kernel.proved, kernel.open, kernel.trees, kernel.fraction_done);
}

/// All ranks together, over all runs so far. `cliques` and `open` are of the problem as a Reduction
/// leaves it.
struct SavedState {
  SearchCounters counters;
  /// Heaviest first.
  std::vector<Clique> cliques;
  std::vector<Subtree> open;
  ListPosition list{};
  std::vector<PeeledClique> peeled{};
  SavedTrees trees{};
  /// Of a count, in the caller's problem. Size 0 has the cliques whose size was not kept.
  CliqueCounts counts{};
  std::optional<SavedKernel> kernel{};
};

/// To the weights of the cliques and to the bounds of the subtrees.
void add_to_weights(SavedState& state, Weight amount);

bool starts_like_a_checkpoint(std::span<const std::byte> bytes);

Bytes encode_checkpoint(const RunIdentity& identity, const SavedState& state);

/// Throws InputError, whose text completes "FILE: ", unless these are the whole and sound bytes
/// of a checkpoint with this identity.
SavedState decode_checkpoint(std::span<const std::byte> bytes, const RunIdentity& identity,
                             const Problem& problem, const StopPoll& poll = {});

/// Throws likewise unless the cliques and subtrees can be of the problem that is searched.
void check_saved_search(const SavedState& state, const Problem& searched,
                        const StopPoll& poll = {});

}  // namespace mewc
