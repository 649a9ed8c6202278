#pragma once

#include <memory>
#include <optional>
#include <span>

#include "exact/relaxation/relaxation_search.hpp"

namespace mewc {

struct RelaxationEntry {
  Bound bound;
  SearchMode mode;
  Technique technique;
  /// The tree of a larger root stays on one rank, since not every worker has room for such a node.
  std::size_t Tuning::*most_shared_vertices;
  /// About how long it takes on a root of so many candidates to get near its last bound, and to
  /// give its first. Nothing if it cannot apply.
  std::optional<double> (*root_seconds)(const SearchContext& context, std::size_t candidates);
  std::optional<double> (*first_bound_seconds)(const SearchContext& context,
                                               std::size_t candidates);
  /// Above 0 if the problem's structure suggests that it ends the search within so many roots.
  /// `best_size` is of the best clique so far. Both must cost next to nothing.
  double (*likely_roots)(const SearchContext& context, std::size_t best_size);
  std::unique_ptr<RelaxationSearch> (*make)(const SearchContext& context,
                                            const RelaxationSetup& setup);
};

/// The relaxations that share time with the colouring search, and that Options::bound can force.
std::span<const RelaxationEntry> relaxation_table();

}  // namespace mewc
