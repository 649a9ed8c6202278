#include "conflicts/kernel.hpp"

#include <gtest/gtest.h>

#include "conflicts/clique_cover.hpp"
#include "conflicts/clique_form.hpp"
#include "conflicts/elimination.hpp"
#include "conflicts/list_annealing.hpp"
#include "conflicts/random_links.hpp"
#include "conflicts/roof_duality.hpp"
#include "graph/complement.hpp"
#include "support/brute_force.hpp"
#include "support/random_problem.hpp"
#include "support/seeds.hpp"

namespace mewc::testing {
namespace {

/// Calls check(graph, best choice, its weight).
void for_random_links(std::uint64_t count, Vertex most_vertices, const auto& check) {
  for (const std::uint64_t seed : seeds(count)) {
    SCOPED_TRACE(seed);
    const auto reach = static_cast<Vertex>(2 + seed % 6);
    const LinkGraph graph =
        random_links(seed, static_cast<Vertex>(1 + seed % most_vertices), reach);
    const Selection best = best_choice(graph, reach);
    check(graph, best, graph.weigh(best).value());
  }
}

Selection eliminated(const LinkGraph& graph) {
  Elimination elimination(graph, kDefaultTuning);
  while (elimination.is_open()) elimination.advance();
  EXPECT_EQ(graph.weigh(elimination.choice()), elimination.weight());
  return elimination.choice();
}

TEST(Elimination, FindsTheHeaviestSet) {
  for_random_links(500, 41, [](const LinkGraph& graph, const Selection&, Weight weight) {
    EXPECT_EQ(graph.weigh(eliminated(graph)), weight);
  });
}

TEST(Elimination, FillsTablesOfManyBlocks) {
  for (const std::uint64_t seed : seeds(15)) {
    const LinkGraph graph = random_links(seed, 30, 13);
    EXPECT_EQ(graph.weigh(eliminated(graph)), graph.weigh(best_choice(graph, 13))) << seed;
  }
}

TEST(Elimination, GivesUpWhereTablesWouldNotFit) {
  const LinkGraph graph = random_links(1, 200, 199);
  Elimination elimination(graph, kDefaultTuning);
  while (elimination.is_open()) elimination.advance();
  EXPECT_TRUE(elimination.has_failed());
}

TEST(Kernel, KeepsAHeaviestSet) {
  std::size_t emptied = 0;
  std::size_t shrunk = 0;
  for_random_links(3000, 41, [&](const LinkGraph& graph, const Selection& best, Weight weight) {
    const Kernel kernel(graph, kDefaultTuning, {}, best);
    const Selection choice = eliminated(kernel.graph());
    EXPECT_EQ(graph.weigh(kernel.lift(choice)), weight);
    EXPECT_EQ(kernel.offset() + kernel.graph().weigh(choice).value(), weight);
    EXPECT_EQ(kernel.project(kernel.lift(choice)), choice);
    EXPECT_TRUE(kernel.graph().weigh(kernel.project(best)));
    EXPECT_GE(kernel.bound(), weight);
    EXPECT_LE(kernel.graph().magnitude(), kMostMagnitude);
    ++(choice.empty() ? emptied : shrunk);
  });
  EXPECT_GT(emptied, 0U);
  EXPECT_GT(shrunk, 0U);
}

TEST(Kernel, HarmsNoSetThatItFollows) {
  for_random_links(500, 41, [&](const LinkGraph& graph, const Selection&, Weight) {
    EXPECT_NO_THROW(Kernel(graph, kDefaultTuning, {}, greedy_choice(graph)));
  });
}

TEST(Kernel, FindsLinksBetweenHubs) {
  // Two hubs that conflict with all of many leaves, which in all weigh a little more or less.
  constexpr Vertex kLeaves = 1000;
  for (const Weight hub : {499, 501}) {
    LinkGraph graph;
    for (Vertex v = 0; v < kLeaves + 2; ++v) {
      for (Vertex u = v < 2 ? 2 : 0; u < (v < 2 ? kLeaves + 2 : 2); ++u)
        graph.add_link(u, kConflict);
      graph.add_vertex(v < 2 ? hub : 1);
    }
    EXPECT_EQ(Kernel(graph, kDefaultTuning).offset(), std::max<Weight>(kLeaves, 2 * hub));
  }
}

TEST(RoofDuality, HoldsForAnyFlow) {
  for_random_links(1500, 29, [](const LinkGraph& graph, Selection best, Weight weight) {
    Tuning tuning;
    tuning.flow_passes = 0;
    // For some, too little to finish.
    if (weight % 2 == 0) tuning.flow_work = 10 * (graph.size() + graph.ends.size());
    const RoofDual dual = roof_dual(graph, tuning, {});
    WideWeight doubled = 0;
    for (const WideWeight part : dual.doubled_bounds) doubled += part;
    EXPECT_TRUE(doubled / 2 >= weight);
    for (const Vertex v : dual.taken) best[v] = 1;
    for (const Vertex v : dual.dropped) best[v] = 0;
    EXPECT_EQ(graph.weigh(best), weight);

    Weight cover = 0;
    for (const Weight part : clique_cover_bounds(graph, {})) cover += part;
    EXPECT_GE(cover, weight);
  });
}

TEST(RoofDuality, SolvesABipartiteGraph) {
  constexpr Vertex kSide = 12;
  LinkGraph torus;
  for (Vertex v = 0; v < kSide * kSide; ++v) {
    const Vertex row = v - v % kSide;
    std::vector<Vertex> ends{row + (v + 1) % kSide, row + (v + kSide - 1) % kSide,
                             (v + kSide) % (kSide * kSide),
                             (v + kSide * kSide - kSide) % (kSide * kSide)};
    std::ranges::sort(ends);
    for (const Vertex u : ends) torus.add_link(u, kConflict);
    torus.add_vertex(1);
  }
  EXPECT_EQ(roof_dual(torus, kDefaultTuning, {}).taken.size(), torus.size() / 2);
}

TEST(ListAnnealing, FindsMostSmallOptimaAndCrossingLosesNothing) {
  int missed = 0;
  int tried = 0;
  for_random_links(300, 41, [&](const LinkGraph& graph, const Selection&, Weight weight) {
    ListAnnealing annealing(graph, kDefaultTuning, Random(1));
    Selection best = greedy_choice(graph);
    for (int round = 0; round < 3; ++round) {
      annealing.start(100);
      while (annealing.advance()) continue;
      const Weight before = graph.weigh(best).value();
      const Weight gain = cross(graph, best, annealing.choice());
      EXPECT_EQ(graph.weigh(best), before + gain);
      EXPECT_GE(before + gain, std::max(before, graph.weigh(annealing.choice()).value()));
    }
    ++tried;
    missed += graph.weigh(best) < weight - weight / 1000 ? 1 : 0;
  });
  EXPECT_LT(4 * missed, tried);
}

TEST(CliqueForm, HasTheSameOptimum) {
  for_random_links(300, 7, [](const LinkGraph& graph, const Selection& best, Weight weight) {
    for (const bool only_conflicts : {false, true}) {
      if (CliqueForm::vertex_count(graph, 0, graph.size(), only_conflicts) > 16) continue;
      const CliqueForm form(graph, only_conflicts);
      EXPECT_EQ(optimum(form.problem()), weight + form.surplus());
      EXPECT_EQ(form.problem().weigh(form.clique_of(best)), weight + form.surplus());
      EXPECT_EQ(form.choice_of(form.clique_of(best)), best);
    }
  });
}

TEST(Complement, IsKnownWithoutBeingBuilt) {
  for (const std::uint64_t seed : seeds(100)) {
    Objective objective;
    objective.complement = true;
    if (seed % 2 == 0) objective.exclude = {0};
    const Problem problem(random_graph(4 + seed % 30, 0.2, seed), objective);
    if (!problem.lists_conflicts()) continue;
    const std::size_t degeneracy = complement_degeneracy(problem.stored_graph(), objective.exclude);
    const std::size_t edges = problem.edge_count();
    const bool has_edge = problem.edge_weight(0, 2).has_value();
    EXPECT_EQ(problem.weigh(std::vector<Vertex>{0, 2}).has_value(), has_edge);
    EXPECT_FALSE(Complement::is_ready(problem));
    EXPECT_EQ(degeneracy, problem.graph().degeneracy());
    EXPECT_EQ(edges, problem.graph().edge_count());
    EXPECT_EQ(has_edge, problem.graph().adjacent(0, 2));
  }
}

}  // namespace
}  // namespace mewc::testing
