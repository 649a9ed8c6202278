#include "exact/core/tree_estimator.hpp"

#include <gtest/gtest.h>

#include "exact/search_harness.hpp"
#include "search/incumbent.hpp"
#include "support/random_problem.hpp"

namespace mewc::testing {
namespace {

std::uint64_t nodes_of(const SearchMaker& make, const Subtree& root, CliqueSink& sink) {
  const auto search = make(sink);
  search->start(root);
  while (search->advance(TreeSearch::kUsualEffort)) {
  }
  return search->counters().nodes;
}

TEST(TreeEstimator, ComesWithinAFactorOfTwoOfTheRealTree) {
  Objective mod200;
  mod200.edge_weights = WeightRule::kMod200;
  Objective limited;
  limited.max_size = 10;
  // A bushy tree, a deep one, and one of the size-limited search.
  for (const Problem& problem :
       {Problem(random_graph(100, 0.7, 1), mod200), Problem(signed_graph(28, 1, 100, 1)),
        Problem(signed_graph(32, 1, 100, 1), limited)}) {
    const SearchPlan plan(problem, {}, Simd::kScalar, kDefaultTuning);
    const SearchMaker make = maker_of(plan);
    const Subtree root = plan.root(kMinusInfinity);
    Incumbent incumbent(problem);
    nodes_of(make, root, incumbent);
    const auto real = static_cast<double>(nodes_of(make, root, incumbent));

    TreeEstimator estimator(make, incumbent, root);
    while (estimator.probes() < 20) estimator.step();
    EXPECT_GT(estimator.nodes(), real / 2);
    EXPECT_LT(estimator.nodes(), real * 2);
  }
}

}  // namespace
}  // namespace mewc::testing
