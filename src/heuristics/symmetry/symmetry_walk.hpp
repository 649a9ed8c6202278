// A symmetry of the graph maps a large clique to another, and the weights choose among them. The
// largest cliques of a code graph take seconds each to find, and their thousands of images differ
// in weight by more than a vertex adds. So this walk goes from image to image of its first clique,
// and climbs from the heavier ones.
#pragma once

#include <optional>
#include <vector>

#include "heuristics/core/walk.hpp"
#include "heuristics/symmetry/automorphisms.hpp"

namespace mewc {

/// Its first moves go to finding the symmetries, so one walk depends on those before it.
class SymmetryWalk final : public Walk {
 public:
  /// It looks for symmetries only where the graph is dense and not complete.
  SymmetryWalk(const SearchGraph& graph, Random random) {
    if (graph.is_dense() && graph.problem().graph().density() < 1)
      search_.emplace(find_automorphisms(graph, random, generators_));
  }

  [[nodiscard]] bool is_useless() const override { return !search_ && generators_.empty(); }

 private:
  void start(Task& task) override;
  void step(Task& task) override;
  void weigh_next_image(Task& task);
  /// False at a local optimum.
  static bool climb(Task& task);

  std::vector<Permutation> generators_;
  std::optional<Stages> search_;
  std::vector<Vertex> image_;
  /// Since the last climb.
  std::size_t images_ = 0;
  Clique heaviest_;
};

/// It needs a clique to start from, so it is in the portfolio but not in the table of methods.
MethodEntry symmetry_method();

}  // namespace mewc
