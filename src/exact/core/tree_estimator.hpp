// Estimates a tree's size by random probes. Knuth's probe walks from the root to a leaf, and counts
// what it meets divided by the chance of getting there; on average that is the size of the tree.
// But in a deep tree nearly every walk ends early. So a probe here takes several walks down
// together, and at each depth draws anew from all their branches, preferring those that look large
// (Rubinstein's stochastic enumeration). The steps are those of a real search, so any will do.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "exact/core/branch_sampler.hpp"
#include "exact/core/growth_fit.hpp"
#include "exact/core/search_context.hpp"
#include "graph/random.hpp"
#include "search/tree_search.hpp"

namespace mewc {

/// The results of probes of one tree, each weighed by its walks. Workers' sums may be added.
struct ProbeSums {
  double probes = 0;
  double walks = 0;
  double nodes = 0;
  double squares = 0;
  /// The part of `nodes` that was timed, and its time. Below a sparse graph's root, one node may
  /// take a thousand times as long as another.
  double timed_nodes = 0;
  double seconds = 0;

  void add(const ProbeSums& other);
  /// Too low more often than too high. It needs a probe.
  [[nodiscard]] double mean() const { return nodes / walks; }
  /// The mean time of a node, if those that were not timed take this long.
  [[nodiscard]] double node_seconds(double usual) const;
  /// The mean's standard error, as a fraction of it: 1 if one probe makes up the whole sum.
  [[nodiscard]] double relative_error() const;
};

class TreeEstimator final : private CliqueSink {
 public:
  /// The tree is all that is `open`, under the threshold of the context's sink. The sink is offered
  /// nothing.
  TreeEstimator(const SearchContext& context, const SearchMaker& make_search,
                std::vector<Subtree> open, Random random = Random(1),
                BranchBound branch_bound = {});

  /// Turns to another tree of the same problem.
  void restart(std::vector<Subtree> open);
  /// Visits one branch, and returns about its effort.
  std::uint64_t step();

  /// Of the probes since the tree or the threshold last changed. Each has more walks than the last.
  [[nodiscard]] const ProbeSums& sums() const { return sums_; }
  /// Of all walks since the threshold last changed.
  [[nodiscard]] const GrowthFit& growth() const { return growth_; }
  /// What the probe under way has counted so far.
  [[nodiscard]] double nodes_so_far() const { return count_; }

 private:
  struct Sample {
    Subtree subtree;
    /// How many like it the tree is taken to have.
    double multiplicity = 1;
    /// A guess at the work under each branch.
    std::vector<double> guesses{};
    /// The steps that led here.
    GrowthFit walk{};
  };

  [[nodiscard]] Weight threshold() const override { return threshold_; }
  void offer(std::span<const Vertex>, Weight, std::string_view) override {}

  [[nodiscard]] bool is_outdated() const;
  void start_afresh();
  void open_next_root();
  void weigh_roots();
  [[nodiscard]] std::uint64_t visit_effort() const;
  void visit(Sample sample);
  void draw_branches(std::span<const Sample> samples);
  void finish_probe();

  SearchContext context_;
  Weight threshold_;
  std::unique_ptr<TreeSearch> search_;
  Random random_;
  BranchSampler branches_;

  std::vector<Subtree> roots_;
  std::size_t roots_opened_ = 0;
  /// What is open once every root has its branches, and the nodes that this took.
  std::vector<Sample> below_roots_;
  double root_nodes_ = 0;

  /// The probe under way: the branches still to visit at this depth, and what is open below.
  std::vector<Sample> drawn_;
  std::vector<Sample> open_;
  double count_ = 0;
  double timed_count_ = 0;
  double seconds_ = 0;
  double walks_ = 0;

  ProbeSums sums_;
  GrowthFit growth_;
};

}  // namespace mewc
