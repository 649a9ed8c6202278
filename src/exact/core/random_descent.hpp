// Finds a typical part of a tree, where a node's cost can be measured. The first part that a search
// meets is not typical: on a skewed tree its nodes take three times as long.
#pragma once

#include <optional>
#include <span>
#include <utility>

#include "graph/random.hpp"
#include "search/tree_search.hpp"

namespace mewc {

/// Starts the search on a small part of what is open, drawn by Subtree::fraction: it splits again
/// and again, and keeps either side. False if it has finished that part on the way.
inline bool descend_at_random(TreeSearch& search, std::span<const Subtree> open, Random& random) {
  constexpr int kSplits = 8;
  double fraction = 0;
  const Subtree* drawn = nullptr;
  for (const Subtree& subtree : open) {
    fraction += subtree.fraction;
    if (drawn == nullptr || random.real() * fraction < subtree.fraction) drawn = &subtree;
  }
  if (drawn == nullptr) return false;
  search.start(*drawn);
  fraction = drawn->fraction;
  for (int split = 0; split < kSplits && search.advance(1); ++split) {
    std::optional<Subtree> given = search.split();
    if (!given) continue;
    if (random.real() * fraction < given->fraction) {
      fraction = given->fraction;
      search.start(std::move(*given));
    } else {
      fraction -= given->fraction;
    }
  }
  return search.advance(1);
}

}  // namespace mewc
