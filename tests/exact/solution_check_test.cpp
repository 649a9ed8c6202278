#include "search/solution_check.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <stdexcept>

#include "exact/search_harness.hpp"
#include "graph/random.hpp"
#include "search/incumbent.hpp"
#include "support/brute_force.hpp"
#include "support/random_problem.hpp"
#include "support/seeds.hpp"
#include "support/simd_paths.hpp"

namespace mewc::testing {
namespace {

enum class Fault { kNone, kPrune, kSplit, kDoubleSplit, kSavedBound, kReportedBound };

/// A sound search with one fault added.
class FaultySearch final : public TreeSearch, private CliqueSink {
 public:
  FaultySearch(const SearchMaker& make, CliqueSink& sink, Fault fault)
      : sink_(sink), fault_(fault), search_(make(*this)) {}

  void start(Subtree subtree) override { search_->start(std::move(subtree)); }
  bool advance(std::uint64_t effort) override { return search_->advance(effort); }
  std::optional<Subtree> split() override {
    if (fault_ == Fault::kDoubleSplit) return search_->open_subtrees().front();
    std::optional<Subtree> given = search_->split();
    if (given && fault_ == Fault::kSplit) given->candidates = given->branches;
    return given;
  }
  std::vector<Subtree> open_subtrees() override {
    std::vector<Subtree> open = search_->open_subtrees();
    for (Subtree& subtree : open) subtree.bound = fault_ == Fault::kSavedBound ? 0 : subtree.bound;
    return open;
  }
  Weight bound() override { return fault_ == Fault::kReportedBound ? 0 : search_->bound(); }
  [[nodiscard]] SearchCounters counters() const override { return search_->counters(); }

 private:
  [[nodiscard]] Weight threshold() const override {
    return sink_.threshold() + (fault_ == Fault::kPrune ? 1 : 0);
  }
  void offer(std::span<const Vertex> vertices, Weight weight, std::string_view by) override {
    sink_.offer(vertices, weight, by);
  }

  CliqueSink& sink_;
  Fault fault_;
  std::unique_ptr<TreeSearch> search_;
};

/// The optimum is known from the start, so none of the faults would change the answer.
std::string complaint_about(Fault fault) {
  const Problem problem(random_graph(40, 0.6, 3),
                        {.edge_weights = WeightRule::kMod200, .vertex_weights = std::nullopt});
  const Clique best = all_cliques(problem, true).front();
  Incumbent incumbent(problem);
  incumbent.offer(best.vertices, best.weight, "test");
  const SearchPlan plan(problem, {}, Simd::kScalar, kDefaultTuning);
  const SearchMaker sound = maker_of(plan);
  SolutionCheck check(problem, best.vertices);
  const auto search = check.watch(
      [&](CliqueSink& sink) { return std::make_unique<FaultySearch>(sound, sink, fault); },
      incumbent);
  try {
    for (std::vector<Subtree> waiting{plan.root(kMinusInfinity)}; !waiting.empty();) {
      search->start(waiting.back());
      waiting.pop_back();
      while (search->advance(1)) {
        static_cast<void>(search->bound());
        if (auto given = search->split()) waiting.push_back(*given);
      }
    }
  } catch (const std::logic_error& error) {
    return error.what();
  }
  return check.is_reached() ? "none" : "not reached";
}

TEST(SolutionCheck, NamesTheStepThatCutsTheOptimumOff) {
  EXPECT_EQ(complaint_about(Fault::kNone), "none");
  const auto names = [](Fault fault, const char* step) {
    const std::string complaint = complaint_about(fault);
    EXPECT_NE(complaint.find(step), std::string::npos) << complaint;
  };
  names(Fault::kPrune, "a prune");
  names(Fault::kSplit, "a split cut off");
  names(Fault::kDoubleSplit, "two subtrees");
  names(Fault::kSavedBound, "the bound after");
  names(Fault::kReportedBound, "a reported bound");
}

/// A choice of one of two vertices from each of 100 classes, far beyond brute force. A few pairs
/// clash, and the planted choice has heavier edges.
Problem planted_choice(std::uint64_t seed, std::vector<Vertex>& planted) {
  constexpr Vertex kClasses = 100;
  Random random(seed);
  std::vector<bool> is_planted(2 * kClasses);
  for (Vertex c = 0; c < kClasses; ++c) {
    planted.push_back(2 * c + static_cast<Vertex>(random.below(2)));
    is_planted[planted.back()] = true;
  }
  std::vector<Edge> edges;
  for (Vertex v = 0; v < 2 * kClasses; ++v) {
    for (Vertex u = 0; u < v - v % 2; ++u) {
      const bool both = is_planted[u] && is_planted[v];
      if (both || !random.chance(0.02))
        edges.push_back({u, v, random.between(both ? 70 : 50, 100)});
    }
  }
  return Problem(Graph(Graph::lists_of(is_planted.size(), edges, true)));
}

using SolutionCheckOnPath = SimdTest;
MEWC_ON_EVERY_SIMD_PATH(SolutionCheckOnPath);

TEST_P(SolutionCheckOnPath, FollowsAnOptimumThroughMessagePassingAtFullSize) {
  for (const std::uint64_t seed : seeds(5)) {
    std::vector<Vertex> planted;
    const Problem problem = planted_choice(seed, planted);
    SolutionCheck check(problem, planted);
    Incumbent incumbent(problem);
    incumbent.offer(planted, check.clique().weight, "test");
    const SearchPlan plan(problem, {}, GetParam(), kDefaultTuning);
    TechniqueLog log;
    const SearchMaker make = [&](CliqueSink& sink) { return plan.make_search(sink, log); };
    search_in_pieces([&](CliqueSink& sink) { return check.watch(make, sink); },
                     plan.root(kMinusInfinity), incumbent, seed);
    EXPECT_TRUE(check.is_reached());
    EXPECT_EQ(incumbent.best_weight(), check.clique().weight);
    const auto reports = log.reports();
    EXPECT_EQ(std::ranges::max(reports, {}, &TechniqueReport::nodes).name, "message-passing");
  }
}

}  // namespace
}  // namespace mewc::testing
