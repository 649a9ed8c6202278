// A time limit or a signal is answered soon. Work is counted here, not timed.
#include <gtest/gtest.h>

#include <algorithm>

#include "heuristics/greedy/greedy.hpp"
#include "heuristics/run_method.hpp"
#include "simd/dispatch.hpp"
#include "support/random_problem.hpp"

namespace mewc::testing {
namespace {

/// Wants every clique, as an incumbent does that still has room.
class OfferCounter final : public CliqueSink {
 public:
  [[nodiscard]] Weight threshold() const override { return kMinusInfinity; }
  void offer(std::span<const Vertex> vertices, Weight, std::string_view) override {
    pairs += vertices.size() * vertices.size();
    largest = std::max(largest, vertices.size());
  }

  std::size_t pairs = 0;
  std::size_t largest = 0;
};

TEST(Stopping, AClimbToALargeCliqueOffersFewRunnersUpBetweenTwoChecks) {
  constexpr std::size_t kSize = 700;
  const Problem problem(random_graph(kSize, 1, 1));
  const SearchGraph graph(problem, available_simd().back());
  for (const char* name : {"tabu", "anneal"}) {
    const MethodEntry entry = find_method(name);
    OfferCounter sink;
    CliqueState state(graph);
    const auto stopped = [&] {
      EXPECT_LE(std::exchange(sink.pairs, 0), 4 * SearchGraph::kWorkBetweenStopChecks) << name;
      return sink.largest == kSize;
    };
    SerialRun(entry.make(graph, Parameters(entry.info.parameters, {})),
              {state, sink, name, stopped, true}, 1)
        .step();
    EXPECT_EQ(sink.largest, kSize) << name;
  }
}

TEST(Stopping, AStoppedSetUpEndsEarlyAndEveryMethodStillFindsAClique) {
  const Problem problem(random_graph(1100, 0.95, 1));
  const auto stopped = [] { return true; };
  const SearchGraph graph(problem, available_simd().back(), {}, stopped);
  EXPECT_FALSE(graph.is_dense());
  EXPECT_EQ(strengths(graph).back(), 0);
  for (const MethodEntry& entry : method_table()) {
    Incumbent incumbent(problem);
    CliqueState state(graph);
    SerialRun(entry.make(graph, Parameters(entry.info.parameters, {})),
              {state, incumbent, "", stopped}, 1)
        .step();
    ASSERT_EQ(incumbent.cliques().size(), 1U) << entry.info.name;
    EXPECT_EQ(problem.weigh(incumbent.cliques()[0].vertices), incumbent.best_weight());
  }
}

TEST(Stopping, RankingInStretchesSortsAllUnlessItIsStopped) {
  const Problem problem(Graph(Graph::lists_of(300000, {}, false)));
  Random random(1);
  std::vector<double> keys(problem.vertex_count());
  std::ranges::generate(keys, [&] { return random.real(); });
  for (const bool stops : {false, true}) {
    const SearchGraph graph(problem, Simd::kScalar, {}, [&] { return stops; });
    const auto key = [&](Vertex v) { return -keys[v]; };
    EXPECT_NE(std::ranges::is_sorted(ranked_by(graph, keys), {}, key), stops);
  }
}

}  // namespace
}  // namespace mewc::testing
