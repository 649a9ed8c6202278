#pragma once

#include <cstddef>
#include <mutex>
#include <vector>

#include "graph/random.hpp"
#include "search/incumbent.hpp"

namespace mewc {

/// A few heavy cliques that differ from each other, shared by the portfolios of one rank.
class Elite {
 public:
  /// The incumbent brings in what other ranks and the exact search find.
  Elite(const Incumbent& incumbent, std::size_t capacity);

  /// The clique competes with the one that it resembles, if any, and else with the lightest.
  void offer(const Clique& clique);
  /// Heavier ones are likelier. It has no vertices if there is none yet.
  Clique draw(Random& random);
  /// The last one offered of those with the most vertices. It may come from a walk that ignores the
  /// weights, and be far from its best.
  Clique largest();
  /// Whether the heaviest has as many.
  bool has_largest_first();

 private:
  void insert(const Clique& clique);

  const Incumbent& incumbent_;
  std::size_t capacity_;
  std::mutex mutex_;
  /// Heaviest first.
  std::vector<Clique> cliques_;
  Clique largest_;
};

}  // namespace mewc
