// What every method of the table promises.
#include <gtest/gtest.h>

#include "heuristics/run_method.hpp"
#include "simd/dispatch.hpp"
#include "support/brute_force.hpp"
#include "support/random_problem.hpp"
#include "support/simd_paths.hpp"

namespace mewc::testing {
namespace {

using Settings = std::map<std::string, std::string>;

const Settings kShortTabu{{"tabu-length", "100"}};
const Settings kShortAnneal{{"anneal-length", "200"}};

Settings short_settings(const std::string& method) {
  return method == "tabu" ? kShortTabu : method == "anneal" ? kShortAnneal : Settings{};
}

/// Checks every offer, not only the best.
class Inspector final : public CliqueSink {
 public:
  explicit Inspector(const Problem& problem) : problem_(problem) {}

  [[nodiscard]] Weight threshold() const override { return kMinusInfinity; }
  void offer(std::span<const Vertex> vertices, Weight weight, std::string_view) override {
    all_valid =
        all_valid && problem_.weigh(vertices) == weight && problem_.allows_size(vertices.size());
    best = std::max(best, weight);
  }

  bool all_valid = true;
  Weight best = kMinusInfinity;

 private:
  const Problem& problem_;
};

Weight inspect(const MethodEntry& entry, const SearchGraph& graph, const Settings& settings,
               std::uint64_t iterations) {
  Inspector inspector(graph.problem());
  CliqueState state(graph);
  SerialRun run(entry.make(graph, Parameters(entry.info.parameters, settings)),
                {state, inspector, "", [] { return false; }, true}, 1);
  while (run.iterations() < iterations && !run.finished()) run.step();
  EXPECT_TRUE(inspector.all_valid);
  // With a least size there may be no solution, or none that two iterations reach.
  if (graph.problem().min_size() <= 1) {
    EXPECT_GT(inspector.best, kMinusInfinity);
  }
  return inspector.best;
}

TEST(Methods, OfferSolutionsOnlyAndWithTheirTrueWeights) {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    const Problem problem = random_problem(seed);
    if (problem.vertex_count() == 0) continue;
    const Weight best = optimum(problem);
    const SearchGraph graph(problem, available_simd().back(),
                            seed % 3 == 0 ? Layout::kLists : Layout::kRows16);
    for (const MethodEntry& entry : method_table()) {
      SCOPED_TRACE(entry.info.name + " on problem " + std::to_string(seed));
      EXPECT_LE(inspect(entry, graph, short_settings(entry.info.name), 2), best);
    }
    for (const std::string& phase : kTabuPhases) {
      SCOPED_TRACE(phase + " on problem " + std::to_string(seed));
      const Settings settings{{"tabu-phase", phase}, {"tabu-length", "40"}};
      EXPECT_LE(inspect(find_method("tabu"), graph, settings, 2), best);
    }
  }
}

using MethodsOnPath = SimdTest;
MEWC_ON_EVERY_SIMD_PATH(MethodsOnPath);

TEST_P(MethodsOnPath, GiveTheCliquesOfTheScalarPath) {
  // Over 512 vertices, so that rows of bits take several vectors on every path.
  const Problem problem(random_graph(530, 0.2, 1),
                        {.edge_weights = WeightRule::kMod200, .vertex_weights = {}});
  const SearchGraph scalar(problem, Simd::kScalar);
  const SearchGraph graph(problem, GetParam());
  const auto compare = [&](const std::string& name, std::uint64_t iterations,
                           const Settings& settings) {
    const Clique clique = run_method(name, graph, iterations, settings);
    EXPECT_GT(clique.vertices.size(), 2U) << name;
    EXPECT_EQ(problem.weigh(clique.vertices), clique.weight) << name;
    EXPECT_EQ(run_method(name, scalar, iterations, settings), clique) << name;
  };
  for (const MethodEntry& entry : method_table()) {
    compare(entry.info.name, 1, short_settings(entry.info.name));
  }
  for (const std::string& phase : kTabuPhases) {
    compare("tabu", 2, {{"tabu-phase", phase}, {"tabu-length", "100"}});
  }
}

TEST(Methods, TabuAndAnnealingSolveSmallProblemsOfEveryKind) {
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    const Problem problem = random_problem(seed);
    if (problem.vertex_count() == 0) continue;
    const SearchGraph graph(problem, available_simd().back(),
                            seed % 2 == 0 ? Layout::kLists : Layout::kRows16);
    EXPECT_EQ(run_method("tabu", graph, 24, kShortTabu).weight, optimum(problem)) << seed;
    EXPECT_EQ(run_method("anneal", graph, 31, kShortAnneal).weight, optimum(problem)) << seed;
  }
}

}  // namespace
}  // namespace mewc::testing
