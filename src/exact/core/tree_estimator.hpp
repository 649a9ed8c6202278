// Knuth's estimate of a tree's size. A probe walks from the root to a leaf, taking one branch at
// random at each node, and counts what it meets divided by the chance of getting there. On average
// that is the size of the tree. The probes take the steps of a real search, so they work for any.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "graph/random.hpp"
#include "search/clique_sink.hpp"
#include "search/tree_search.hpp"

namespace mewc {

class TreeEstimator final : private CliqueSink {
 public:
  /// The tree is that of the sink's threshold. The sink is offered nothing.
  TreeEstimator(const SearchMaker& make_search, const CliqueSink& sink, Subtree root);

  /// Takes one step of a probe, and returns about its effort. A new threshold starts afresh.
  std::uint64_t step();

  [[nodiscard]] std::size_t probes() const { return probes_; }
  /// The mean of the last threshold that has a finished probe. Too low more often than too high.
  [[nodiscard]] double nodes() const { return nodes_; }

 private:
  [[nodiscard]] Weight threshold() const override { return threshold_; }
  void offer(std::span<const Vertex>, Weight, std::string_view) override {}

  /// Takes a step from the subtree's root, and returns what is open afterwards.
  std::vector<Subtree> expand(Subtree subtree);
  Subtree choose_branch(const std::vector<Subtree>& open);

  const CliqueSink& sink_;
  Weight threshold_;
  std::unique_ptr<TreeSearch> search_;
  Subtree root_;
  Random random_{1};

  bool is_root_expanded_ = false;
  std::vector<Subtree> below_root_;
  double root_nodes_ = 0;

  /// The probe under way: where it is, how many such places it stands for, and its count.
  std::vector<Subtree> open_;
  double multiplicity_ = 1;
  double count_ = 0;

  std::size_t probes_ = 0;
  double nodes_ = 0;
};

}  // namespace mewc
