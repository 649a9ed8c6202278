#pragma once

#include <cstdint>
#include <functional>
#include <memory>

#include "mewc/options.hpp"
#include "mewc/problem.hpp"
#include "search/incumbent.hpp"

namespace mewc {

/// A heuristic that one thread runs in slices, between slices of the exact search.
class PrimalHeuristic {
 public:
  virtual ~PrimalHeuristic() = default;

  /// Works for about a millisecond or less and offers what it finds. Returns false once its
  /// budget is spent.
  virtual bool advance() = 0;
};

/// The heuristics that help one rank's exact search, and the data that they share.
class PrimalHeuristics {
 public:
  /// `simd` is a path that this processor has. The arguments must outlive this object, and it the
  /// heuristics that it makes. `stopped` is as for SearchGraph.
  PrimalHeuristics(const Problem& problem, const Options& options, Simd simd, Incumbent& incumbent,
                   std::function<bool()> stopped = {});
  ~PrimalHeuristics();

  /// Whether they move on adjacency lists, for want of room for a matrix.
  [[nodiscard]] bool use_lists() const;

  /// One worker's part of a short tabu search whose effort scales with the graph. Workers are
  /// numbered over all ranks. Any thread may call this.
  [[nodiscard]] std::unique_ptr<PrimalHeuristic> warm_start(std::uint64_t worker,
                                                            std::uint64_t worker_count);

  /// One worker's portfolio, which has no budget. Any thread may call this.
  [[nodiscard]] std::unique_ptr<PrimalHeuristic> portfolio(std::uint64_t worker);

 private:
  struct Shared;
  std::unique_ptr<Shared> shared_;
};

}  // namespace mewc
