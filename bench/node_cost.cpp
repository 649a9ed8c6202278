// Times the bounding of leaves in one frame, where the exact search spends most of its time, and
// sets it beside the least that the loads and vector operations of that work allow.
//
//   cmake --build build --target node_cost && build/bench/node_cost
#include <fmt/format.h>

#include <algorithm>
#include <chrono>

#include "exact/colouring/kernels/kernels.hpp"
#include "exact/colouring/node_path.hpp"
#include "graph/random.hpp"
#include "mewc/generate.hpp"
#include "simd/dispatch.hpp"

namespace {

using namespace mewc;
using Lane = std::int16_t;

/// The most that an AMD core from Zen 2 on can start in a cycle, in vectors of its full width.
constexpr double kOperationsPerCycle = 4;
constexpr double kLoadsPerCycle = 2;
constexpr double kStoresPerCycle = 1;

/// For colouring one vertex, if only its loads, stores and vector operations took time.
double least_cycles(Simd simd, const Frame<Lane>& frame, std::size_t v) {
  const auto cycles = [](double operations, double loads, double stores) {
    return std::max(
        {operations / kOperationsPerCycle, loads / kLoadsPerCycle, stores / kStoresPerCycle});
  };
  // AVX-512 skips the words that are all coloured. AVX2 takes two vertices at once on long rows.
  if (simd == Simd::kAvx512) {
    const std::size_t lanes = frame.stride - v / kWordBits * kWordBits;
    return cycles(7, 1, 1) * static_cast<double>(lanes) / 32;
  }
  return (frame.words > 1 ? cycles(3, 3, 1) / 2 : cycles(2, 2, 1)) *
         static_cast<double>(frame.stride) / 16;
}

template <class Work>
double least_seconds(Work work) {
  double least = 1e9;
  for (int repeat = 0; repeat < 9; ++repeat) {
    const auto start = std::chrono::steady_clock::now();
    work();
    const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
    least = std::min(least, taken.count());
  }
  return least;
}

/// From a chain of multiplications, of three cycles each.
double cycles_per_second() {
  constexpr int kLength = 10'000'000;
  return 3.0 * kLength / least_seconds([] {
           std::uint64_t product = 3;
           for (int i = 0; i < kLength; ++i) {
             product *= product;
             asm volatile("" : "+r"(product));
           }
         });
}

void measure(Simd simd, std::size_t size, double density, double clock) {
  const Problem problem(generate_graph("gnp", {{"vertices", std::to_string(size)},
                                               {"density", std::to_string(density)}})
                            .graph,
                        {.edge_weights = WeightRule::kMod200, .vertex_weights = std::nullopt});
  const Subtree subtree = whole_space(size);
  RootAnalysis analysis(problem, kDefaultTuning);
  analysis.analyse(subtree, kMinusInfinity);
  const Kernels<Lane> kernels = kernels_for<Lane>(simd);
  NodePath<Lane> nodes;
  nodes.load(analysis, 0, kernels);
  nodes.start_at(subtree, analysis, kernels);
  Node<Lane>& parent = nodes[0];
  const std::size_t words = parent.frame.words;

  // Each parent lacks other vertices, so that the processor cannot learn the colourings by heart.
  constexpr std::size_t kParents = 4000;
  constexpr std::size_t kBranches = 6;
  Random random(1);
  std::vector<Word> sets(2 * words * kParents);
  double coloured = 0;
  double floor = 0;
  for (Word* candidates = sets.data(); candidates < &sets.back(); candidates += 2 * words) {
    for (std::size_t v = 0; v < size; ++v) {
      if (v + kBranches >= size) {
        set_bit(candidates + words, v);
        for_each_bit(candidates, words, [&](std::size_t u) {
          if (has_bit(parent.frame.non_neighbours(v), u)) return;
          ++coloured;
          floor += least_cycles(simd, parent.frame, u);
        });
      }
      if (v + kBranches >= size || random.chance(0.9)) set_bit(candidates, v);
    }
  }
  const double seconds = least_seconds([&] {
    for (const Word* set = sets.data(); set < &sets.back(); set += 2 * words) {
      std::copy_n(set, words, parent.candidates);
      std::copy_n(set + words, words, parent.branches);
      parent.foreseen_child = kNoChild;
      Slice slice{.threshold = 65000, .effort = 1000};
      while (kernels.next_child(parent, nodes[1], slice)) {
      }
    }
  });

  constexpr double kNodes = kParents * kBranches;
  fmt::print("| {} | {} | {} | {:.0f} | {:.0f} | {:.0f} | {:.0f} |\n",
             simd == Simd::kAvx512 ? "AVX-512" : "AVX2", size, density, coloured / kNodes,
             1e9 * seconds / kNodes, clock * seconds / kNodes, floor / kNodes);
}

}  // namespace

int main() {
  const double clock = cycles_per_second();
  fmt::print(
      "{:.2f} GHz\n\n| path | frame | density | candidates | ns | cycles | least cycles |\n"
      "|---|---|---|---|---|---|---|\n",
      clock / 1e9);
  for (const Simd simd : available_simd()) {
    if (simd == Simd::kScalar) continue;
    measure(simd, 64, 0.75, clock);
    measure(simd, 96, 0.5, clock);
    measure(simd, 96, 0.9, clock);
  }
}
