#include "solve/questions.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "solve/agreement.hpp"
#include "solve/scratch_folder.hpp"
#include "support/brute_force.hpp"
#include "support/random_problem.hpp"

namespace mewc::testing {
namespace {

TEST(Questions, AreAnsweredAsByBruteForce) {
  for (std::uint64_t seed = 0; seed < 1500; ++seed)
    expect_right_answer(seed, unaided(seed % 20 == 0 ? 2 : 1));
}

TEST(Questions, AreListedAsByBruteForce) {
  for (std::uint64_t seed = 0; seed < 1000; ++seed)
    expect_right_list(seed, unaided(seed % 20 == 0 ? 2 : 1));
}

TEST(Questions, SurviveCheckpoints) {
  const ScratchFolder folder;
  for (std::uint64_t seed = 2000; seed < 2100; ++seed) {
    expect_right_answer(seed, unaided(1), folder / "checkpoint");
    expect_right_list(seed, unaided(1), folder / "checkpoint");
  }
}

TEST(Questions, HoldForEveryHeuristic) {
  std::uint64_t seed = 0;
  for (const AlgorithmInfo& algorithm : algorithms()) {
    if (algorithm.name == "exact" || algorithm.name == "bron-kerbosch") continue;
    SCOPED_TRACE(algorithm.name);
    Options options = unaided(1);
    options.algorithm = algorithm.name;
    options.iterations = 2;
    for (int i = 0; i < 20; ++i) expect_allowed_answer(++seed, options);
  }
}

TEST(Questions, EveryCliqueOfALargeSparseGraphIsCounted) {
  const Graph graph = random_graph(600, 0.03, 1);
  Enumeration every;
  every.all = true;
  for (const Objective& objective : {Objective{}, Objective{{}, {}, 3, 3}}) {
    const Problem problem(graph, objective);
    const std::vector<Clique> cliques = all_cliques(problem);
    for (const std::optional<Weight> least : {std::optional<Weight>(), std::optional<Weight>(0)}) {
      every.min_weight = least;
      EXPECT_EQ(enumerate(problem, every, unaided(1)).count, cliques.size());
    }
    Options ties = unaided(1);
    ties.all_optimal = true;
    EXPECT_EQ(std::ssize(solve(problem, ties).cliques),
              std::ranges::count(cliques, cliques.front().weight, &Clique::weight));
  }
}

TEST(Questions, ACheckpointOfOneIsRefusedForAnother) {
  const ScratchFolder folder;
  const Graph graph = random_graph(12, 0.6, 1);
  std::vector<std::pair<Objective, Options>> questions(8, {{}, unaided(1)});
  questions[1].first.include = {3};
  questions[2].first.exclude = {3};
  questions[3].first.minimize = true;
  questions[4].first.groups.assign(12, 0);
  questions[5].second.all_optimal = true;
  questions[6].second.disjoint = 2;
  questions[7].second.disjoint = kAllDisjoint;
  for (std::size_t saved = 0; saved < questions.size(); ++saved) {
    const auto ask = [&](std::size_t i) {
      questions[i].second.checkpoint = folder / std::to_string(saved);
      return solve(Problem(graph, questions[i].first), questions[i].second);
    };
    const Result first = ask(saved);
    EXPECT_EQ(ask(saved).cliques, first.cliques);
    for (std::size_t other = 0; other < questions.size(); ++other) {
      if (other == saved) continue;
      EXPECT_THROW(ask(other), InputError) << saved << ' ' << other;
    }
  }
}

TEST(Questions, DisjointCliquesShareTheTimeLimit) {
  const Problem problem(random_graph(300, 0.9, 1), {WeightRule::kMod200, {}});
  for (const char* algorithm : {"exact", "tabu"}) {
    Options options;
    options.threads = 1;
    options.algorithm = algorithm;
    options.disjoint = 2;
    // A loaded machine may use a short limit up before the second round.
    Result result;
    for (options.time_limit = 0.1; result.cliques.size() < 2 && options.time_limit < 20;
         *options.time_limit *= 3) {
      result = solve(problem, options);
    }
    ASSERT_EQ(result.cliques.size(), 2U);
    EXPECT_EQ(result.proofs.front().status, Status::kFeasible);
    EXPECT_EQ(result.status, Status::kFeasible);
    EXPECT_EQ(result.stopped_by, StopReason::kTimeLimit);
  }
}

}  // namespace
}  // namespace mewc::testing
