#include <gtest/gtest.h>

#include <set>

#include "heuristics/portfolio/elite.hpp"
#include "heuristics/portfolio/primal_heuristics.hpp"
#include "simd/dispatch.hpp"
#include "support/brute_force.hpp"
#include "support/random_problem.hpp"

namespace mewc::testing {
namespace {

TEST(Elite, KeepsTheHeaviestCliquesThatDiffer) {
  const Problem problem(random_graph(30, 1, 1));
  Incumbent incumbent(problem);
  Elite elite(incumbent, 2);
  Random random(1);
  const auto weights_drawn = [&] {
    std::set<Weight> weights;
    for (int i = 0; i < 50; ++i) weights.insert(elite.draw(random).weight);
    return weights;
  };
  EXPECT_TRUE(elite.draw(random).vertices.empty());
  elite.offer({{0, 1, 2, 3, 4}, 10});
  elite.offer({{0, 1, 2, 3, 5}, 11});
  EXPECT_EQ(weights_drawn(), (std::set<Weight>{11}));
  elite.offer({{6, 7}, 2});
  elite.offer({{8, 9}, 3});
  EXPECT_EQ(weights_drawn(), (std::set<Weight>{3, 11}));
  const std::vector<Vertex> best{20, 21, 22, 23, 24, 25};
  const Weight weight = problem.weigh(best).value();
  ASSERT_GT(weight, 11);
  incumbent.offer(best, weight, "");
  EXPECT_EQ(weights_drawn(), (std::set<Weight>{11, weight}));
}

TEST(PrimalHeuristics, TheWarmStartEndsAndThePortfolioGoesOnToTheOptimum) {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    const Problem problem = random_problem(seed);
    const Weight best = optimum(problem);
    const Options options;
    Incumbent incumbent(problem, 1, [&](const Clique& clique, bool, std::string_view) {
      EXPECT_EQ(problem.weigh(clique.vertices), clique.weight);
    });
    PrimalHeuristics primal(problem, options, available_simd().back(), incumbent);
    for (const auto quick = primal.warm_start(0, 1); quick->advance();) {
    }
    const auto portfolio = primal.portfolio(0);
    for (int slice = 0; slice < 3 || (slice < 100000 && incumbent.best_weight() < best); ++slice) {
      portfolio->advance();
    }
    EXPECT_EQ(incumbent.best_weight(), best) << seed;
  }
}

}  // namespace
}  // namespace mewc::testing
