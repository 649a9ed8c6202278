#include "heuristics/symmetry/symmetry_walk.hpp"

#include <utility>

namespace mewc {
namespace {

/// A climb costs about as much as weighing this many images.
constexpr std::size_t kImagesForAClimb = 16;
constexpr std::uint64_t kMovesForAStage = 64;

class Symmetry final : public WalkingMethod {
 public:
  Symmetry(const SearchGraph& graph, const Parameters& /*parameters*/) : graph_(graph) {}

  [[nodiscard]] std::uint64_t default_iterations() const override { return 1; }

  Walk& begin(Task& task) const override {
    Walk& walk = task.scratch<SymmetryWalk>(graph_, Random(task.random.next()));
    walk.begin(task, kLongWalkFactor * shortest_walk(graph_));
    return walk;
  }

 private:
  const SearchGraph& graph_;
};

}  // namespace

void SymmetryWalk::start(Task& task) {
  image_.assign(task.state.members().begin(), task.state.members().end());
  images_ = 0;
  heaviest_ = {};
}

void SymmetryWalk::step(Task& task) {
  CliqueState& state = task.state;
  if (search_) {
    if (!search_->advance()) search_.reset();
    return state.credit_moves(kMovesForAStage);
  }
  if (is_useless() || image_.empty()) return state.credit_moves(length());
  if (images_ == 0) {
    if (state.missing_edges() == 0 && climb(task)) return;
    task.offer();
  }
  weigh_next_image(task);
  if (++images_ < kImagesForAClimb) return;
  state.assign(std::exchange(heaviest_, {}).vertices);
  images_ = 0;
}

void SymmetryWalk::weigh_next_image(Task& task) {
  const SearchGraph& graph = task.state.graph();
  const Permutation& generator = generators_[task.random.below(generators_.size())];
  // The sum wraps around, as in CliqueState, should the image be no clique after all.
  std::uint64_t sum = 0;
  for (std::size_t i = 0; i < image_.size(); ++i) {
    const Vertex v = image_[i] = generator[image_[i]];
    sum += graph.vertex_weight(v);
    for (std::size_t j = 0; j < i; ++j) sum += graph.edge_weight(v, image_[j]).value_or(0);
  }
  task.state.credit_moves(image_.size() / kImagesForAClimb);
  if (images_ == 0 || static_cast<Weight>(sum) > heaviest_.weight) {
    heaviest_.vertices = image_;
    heaviest_.weight = static_cast<Weight>(sum);
  }
}

bool SymmetryWalk::climb(Task& task) {
  CliqueState& state = task.state;
  const Choice add = best_addition(state, task.random);
  if (add.score > 0) {
    state.add(add.vertex);
    return true;
  }
  const Choice swap = best_swap(state, task.random);
  if (swap.score > 0) state.swap(state.conflict(swap.vertex), swap.vertex);
  return swap.score > 0;
}

MethodEntry symmetry_method() { return {{"symmetry", "", {}}, make_method<Symmetry>}; }

}  // namespace mewc
