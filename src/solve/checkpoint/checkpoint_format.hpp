// The bytes of a checkpoint; docs/checkpoints.md describes them. Files of every released version
// must stay readable: to change a field here or in wire.hpp, add a version.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "graph/stop_poll.hpp"
#include "mewc/problem.hpp"
#include "parallel/ranks/communicator.hpp"
#include "search/tree_search.hpp"

namespace mewc {

enum class RunKind : std::uint8_t { kExact, kBronKerbosch, kHeuristic, kCount, kList, kListToFile };

/// What a run is after. Runs can share a checkpoint if this and their problem are the same.
struct Purpose {
  RunKind kind = RunKind::kExact;
  std::uint64_t top = 1;
  /// An enumeration's least weight.
  std::optional<Weight> min_weight;
};

struct RunIdentity {
  RunIdentity() = default;
  /// Reads every edge.
  RunIdentity(const Problem& problem, const Purpose& purpose, const StopPoll& poll = {});

  std::uint64_t vertex_count = 0;
  std::uint64_t edge_count = 0;
  std::uint64_t graph_hash = 0;
  std::uint64_t weight_hash = 0;
  std::uint64_t min_size = 0;
  std::uint64_t max_size = 0;
  Purpose purpose;
};

/// The part of an enumeration's file that holds the cliques counted so far.
struct ListPosition {
  std::uint64_t bytes = 0;
  /// Of the last of them, to know the file again.
  std::uint64_t tail_checksum = 0;
};

/// All ranks together, over all runs so far.
struct SavedState {
  SearchCounters counters;
  /// Heaviest first.
  std::vector<Clique> cliques;
  std::vector<Subtree> open;
  ListPosition list{};
};

bool starts_like_a_checkpoint(std::span<const std::byte> bytes);

Bytes encode_checkpoint(const RunIdentity& identity, const SavedState& state);

/// Throws InputError, whose text completes "FILE: ", unless these are the whole and sound bytes
/// of a checkpoint with this identity.
SavedState decode_checkpoint(std::span<const std::byte> bytes, const RunIdentity& identity,
                             const Problem& problem, const StopPoll& poll = {});

}  // namespace mewc
