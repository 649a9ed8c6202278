// Exact reductions for a node whose edges carry no weight. Each keeps a heaviest clique of the
// node, so they serve only a search for one heaviest clique.
#pragma once

#include <array>
#include <memory>
#include <utility>
#include <vector>

#include "exact/core/search_context.hpp"
#include "exact/linear/conflict_graph.hpp"
#include "search/tree_search.hpp"

namespace mewc {

/// Removes each open vertex that conflicts with a heavier one, which has no conflict that it lacks:
/// in any clique, that one can take its place.
void remove_dominated(const SearchContext& context, const ConflictGraph& conflicts,
                      VertexBits& open);

/// A component of the conflict graph is adjacent to all other vertices, so its best clique does not
/// depend on theirs. This solves components one by one, where a single tree would multiply their
/// trees. The problem must have no size limit, and ties must be allowed to be broken.
class ComponentSolver final : private CliqueSink {
 public:
  /// The first search takes the components of at most `small_size` vertices.
  ComponentSolver(SearchMaker make_small, SearchMaker make_large, std::size_t small_size)
      : makers_{std::move(make_small), std::move(make_large)}, small_size_(small_size) {}

  void start(VertexSets components);
  [[nodiscard]] bool is_done() const { return components_.empty(); }
  /// Works for a slice, and adds the best clique of each finished component to `taken`.
  void advance(std::vector<Vertex>& taken);

 private:
  [[nodiscard]] Weight threshold() const override { return best_.weight; }
  void offer(std::span<const Vertex> vertices, Weight weight, std::string_view found_by) override;

  std::array<SearchMaker, 2> makers_;
  std::array<std::unique_ptr<TreeSearch>, 2> searches_;
  std::size_t small_size_;
  /// The last one is being solved, by `current_` if it has begun.
  VertexSets components_;
  TreeSearch* current_ = nullptr;
  Clique best_{{}, 0};
};

}  // namespace mewc
