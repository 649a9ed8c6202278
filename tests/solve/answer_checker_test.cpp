#include "solve/answer_checker.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "graph/random.hpp"
#include "support/random_problem.hpp"

namespace mewc::testing {
namespace {

TEST(AnswerChecker, AgreesWithWeighingEachCliqueAfresh) {
  const Problem problem(random_graph(150, 0.998, 1), {WeightRule::kMod200, WeightRule::kMod200});
  AnswerChecker checker(problem);
  Random random(1);
  std::vector<Vertex> clique{0};
  int large = 0;
  int refused = 0;
  for (int step = 0; step < 1500; ++step) {
    std::vector<Vertex> next = clique;
    if (next.size() > 60) next.erase(next.begin() + static_cast<int>(random.below(next.size())));
    // It may be there already, or not be adjacent, or not exist.
    next.push_back(random.below(152));
    const std::optional<Weight> weight = problem.weigh(next);
    if (!weight) {
      EXPECT_THROW(checker.check(next, problem.weigh(clique).value()), std::logic_error);
      checker.check(clique, problem.weigh(clique).value());
      ++refused;
      continue;
    }
    if (step % 7 == 0) {
      EXPECT_THROW(checker.check(next, *weight + 1), std::logic_error);
    }
    checker.check(next, *weight);
    clique = next;
    large += clique.size() > AnswerChecker::kSmall ? 1 : 0;
  }
  EXPECT_GT(large, 300);
  EXPECT_GT(refused, 300);
}

}  // namespace
}  // namespace mewc::testing
