#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "search/clique_sink.hpp"
#include "search/subtree.hpp"

namespace mewc {

/// Counts stop at the largest number, since counting by pivots can pass it.
inline std::uint64_t saturated_sum(std::uint64_t a, std::uint64_t b) {
  return a + b < a ? ~std::uint64_t{0} : a + b;
}

/// Totals over all the subtrees that one search has worked on.
struct SearchCounters {
  std::uint64_t nodes = 0;
  /// Cliques found by an enumeration.
  std::uint64_t cliques = 0;
  /// The sum of Subtree::fraction over what is finished.
  double fraction_done = 0;

  SearchCounters& operator+=(const SearchCounters& other) {
    nodes += other.nodes;
    cliques = saturated_sum(cliques, other.cliques);
    fraction_done += other.fraction_done;
    return *this;
  }
};

/// One thread's depth-first search. It runs in slices, so that its owner decides when to talk
/// to other workers. Between slices, every clique of the subtree is in exactly one of: what is
/// finished (and counted), what split() gave away, and open_subtrees().
class TreeSearch {
 public:
  /// A slice of this effort takes roughly 0.1 to 1 ms.
  static constexpr std::uint64_t kUsualEffort = 1000;

  virtual ~TreeSearch() = default;

  /// Drops whatever is open and takes this subtree. The real work is left to advance().
  virtual void start(Subtree subtree) = 0;

  /// Searches on, by at least one step; a unit of effort is about one small node. Returns false
  /// once nothing is open.
  virtual bool advance(std::uint64_t effort) = 0;

  /// Gives away some of the shallowest open branches, if it can and still have work.
  virtual std::optional<Subtree> split() = 0;

  /// A copy of all that is open, shallowest first.
  [[nodiscard]] virtual std::vector<Subtree> open_subtrees() = 0;

  /// As Subtree::bound, for all that is open; kMinusInfinity if nothing is. It costs about as
  /// much as a node near the root.
  [[nodiscard]] virtual Weight bound() = 0;

  [[nodiscard]] virtual SearchCounters counters() const = 0;

  /// The seconds that it would take for these subtrees, where it has a model of that: probes would
  /// cost a relaxation too much.
  [[nodiscard]] virtual std::optional<double> seconds_for(std::span<const Subtree>) const {
    return std::nullopt;
  }
};

using SearchMaker = std::function<std::unique_ptr<TreeSearch>(CliqueSink&)>;

}  // namespace mewc
