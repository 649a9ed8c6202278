// Puts together the search that suits a problem: Bron-Kerbosch to list cliques, the size-limited
// search where a size limit binds, else colouring; and in front of it, for a large or sparse graph,
// the search on adjacency lists.
#include "exact/search_plan.hpp"

#include <algorithm>
#include <numeric>
#include <optional>

#include "exact/bron_kerbosch/bron_kerbosch.hpp"
#include "exact/colouring/colouring_search.hpp"
#include "exact/core/maximality.hpp"
#include "exact/size_limited/size_limited_search.hpp"
#include "exact/sparse/sparse_search.hpp"
#include "graph/degeneracy.hpp"
#include "graph/wide.hpp"
#include "search/tuning.hpp"

namespace mewc {
namespace {

/// Gives each vertex its own weight and half of its edges, and adds as many as fit in a clique.
Weight rough_bound(const Problem& problem) {
  const std::size_t n = problem.vertex_count();
  std::size_t most_vertices = 0;
  std::vector<WideWeight> doubled(n);
  for (Vertex v = 0; v < n; ++v) {
    most_vertices = std::max(most_vertices, problem.graph().degree(v) + 1);
    doubled[v] = 2 * WideWeight{std::max<Weight>(0, problem.vertex_weight(v))};
    problem.for_each_edge(v, [&](Vertex, Weight w) { doubled[v] += std::max<Weight>(0, w); });
  }
  const auto last =
      doubled.begin() + static_cast<std::ptrdiff_t>(std::min(most_vertices, problem.max_size()));
  std::ranges::nth_element(doubled, last, std::greater{});
  return std::min(clamp_to_weight(std::accumulate(doubled.begin(), last, WideWeight{0}) / 2),
                  kPlusInfinity - 1);
}

bool needs_lists(const Graph& graph, const Tuning& tuning) {
  return graph.vertex_count() > kMostFrameVertices ||
         (tuning.sparse_search && graph.vertex_count() > tuning.small_matrix &&
          graph.density() < tuning.matrix_density);
}

/// Whether a few greedy passes over the first vertices find a clique of more than `size`.
bool finds_larger_clique(const Graph& graph, std::span<const Vertex> order, std::size_t size,
                         std::size_t passes) {
  order = order.first(std::min(order.size(), kMostFrameVertices));
  for (const Vertex first : order.first(std::min(order.size(), passes))) {
    std::vector<Vertex> clique{first};
    for (const Vertex v : order) {
      if (!std::ranges::all_of(clique, [&](Vertex u) { return graph.adjacent(u, v); })) continue;
      clique.push_back(v);
      if (clique.size() > size) return true;
    }
  }
  return false;
}

bool edges_are_mostly_negative(const Problem& problem) {
  if (!problem.has_negative_weight()) return false;
  WideWeight total = 0;
  for (Vertex v = 0; v < problem.vertex_count(); ++v) {
    problem.for_each_edge(v, [&](Vertex, Weight weight) { total += weight; });
  }
  return total < 0;
}

/// The size-limited search's nodes cost about ten times the colouring search's. They pay from where
/// the largest size is four fifths of the clique number, which is about what greedy passes reach.
/// They also pay where a least size forces negative terms in, which the colouring bound counts as
/// 0.
bool size_limit_binds(const Problem& problem, const std::optional<SparseLayer>& sparse,
                      const Tuning& tuning) {
  if (!tuning.size_limited_search) return false;
  if (problem.min_size() > 1 && edges_are_mostly_negative(problem)) return true;
  if (problem.max_size() >= problem.vertex_count()) return false;
  const Graph& graph = problem.graph();
  if (sparse)
    return finds_larger_clique(graph, sparse->order().vertices(), problem.max_size(),
                               tuning.size_limit_passes);
  std::vector<Vertex> order = degeneracy_order(graph).order;
  std::ranges::reverse(order);
  return finds_larger_clique(graph, order, problem.max_size(), tuning.size_limit_passes);
}

}  // namespace

struct SearchPlan::Parts {
  const Problem& problem;
  SearchGoal goal;
  Simd simd;
  const Tuning& tuning;
  std::optional<Maximality> maximality{};
  std::optional<SparseLayer> sparse{};
  std::optional<SizeLimitScale> size_limited{};
};

SearchPlan::SearchPlan(const Problem& problem, SearchGoal goal, Simd simd, const Tuning& tuning)
    : parts_(std::make_unique<Parts>(Parts{problem, goal, simd, tuning})) {
  if (needs_lists(problem.graph(), tuning)) parts_->sparse.emplace(problem, goal);
  if (goal.bron_kerbosch) return;
  if (goal.maximal_only) parts_->maximality.emplace(problem.graph());
  if (size_limit_binds(problem, parts_->sparse, tuning)) parts_->size_limited.emplace(problem);
}

SearchPlan::~SearchPlan() = default;

Subtree SearchPlan::root(Weight threshold) const {
  if (parts_->sparse) return parts_->sparse->root(threshold);
  Subtree root = whole_space(parts_->problem.vertex_count());
  root.bound = rough_bound(parts_->problem);
  return root;
}

std::unique_ptr<TreeSearch> SearchPlan::make_search(CliqueSink& sink, TechniqueLog& log,
                                                    std::optional<Weight> root_threshold) const {
  const auto& [problem, goal, simd, tuning, maximality, sparse, size_limited] = *parts_;
  const SearchContext context{problem, goal, simd, tuning, maximality ? &*maximality : nullptr,
                              sink,    log};
  if (sparse) root_threshold.reset();
  std::unique_ptr<TreeSearch> dense = goal.bron_kerbosch ? make_bron_kerbosch(context)
                                      : size_limited
                                          ? make_size_limited_search(context, *size_limited)
                                          : make_colouring_search(context, root_threshold);
  if (!sparse) return dense;
  return sparse->make_search(
      context, std::move(dense),
      std::clamp(sparse->order().degeneracy(), tuning.small_matrix, kMostFrameVertices));
}

}  // namespace mewc
