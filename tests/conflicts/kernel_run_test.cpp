#include <gtest/gtest.h>

#include <set>

#include "conflicts/random_links.hpp"
#include "graph/complement.hpp"
#include "mewc/cluster.hpp"
#include "parallel/ranks/mock_network.hpp"
#include "search/tuning.hpp"
#include "solve/agreement.hpp"
#include "solve/cluster/cluster_access.hpp"
#include "solve/questions.hpp"
#include "solve/scratch_folder.hpp"
#include "support/brute_force.hpp"
#include "support/random_problem.hpp"
#include "support/seeds.hpp"

namespace mewc::testing {
namespace {

/// As a user would pose it: by its conflicts if it has nothing else.
Problem problem_of(const LinkGraph& links) {
  const bool only_conflicts = std::ranges::count(links.links, kConflict) == std::ssize(links.links);
  std::vector<Edge> edges;
  for (Vertex v = 0; v < links.size(); ++v) {
    std::map<Vertex, Weight> list;
    links.for_each_link(v, [&](Vertex u, Weight link) { list[u] = link; });
    for (Vertex u = 0; u < v; ++u) {
      if ((list[u] == kConflict) == only_conflicts) edges.push_back({u, v, list[u]});
    }
  }
  GraphData data = Graph::lists_of(links.size(), edges, !only_conflicts);
  data.vertex_weights = links.weights;
  Objective objective;
  objective.complement = only_conflicts;
  return Problem(Graph(std::move(data)), objective);
}

/// Three random components side by side.
LinkGraph random_components(std::uint64_t seed, Vertex reach) {
  LinkGraph graph;
  const LinkGraph part = random_links(seed, 3 * static_cast<Vertex>(8 + seed % 9), reach);
  const auto third = static_cast<Vertex>(part.size() / 3);
  for (Vertex v = 0; v < part.size(); ++v) {
    part.for_each_link(v, [&](Vertex u, Weight link) {
      if (u / third == v / third) graph.add_link(u, link);
    });
    graph.add_vertex(part.weights[v]);
  }
  return graph;
}

/// The seed chooses what solves the components.
Options options_for_links(std::uint64_t seed) {
  Options options = unaided(seed % 10 == 0 ? 2 : 1);
  options.tuning["link-density"] = "1";
  options.warm_start = seed % 3 == 0;
  if (seed % 4 == 1) options.tuning["elimination"] = "0";
  if (seed % 4 == 2) options.tuning["kernel-vertices"] = "0";
  if (seed % 4 == 3) {
    options.tuning.insert({{"cheap-vertex-work", "0"},
                           {"cheap-pair-work", "0"},
                           {"schedule-delay", "0"},
                           {"link-doubt", "1e-6"}});
    if (seed % 8 == 3) options.tuning["kernel"] = "0";
  }
  return options;
}

TEST(KernelRun, AgreesWithDynamicProgramming) {
  std::set<std::string> techniques;
  for (const std::uint64_t seed : seeds(600)) {
    SCOPED_TRACE(seed);
    const LinkGraph links = random_components(seed, 7);
    const Selection best = best_choice(links, 7);
    if (links.weigh(best) == 0) continue;
    const Problem problem = problem_of(links);
    Options options = options_for_links(seed);
    if (seed % 5 == 0 && seed % 8 != 3) options.known_optimum = vertices_of(best);
    const Result result = solve(problem, options);
    ASSERT_EQ(result.status, Status::kOptimal);
    EXPECT_EQ(result.cliques.at(0).weight, links.weigh(best));
    EXPECT_EQ(result.bound, links.weigh(best));
    for (const TechniqueReport& technique : result.techniques) techniques.insert(technique.name);
  }
  for (const char* name : {"reductions", "elimination", "list-annealing", "edge-weight-colouring"})
    EXPECT_TRUE(techniques.contains(name)) << name;
}

TEST(KernelRun, SolvesComponentsApartHoweverManyTheLinksAre) {
  constexpr Vertex kPart = 40;
  constexpr Vertex kParts = 6;
  const Graph part = random_graph(kPart, 0.5, 1);
  const Objective by_size{.edge_weights = {}, .vertex_weights = WeightRule::kUnit};
  std::vector<Edge> edges;
  for (Vertex v = 0; v < kParts * kPart; ++v) {
    for (Vertex u = 0; u < v; ++u) {
      if (u / kPart != v / kPart || part.adjacent(u % kPart, v % kPart)) edges.push_back({u, v, 0});
    }
  }
  const Problem joined(Graph(Graph::lists_of(std::size_t{kParts} * kPart, edges, false)), by_size);
  ASSERT_LT(joined.graph().density(), 1 - kDefaultTuning.link_density);
  const Result result = solve(joined, unaided(1));
  EXPECT_EQ(result.status, Status::kOptimal);
  EXPECT_EQ(result.cliques.at(0).weight, kParts * optimum(Problem(part, by_size)));
  EXPECT_LT(result.nodes, 1000U);
}

TEST(KernelRun, NeverAnswersWithTheEmptySet) {
  // Links that pay only for three vertices or more, or not even then.
  for (const Weight weight : {-9, -7, -6, -5}) {
    for (std::uint64_t seed = 0; seed < 8; ++seed) {
      LinkGraph links;
      for (Vertex v = 0; v < 8; ++v) {
        for (Vertex u = v / 4 * 4; u < v / 4 * 4 + 4; ++u) {
          if (u != v) links.add_link(u, 4);
        }
        links.add_vertex(weight);
      }
      // With it, the reductions apply.
      const bool has_blank = seed % 3 != 0;
      if (has_blank) links.add_vertex(0);
      const Problem problem = problem_of(links);
      const Result result = solve(problem, options_for_links(seed));
      EXPECT_EQ(result.status, Status::kOptimal);
      EXPECT_EQ(result.cliques.at(0).weight, optimum(problem)) << weight << ' ' << seed;
    }
  }
}

TEST(KernelRun, GoesOnFromCheckpointsWithTrueBounds) {
  const ScratchFolder folder;
  int stops = 0;
  for (const std::uint64_t seed : seeds(80)) {
    SCOPED_TRACE(seed);
    const LinkGraph links = random_components(seed, 9);
    const Weight weight = links.weigh(best_choice(links, 9)).value();
    if (weight == 0) continue;
    const Problem problem = problem_of(links);
    Options options = options_for_links(4 * seed + 1);
    options.checkpoint = folder / std::to_string(seed);
    options.iterations = 25;
    Result result = solve(problem, options);
    for (int run = 0; result.status != Status::kOptimal; ++run, ++stops) {
      ASSERT_LT(run, 2000) << "work is lost";
      EXPECT_GE(result.bound, weight);
      // A run that has no use for the kernel must not take its subtrees for the problem's.
      if (seed % 5 == 0 && run == 2) options.bound = Bound::kColouring;
      if (options.bound != Bound::kAuto) options.iterations.reset();
      result = solve(problem, options);
    }
    EXPECT_EQ(result.cliques.at(0).weight, weight);
    EXPECT_EQ(solve(problem, options).cliques, result.cliques);
  }
  EXPECT_GT(stops, 0);
}

TEST(KernelRun, GivesAllRanksTheOptimum) {
  const ScratchFolder folder;
  MockNetwork(3, 3).run([&](std::unique_ptr<Communicator> ranks) {
    Cluster cluster = ClusterAccess::make(std::move(ranks));
    for (const std::uint64_t seed : seeds(48)) {
      const LinkGraph links = random_components(seed, 9);
      const Weight weight = links.weigh(best_choice(links, 9)).value();
      if (weight == 0) continue;
      const Problem problem = problem_of(links);
      Options options = options_for_links(seed);
      if (seed % 8 == 1) {
        options.checkpoint = folder / std::to_string(seed);
        options.iterations = 30;
      }
      Result result = solve(problem, options, on(&cluster));
      while (result.stopped_by == StopReason::kIterations)
        result = solve(problem, options, on(&cluster));
      EXPECT_EQ(result.status, Status::kOptimal) << seed;
      EXPECT_EQ(result.cliques.at(0).weight, weight) << seed;
    }
  });
}

TEST(KernelRun, AnswersEveryQuestion) {
  for (const std::uint64_t seed : seeds(1500))
    expect_right_answer(10000 + seed, options_for_links(seed));
}

Graph long_cycle(Vertex length) {
  std::vector<Edge> edges;
  for (Vertex v = 0; v < length; ++v) edges.push_back({v, (v + 1) % length});
  return Graph(Graph::lists_of(length, edges, false));
}

TEST(KernelRun, BuildsNoComplementForOneBestSet) {
  constexpr Vertex kLength = 20001;
  Objective objective;
  objective.complement = true;
  objective.include = {0, 3};
  objective.exclude = {5};
  const Problem problem(long_cycle(kLength), objective);
  Options options = unaided(1);
  const Result result = solve(problem, options);
  EXPECT_EQ(result.status, Status::kOptimal);
  // 0 and 3, and every other vertex from 6 to 19,998.
  EXPECT_EQ(result.cliques.at(0).vertices.size(), 9999U);
  EXPECT_EQ(result.size_bound, 9999U);
  options.algorithm = "portfolio";
  EXPECT_EQ(solve(problem, options).cliques.at(0).weight, result.cliques[0].weight);
  objective.include = objective.exclude = {};
  const Problem plain(long_cycle(kLength), objective);
  EXPECT_EQ(solve(plain, unaided(1)).size_bound, kLength / 2);
  EXPECT_FALSE(Complement::is_ready(problem) || Complement::is_ready(plain));
}

TEST(KernelRun, RefusesWhatNeedsAComplementThatDoesNotFit) {
  Objective objective;
  objective.complement = true;
  Options options = unaided(1);
  options.top = 2;
  EXPECT_THROW(solve(Problem(Graph(Graph::lists_of(2000000, {}, false)), objective), options),
               InputError);
}

}  // namespace
}  // namespace mewc::testing
