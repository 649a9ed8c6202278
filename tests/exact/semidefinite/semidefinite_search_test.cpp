#include <gtest/gtest.h>

#include <algorithm>
#include <list>
#include <thread>

#include "exact/relaxation_table.hpp"
#include "exact/subproblems.hpp"
#include "graph/random.hpp"
#include "search/incumbent.hpp"
#include "simd/dispatch.hpp"
#include "support/brute_force.hpp"
#include "support/random_problem.hpp"
#include "support/seeds.hpp"

namespace mewc::testing {
namespace {

/// Short nodes make for much branching, and without rounding the tree itself must find the cliques.
Tuning varied_tuning(std::uint64_t seed) {
  Tuning tuning;
  tuning.hand_over = seed % 5 == 0;
  tuning.hand_over_vertices = 5;
  tuning.sdp_rounding = seed % 4 < 2;
  tuning.sdp_node_rounds = seed % 3 == 0 ? 1 : 8;
  tuning.best_first_nodes = seed % 7;
  tuning.subspace_spares = 1;
  tuning.early_branching_nodes = 1;
  tuning.sdp_vertices = seed % 11 == 0 ? 6 : 100;
  tuning.sdp_whole_vertices = seed % 2 == 0 ? 4 : 100;
  tuning.sdp_tile = 3 + seed % 3;
  return tuning;
}

void check(const Problem& problem, std::size_t top, const Tuning& tuning, std::uint64_t seed) {
  const SearchPlan plan(problem, goal_for(problem, top), Simd::kScalar, tuning,
                        Bound::kSemidefinite);
  expect_heaviest(problem, maker_of(plan), plan.root(kMinusInfinity), top, seed);
}

TEST(SemidefiniteSearch, FindsTheHeaviestFew) {
  for (const std::uint64_t seed : seeds(500)) {
    check(random_problem(seed, 8 + seed % 9), seed % 4 == 0 ? 3 : 1, varied_tuning(seed), seed);
  }
}

TEST(SemidefiniteSearch, IsRightWithAnyTuning) {
  for (const std::uint64_t seed : seeds(150)) {
    Tuning tuning = random_tuning(seed);
    tuning.sdp_node_rounds = std::min<std::size_t>(tuning.sdp_node_rounds, 4);
    tuning.sdp_round_steps = std::min<std::size_t>(tuning.sdp_round_steps, 6);
    tuning.sdp_first_steps = std::min<std::size_t>(tuning.sdp_first_steps, 6);
    check(random_problem(seed, 12), 1, tuning, seed);
  }
}

// A checkpoint of the colouring search holds such subtrees.
TEST(SemidefiniteSearch, TakesSubtreesWithBranches) {
  for (const std::uint64_t seed : seeds(150)) {
    const Problem problem = random_problem(seed, 12);
    const Tuning tuning = varied_tuning(seed);
    const SearchPlan plan(problem, {}, Simd::kScalar, tuning, Bound::kSemidefinite);
    Subtree root = plan.root(kMinusInfinity);
    root.branches = root.candidates;
    Random(seed).shuffle(root.branches);
    expect_heaviest(problem, maker_of(plan), root, 1, seed);
  }
}

TechniqueReport solve_checked(const Problem& problem, Bound bound, Incumbent& incumbent) {
  const std::vector<Clique> known = incumbent.cliques();
  const SearchPlan plan(problem, {}, available_simd().back(), kDefaultTuning, bound);
  TechniqueLog log;
  const SearchMaker make = [&](CliqueSink& sink) { return plan.make_search(sink, log); };
  std::optional<SolutionCheck> check;
  if (!known.empty()) check.emplace(problem, known.front().vertices);
  const auto search = check ? check->watch(make, incumbent) : make(incumbent);
  search->start(plan.root(kMinusInfinity));
  while (search->advance(TreeSearch::kUsualEffort)) {
  }
  EXPECT_TRUE(!check || check->is_reached());
  return std::ranges::max(log.reports(), {}, &TechniqueReport::seconds);
}

TEST(SemidefiniteSearch, AgreesWithColouringBeyondBruteForce) {
  for (const std::uint64_t seed : seeds(24)) {
    Objective objective;
    if (seed % 4 == 1) objective.min_size = objective.max_size = 7;
    if (seed % 4 == 2) objective.max_size = 6;
    if (seed % 4 == 3) objective.min_size = 9;
    const Weight largest = seed % 3 == 0 ? Weight{1} << 50 : 100;
    const Problem problem(signed_graph(28, seed % 2 == 0 ? 1 : 0.9, largest, seed), objective);
    Incumbent by_colouring(problem);
    solve_checked(problem, Bound::kColouring, by_colouring);
    const Weight optimum = by_colouring.best_weight();
    solve_checked(problem, Bound::kSemidefinite, by_colouring);
    Incumbent unaided(problem);
    solve_checked(problem, Bound::kSemidefinite, unaided);
    EXPECT_EQ(by_colouring.best_weight(), optimum) << "seed " << seed;
    EXPECT_EQ(unaided.best_weight(), optimum) << "seed " << seed;
  }
}

/// Counts effort as time, so it is repeatable.
struct LongSearch {
  LongSearch() { tuning.hand_over = tuning.triangle_cuts = tuning.sdp_fixing = false; }

  /// With a rank of its own, which has solved no root.
  std::unique_ptr<RelaxationSearch> start(std::optional<Subtree> subtree = {}) {
    const SearchPlan& plan = plans.emplace_back(problem, SearchGoal{.repeatable = true},
                                                Simd::kScalar, tuning, Bound::kSemidefinite);
    auto search = plan.make_relaxation(relaxation_table().front(), incumbent, log);
    search->start(subtree ? *std::move(subtree) : plan.root(kMinusInfinity));
    return search;
  }

  /// The first that it can split off once it knows what branching gains.
  Subtree stolen() {
    const auto victim = start();
    while (!victim->forecast().is_measured && victim->advance(1)) {
    }
    return victim->split().value();
  }

  const Problem problem{signed_graph(60, 1, 100, 1)};
  Tuning tuning;
  Incumbent incumbent{problem};
  TechniqueLog log;
  std::list<SearchPlan> plans;
};

TEST(SemidefiniteSearch, AThiefGoesOnFromTheVictimsMultipliers) {
  LongSearch whole;
  Subtree subtree = whole.stolen();
  const auto seconds_for_one_node = [&] {
    const auto thief = whole.start(subtree);
    while (thief->counters().nodes < 2 && thief->advance(1)) {
    }
    return thief->seconds_spent();
  };
  EXPECT_TRUE(whole.start(subtree)->forecast().is_measured);
  const double warm = seconds_for_one_node();
  subtree.warm_start.clear();
  EXPECT_FALSE(whole.start(subtree)->forecast().is_measured);
  EXPECT_LT(warm, seconds_for_one_node());
}

TEST(SemidefiniteSearch, SplitsANodeSeveralWaysBeforeItIsBounded) {
  LongSearch whole;
  const auto victim = whole.start();
  std::vector<Subtree> parts;
  while (parts.empty() && victim->advance(1)) {
    while (std::optional<Subtree> part = victim->split()) parts.push_back(std::move(*part));
  }
  EXPECT_GT(parts.size(), 4);
  EXPECT_LE(victim->counters().nodes, 2);

  // The graph is complete, so the parts hold every set of vertices.
  std::ranges::move(victim->open_subtrees(), std::back_inserter(parts));
  double sets = 0;
  double fraction = 0;
  for (const Subtree& part : parts) {
    sets += std::exp2(static_cast<double>(part.candidates.size()) - 60);
    fraction += part.fraction;
  }
  EXPECT_DOUBLE_EQ(sets, 1);
  EXPECT_NEAR(fraction, 1, 1e-9);
}

TEST(SemidefiniteSearch, SplitsOffNoCliqueThatIsTooLarge) {
  Objective objective;
  objective.max_size = 4;
  const Problem problem(signed_graph(40, 1, 100, 1), objective);
  const Tuning tuning{.hand_over = false, .sdp_node_rounds = 1, .sdp_fixing = false};
  const SearchPlan plan(problem, {.repeatable = true}, Simd::kScalar, tuning, Bound::kSemidefinite);
  Incumbent incumbent(problem);
  TechniqueLog log;
  const auto search = plan.make_search(incumbent, log);
  search->start(plan.root(kMinusInfinity));
  std::vector<Subtree> parts;
  while (parts.empty() && search->advance(1)) {
    while (std::optional<Subtree> part = search->split()) parts.push_back(std::move(*part));
  }
  std::ranges::move(search->open_subtrees(), std::back_inserter(parts));
  const auto size_of = [](const Subtree& part) { return part.clique.size(); };
  EXPECT_EQ(size_of(std::ranges::max(parts, {}, size_of)), 4);
}

/// The bound of the root.
Weight early_bound(const Problem& problem, const Tuning& tuning, bool has_helper) {
  const SearchPlan plan(problem, {}, Simd::kScalar, tuning, Bound::kSemidefinite);
  Incumbent incumbent(problem);
  TechniqueLog log;
  const std::jthread helper([&](const std::stop_token& stop) {
    TechniqueLog own;
    SharedLoops& loops = *plan.context(incumbent, own).loops;
    while (has_helper && !stop.stop_requested()) {
      if (!loops.help(own)) std::this_thread::yield();
    }
  });
  const auto search = plan.make_search(incumbent, log);
  search->start(plan.root(kMinusInfinity));
  Weight bound = kPlusInfinity;
  while (search->counters().nodes < 2 && search->advance(1)) bound = search->bound();
  return bound;
}

TEST(SemidefiniteSearch, TilesGiveNearlyTheSameBoundWithAnyHelp) {
  const Problem problem(signed_graph(70, 0.7, 100, 1));
  Tuning tuning;
  tuning.triangle_cuts = tuning.sdp_fixing = tuning.sdp_rounding = tuning.hand_over = false;
  tuning.sdp_stall = tuning.sdp_root_stall = 0;
  tuning.sdp_first_steps = tuning.sdp_round_steps;
  tuning.sdp_node_rounds = 10;
  const auto whole = static_cast<double>(early_bound(problem, tuning, false));
  tuning.sdp_whole_vertices = tuning.sdp_tile = 16;
  const Weight tiled = early_bound(problem, tuning, false);
  EXPECT_NEAR(static_cast<double>(tiled), whole, 0.05 * whole);
  EXPECT_EQ(early_bound(problem, tuning, true), tiled);
}

// Colouring needs billions of nodes.
TEST(SemidefiniteSearch, ProvesASignedCompleteGraphInAFewNodes) {
  const Problem problem(signed_graph(55, 1, 100, 1));
  Incumbent incumbent(problem);
  const TechniqueReport report = solve_checked(problem, Bound::kSemidefinite, incumbent);
  EXPECT_EQ(report.name, "semidefinite");
  EXPECT_LT(report.nodes, 30);
}

}  // namespace
}  // namespace mewc::testing
