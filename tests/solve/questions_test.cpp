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

TEST(Questions, CountsPass64Bits) {
  Enumeration every;
  every.all = every.by_size = true;
  const Result result = enumerate(Problem(random_graph(100, 1, 1)), every, unaided(2));
  EXPECT_EQ(result.exact_count, "1267650600228229401496703205375");
  EXPECT_EQ(result.count, ~std::uint64_t{0});
  ASSERT_EQ(result.counts.size(), 101U);
  EXPECT_EQ(result.counts[50], "100891344545564193334812497256");
}

TEST(Questions, CountsByPivotsAgreeWithVisiting) {
  Enumeration every;
  every.all = every.by_size = true;
  for (std::uint64_t seed = 0; seed < 8; ++seed) {
    Objective objective;
    if (seed % 2 == 1) objective = {{}, {}, 3, 5};
    const Problem problem(
        random_graph(20 + 25 * seed, 0.7 / (1 + 0.4 * static_cast<double>(seed)), seed), objective);
    std::vector<int> counts(20);
    for (const Clique& clique : all_cliques(problem)) ++counts[clique.vertices.size()];
    std::vector<int> found;
    for (const std::string& count : enumerate(problem, every, unaided(3)).counts)
      found.push_back(std::stoi(count));
    found.resize(counts.size());
    EXPECT_EQ(found, counts) << seed;
  }
}

TEST(Questions, EachDisjointCliqueOfALargerGraphIsTheHeaviestLeft) {
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    Objective objective;
    if (seed % 3 == 1) objective.min_size = 2;
    if (seed % 3 == 2) objective.max_size = 2;
    const Problem problem(signed_graph(seed < 6 ? 40 : 300, seed < 6 ? 0.3 : 0.03, 50, seed),
                          objective);
    Options options = unaided(1);
    options.disjoint = kAllDisjoint;
    const Result result = solve(problem, options);
    EXPECT_EQ(result.status, Status::kOptimal);
    std::vector<Clique> left = all_cliques(problem);
    for (const Clique& clique : result.cliques) {
      ASSERT_NE(std::ranges::find(left, clique), left.end());
      EXPECT_EQ(clique.weight, left.front().weight);
      std::erase_if(left, [&](const Clique& other) {
        return std::ranges::find_first_of(other.vertices, clique.vertices) != other.vertices.end();
      });
    }
    EXPECT_TRUE(left.empty());

    // A run that has saved its end gives the same again.
    const ScratchFolder folder;
    options.checkpoint = folder / "checkpoint";
    options.disjoint = 12;
    const Result first = solve(problem, options);
    const Result again = solve(problem, options);
    EXPECT_TRUE(again.resumed);
    EXPECT_EQ(again.cliques, first.cliques);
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
