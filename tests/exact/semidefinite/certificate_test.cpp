#include "exact/semidefinite/certificate.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "exact/semidefinite/convexification.hpp"
#include "exact/subproblems.hpp"
#include "graph/random.hpp"
#include "simd/dispatch.hpp"
#include "support/random_problem.hpp"
#include "support/seeds.hpp"

namespace mewc::testing {
namespace {

TEST(Cut, HoldsAtEveryCornerAndIsTightAtOne) {
  for (const Cut cut : {Cut{0, 1, 1, Cut::kProductBelow}, Cut{0, 1, 1, Cut::kProductAbove},
                        Cut{0, 1, 2, Cut::kApex}, Cut{0, 1, 2, Cut::kSum}}) {
    int least = 9;
    for (int corner = 0; corner < 8; ++corner) {
      int value = cut.constant();
      for (const auto [a, b, coefficient] : cut.terms()) {
        value += coefficient * (corner >> a & 1) * (corner >> b & 1);
      }
      least = std::min(least, value);
    }
    EXPECT_EQ(least, 0) << int{cut.kind};
  }
}

/// A node of a random problem, with its cliques by brute force.
struct Node {
  explicit Node(std::uint64_t seed)
      : problem(random_problem(seed, 11)), node(random_node(problem, seed)), index(problem) {
    is_open = !node.candidates.empty() && node.clique.size() < problem.max_size() &&
              node.clique.size() + node.candidates.size() >= problem.min_size();
    if (!is_open) return;
    program.assign(problem, node, index, EqualWeights::of(problem));
    cliques = larger_cliques(problem, node);
    if (problem.allows_size(node.clique.size())) {
      cliques.push_back({node.clique, problem.weigh(node.clique).value()});
    }
  }

  /// Returns the bound.
  Weight expect_true_bounds(const Multipliers& multipliers, const auto& make_witness) const {
    Certificate certificate(available_simd()[cliques.size() % available_simd().size()]);
    const OpenBlas blas;
    SharedLoops loops;
    Tuning tuning;
    tuning.sdp_whole_vertices = 7;
    tuning.sdp_tile = 3;
    certificate.assign(program, multipliers, Tiles(blas, tuning, loops)).finish();
    for (const Clique& clique : cliques) {
      EXPECT_GE(program.weight_of(certificate.bound()), clique.weight);
    }
    for (std::size_t i = 0; i < 2 * program.binaries(); ++i) {
      const bool is_chosen = i % 2 == 1;
      Weight heaviest = kMinusInfinity;
      for (const Clique& clique : cliques) {
        const bool holds = std::ranges::count(clique.vertices, program.vertices[i / 2]) > 0;
        if (holds == is_chosen) heaviest = std::max(heaviest, clique.weight);
      }
      const std::vector<double> witness = make_witness(i / 2, is_chosen);
      EXPECT_GE(program.weight_of(certificate.bound_if(i / 2, is_chosen, witness)), heaviest);
    }
    return program.weight_of(certificate.bound());
  }

  Problem problem;
  Subtree node;
  LocalIndex index;
  bool is_open = false;
  QuadraticProgram program;
  std::vector<Clique> cliques;
};

double wild_number(Random& random, double scale, double wildness) {
  constexpr double kInfinity = std::numeric_limits<double>::infinity();
  constexpr std::array kWild{kInfinity, -kInfinity, std::numeric_limits<double>::quiet_NaN(),
                             1e308,     -1e308,     1e-308,
                             0x1p63,    -0x1p61,    0x1p30};
  if (random.chance(wildness)) return kWild[random.below(kWild.size())];
  return scale * (2 * random.real() - 1);
}

TEST(Certificate, IsTrueForRandomHugeAndNanMultipliers) {
  for (const std::uint64_t seed : seeds(1500)) {
    SCOPED_TRACE(seed);
    const Node node(seed);
    if (!node.is_open) continue;
    Random random(seed, 5);
    const double scale =
        std::exp2(static_cast<double>(random.between(-8, seed % 3 == 0 ? 70 : 10)));
    const double wildness = seed % 2 == 0 ? 0 : 0.2 * random.real();
    const auto number = [&] { return wild_number(random, scale, wildness); };
    const std::size_t order = node.program.order();
    Multipliers multipliers;
    multipliers.factor.assign(order);
    for (std::size_t i = 0; i < order; ++i) std::generate_n(multipliers.factor[i], order, number);
    multipliers.equation.resize(node.program.equation.size());
    std::ranges::generate(multipliers.equation, number);
    for (std::uint16_t i = 2; i + 1U < order; ++i) {
      const auto kind = static_cast<Cut::Kind>(random.below(4));
      multipliers.cuts.push_back({i, 0, kind >= Cut::kApex, kind});
      multipliers.of_cuts.push_back(scale * number());
    }
    node.expect_true_bounds(multipliers, [&](std::size_t, bool) {
      std::vector<double> witness(order);
      std::ranges::generate(witness, number);
      return witness;
    });
  }
}

// Random multipliers give loose bounds, which would hide a small error. These give tight ones.
TEST(Certificate, IsTrueAndMostlyTightForTheMultipliersOfTheAdmm) {
  const OpenBlas blas;
  SharedLoops loops;
  const Tiles tiles(blas, kDefaultTuning, loops);
  int solved = 0;
  int tight = 0;
  for (const std::uint64_t seed : seeds(400)) {
    SCOPED_TRACE(seed);
    const Node node(seed);
    if (!node.is_open || node.cliques.empty()) continue;
    Admm admm(blas, tiles, kDefaultTuning);
    Convexification convexification(blas, tiles, kDefaultTuning);
    admm.load(node.program, node.node.clique, nullptr).finish();
    double estimate = INFINITY;
    for (int round = 0; round < 20; ++round) {
      for (int step = 0; step < 6; ++step) admm.step(step == 5).finish();
      double latest = INFINITY;
      convexification.propose(node.program, admm, estimate, latest).finish();
      estimate = std::min(estimate, latest);
      admm.balance_penalty();
      admm.update_cuts();
    }
    ASSERT_TRUE(std::isfinite(estimate) && convexification.invert(node.program));
    const Weight bound = node.expect_true_bounds(
        convexification.multipliers(),
        [&](std::size_t i, bool is_chosen) { return convexification.witness(i, is_chosen); });
    const Weight best = std::ranges::max(node.cliques, {}, &Clique::weight).weight;
    ++solved;
    tight += bound - best <= std::abs(best) / 50 ? 1 : 0;
  }
  EXPECT_GT(tight, 0.7 * solved);
}

}  // namespace
}  // namespace mewc::testing
