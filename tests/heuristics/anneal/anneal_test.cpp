#include <gtest/gtest.h>

#include "heuristics/run_method.hpp"
#include "simd/dispatch.hpp"
#include "support/random_problem.hpp"

namespace mewc::testing {
namespace {

TEST(Anneal, RefusesAScheduleThatHeats) {
  const Problem problem(random_graph(5, 0.5, 1));
  EXPECT_THROW(run_method("anneal", SearchGraph(problem, Simd::kScalar), 1,
                          {{"anneal-last-temperature", "9"}}),
               InputError);
}

}  // namespace
}  // namespace mewc::testing
