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
  /// About how long it takes on this root to give a first useful bound; nothing if it cannot apply.
  /// This is asked on every run, so it must cost next to nothing.
  std::optional<double> (*root_seconds)(const SearchContext& context, const Subtree& root);
  std::unique_ptr<RelaxationSearch> (*make)(const SearchContext& context,
                                            const RelaxationSetup& setup);
  /// Whether it is likely to win if it applies at all, and so gets time whatever the estimates say.
  /// May be null.
  bool (*is_favoured)(const SearchContext& context) = nullptr;
};

/// The relaxations that race the colouring search, and that Options::bound can force.
std::span<const RelaxationEntry> relaxation_table();

}  // namespace mewc
