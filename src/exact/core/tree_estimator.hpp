// Estimates a tree's size by random probes. Knuth's probe walks from the root to a leaf, and counts
// what it meets divided by the chance of getting there; on average that is the size of the tree.
// But in a deep tree nearly every walk ends early. So a probe here takes several walks down
// together, and at each depth draws anew from all their branches, preferring those that look large
// (Rubinstein's stochastic enumeration). The steps are those of a real search, so any will do.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "graph/random.hpp"
#include "search/tree_search.hpp"

namespace mewc {

class TreeEstimator final : private CliqueSink {
 public:
  /// The tree is that of the sink's threshold. The sink is offered nothing.
  TreeEstimator(const SearchMaker& make_search, const CliqueSink& sink, Subtree root);

  /// Visits one node, and returns about its effort.
  std::uint64_t step();

  /// Those since the threshold last changed. Each has more walks than the last.
  [[nodiscard]] std::size_t probes() const { return probes_; }
  /// Their mean, or an earlier threshold's until there is one. Too low more often than too high.
  [[nodiscard]] double nodes() const { return nodes_; }

 private:
  struct Sample {
    Subtree subtree;
    /// How many like it the tree is taken to have.
    double multiplicity = 1;
  };

  [[nodiscard]] Weight threshold() const override { return threshold_; }
  void offer(std::span<const Vertex>, Weight, std::string_view) override {}

  void visit(Sample sample);
  void draw_branches();
  void finish_probe();

  const CliqueSink& sink_;
  Weight threshold_;
  std::unique_ptr<TreeSearch> search_;
  Subtree root_;
  Random random_{1};

  /// What is open after the root's visit, and the nodes that this took.
  std::vector<Sample> below_root_;
  double root_nodes_ = 0;
  bool knows_root_ = false;

  /// The probe under way: the branches still to visit at this depth, and what is open below.
  std::vector<Sample> drawn_;
  std::vector<Sample> open_;
  double count_ = 0;
  double walks_ = 0;

  std::size_t probes_ = 0;
  double walks_done_ = 0;
  double nodes_ = 0;
};

}  // namespace mewc
