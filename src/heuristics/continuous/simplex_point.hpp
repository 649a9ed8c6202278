// A point x of the simplex, and the two ways in which it descends x'Qx (see motzkin_straus.hpp).
//
// Q is never formed. With h = 1/2w, (Qx)(i) is h(i)x(i) plus (h(i) + h(j))x(j) for each j that is
// not adjacent to i, and that sum is taken over the edges or the missing edges of the support,
// whichever are fewer. Vertices that have died out are dropped, so steps get cheaper.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "graph/local_index.hpp"
#include "heuristics/core/search_graph.hpp"

namespace mewc {

class SimplexPoint {
 public:
  /// `weights` are positive and outlive the point.
  SimplexPoint(const SearchGraph& graph, std::span<const double> weights);

  /// Puts x on these distinct vertices, in proportion to their positive masses.
  void assign(std::span<const Vertex> vertices, std::span<const double> masses);

  /// x'Qx.
  [[nodiscard]] double value() const { return value_; }
  /// The vertices with x > 0, by falling x.
  [[nodiscard]] std::vector<Vertex> support() const;

  /// One step of the discrete replicator equation, for the payoffs max Q - Q. It never raises the
  /// value. Returns how far x moved, in the 1-norm.
  double replicate();

  /// For a point at rest, Theorem 2.3: moves the whole mass of a vertex to one that is not
  /// adjacent to it, choosing the pair that lowers the value most. False if no pair does.
  bool repair();

 private:
  struct Species {
    Vertex vertex;
    double h;
    double x;
    /// (Qx)(i).
    double cost;
  };

  void drop_dying(double least_part);
  void list_pairs();
  void evaluate();
  [[nodiscard]] std::span<const Vertex> listed(std::size_t i) const {
    return std::span(pairs_).subspan(offsets_[i], offsets_[i + 1] - offsets_[i]);
  }
  [[nodiscard]] std::size_t lightest_rival(std::size_t j) const;

  const SearchGraph& graph_;
  std::span<const double> weights_;
  LocalIndex index_;
  /// By falling h. Those with x = 0 stay until the lists are made again.
  std::vector<Species> species_;
  /// For each species, in increasing order, those adjacent to it or, if `lists_missing_`, the rest.
  std::vector<Vertex> pairs_;
  std::vector<std::size_t> offsets_;
  bool lists_missing_;
  double value_ = 0;
};

}  // namespace mewc
