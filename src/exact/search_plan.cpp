// Puts together the search that suits a problem: Bron-Kerbosch to list cliques, the size-limited
// search where a size limit binds, else colouring; and in front of it, for a large or sparse graph,
// the search on adjacency lists. A subtree that is marked for a relaxation goes to that instead.
#include "exact/search_plan.hpp"

#include <algorithm>
#include <functional>
#include <numeric>
#include <optional>

#include "exact/bron_kerbosch/bron_kerbosch.hpp"
#include "exact/colouring/colouring_search.hpp"
#include "exact/core/maximality.hpp"
#include "exact/core/mode_switch.hpp"
#include "exact/core/tree_estimator.hpp"
#include "exact/linear/node_trials.hpp"
#include "exact/relaxation_table.hpp"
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

/// Whether a few greedy passes over the first vertices find a clique that is too large, or that
/// breaks a constraint.
bool finds_forbidden_clique(const Problem& problem, std::span<const Vertex> order,
                            std::size_t passes, const StopPoll& poll) {
  const Graph& graph = problem.graph();
  order = order.first(std::min(order.size(), kMostFrameVertices));
  for (const Vertex first : order.first(std::min(order.size(), passes))) {
    std::vector<Vertex> clique{first};
    for (const Vertex v : order) {
      poll.advance(clique.size());
      if (!std::ranges::all_of(clique, [&](Vertex u) { return graph.adjacent(u, v); })) continue;
      clique.push_back(v);
      if (clique.size() > problem.max_size()) return true;
    }
    if (problem.broken_constraint(clique) != nullptr) return true;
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

/// The size-limited search's nodes cost about ten times the colouring search's. They pay where
/// greedy passes find a clique that is not allowed, and where a least size forces negative terms
/// in, which the colouring bound counts as 0.
bool size_limit_binds(const Problem& problem, const std::optional<SparseLayer>& sparse,
                      const Tuning& tuning, const StopPoll& poll) {
  if (!tuning.size_limited_search) return false;
  if (problem.min_size() > 1 && edges_are_mostly_negative(problem)) return true;
  if (problem.max_size() >= problem.vertex_count() && problem.constraints().empty()) return false;
  std::vector<Vertex> order;
  if (!sparse) {
    order = degeneracy_order(problem.graph(), poll).order;
    std::ranges::reverse(order);
  }
  return finds_forbidden_clique(
      problem, sparse ? sparse->order().vertices() : std::span<const Vertex>(order),
      tuning.size_limit_passes, poll);
}

/// Of the first relaxation that the bound names.
SearchMode forced_mode(Bound bound) {
  const auto table = relaxation_table();
  const auto entry = std::ranges::find(table, bound, &RelaxationEntry::bound);
  return entry == table.end() ? SearchMode::kUnknown : entry->mode;
}

}  // namespace

bool needs_lists(const Graph& graph, const Tuning& tuning) {
  return graph.vertex_count() > kMostFrameVertices ||
         (tuning.sparse_search && graph.vertex_count() > tuning.small_matrix &&
          graph.density() < tuning.matrix_density);
}

Subtree rough_root(const Problem& problem) {
  Subtree root = whole_space(problem.vertex_count());
  root.bound = rough_bound(problem);
  return root;
}

struct SearchPlan::Parts {
  const Problem& problem;
  SearchGoal goal;
  Simd simd;
  const Tuning& tuning;
  Bound bound;
  /// One for each relaxation.
  std::vector<RootStart> root_starts;
  std::optional<Maximality> maximality{};
  std::optional<SparseLayer> sparse{};
  std::optional<SizeLimitScale> size_limited{};
};

SearchPlan::SearchPlan(const Problem& problem, SearchGoal goal, Simd simd, const Tuning& tuning,
                       Bound bound, const StopPoll& poll, const BlockSource& blocks)
    : parts_(std::make_unique<Parts>(Parts{problem, goal, simd, tuning, bound,
                                           std::vector<RootStart>(relaxation_table().size())})) {
  // The clique that would take another's place may break a constraint.
  if (!problem.constraints().empty()) parts_->goal.heaviest_only = parts_->goal.breaks_ties = false;
  if (needs_lists(problem.graph(), tuning)) parts_->sparse.emplace(problem, goal, poll, blocks);
  if (goal.bron_kerbosch) return;

  if (goal.maximal_only) parts_->maximality.emplace(problem.graph());
  if (size_limit_binds(problem, parts_->sparse, tuning, poll))
    parts_->size_limited.emplace(problem);
}

SearchPlan::~SearchPlan() = default;

Subtree SearchPlan::root(Weight threshold) const {
  Subtree root = parts_->sparse ? parts_->sparse->root(threshold) : rough_root(parts_->problem);
  root.mode = forced_mode(parts_->bound);
  return root;
}

std::vector<Vertex> SearchPlan::dense_core() const {
  const Tuning& tuning = parts_->tuning;
  if (!parts_->sparse) return {};
  const CoreOrder& order = parts_->sparse->order();
  const std::size_t most =
      std::min({2 * order.degeneracy(), order.vertices().size(), tuning.most_core_vertices});
  std::size_t size = 0;
  std::size_t edges = 0;
  for (std::size_t count = 1; count <= most; ++count) {
    edges += order.inner_degree(static_cast<Vertex>(count - 1));
    if (200 * edges >= tuning.core_density_percent * count * count) size = count;
  }
  if (size < tuning.least_core_vertices) return {};
  return {order.vertices().data(), order.vertices().data() + size};
}

SearchMode SearchPlan::mode_for(SearchMode saved) const {
  const SearchMode forced = forced_mode(parts_->bound);
  return forced == SearchMode::kUnknown ? saved : forced;
}

const Tuning& SearchPlan::tuning() const { return parts_->tuning; }

SearchContext SearchPlan::context(CliqueSink& sink, TechniqueLog& log) const {
  const Parts& parts = *parts_;
  return {parts.problem, parts.goal, parts.simd,
          parts.tuning,  growth_,    parts.maximality ? &*parts.maximality : nullptr,
          sink,          log,        &loops_};
}

std::unique_ptr<TreeSearch> SearchPlan::make_search(CliqueSink& sink, TechniqueLog& log,
                                                    std::optional<Weight> root_threshold) const {
  const Parts& parts = *parts_;
  const bool has_trials = parts.bound == Bound::kAuto && parts.tuning.node_trials &&
                          parts.goal.heaviest_only && !parts.goal.bron_kerbosch && !parts.sparse &&
                          !parts.size_limited;
  std::unique_ptr<TreeSearch> colouring =
      has_trials ? with_node_trials(
                       context(sink, log),
                       make_colouring_search(context(sink, log), threshold_to_load(root_threshold)))
                 : make_colouring(sink, log, root_threshold);
  if (parts.bound == Bound::kColouring) return colouring;
  return std::make_unique<ModeSwitch>(std::move(colouring), [this, &sink, &log](SearchMode mode) {
    const auto table = relaxation_table();
    const auto entry = std::ranges::find(table, mode, &RelaxationEntry::mode);
    return entry == table.end() ? nullptr : make_relaxation(*entry, sink, log);
  });
}

std::unique_ptr<RelaxationSearch> SearchPlan::make_relaxation(const RelaxationEntry& entry,
                                                              CliqueSink& sink,
                                                              TechniqueLog& log) const {
  return entry.make(
      context(sink, log),
      {.mode = entry.mode,
       .technique = entry.technique,
       .make_fallback = [this, &log](CliqueSink& to) { return make_colouring(to, log); },
       .root_start = parts_->root_starts[&entry - relaxation_table().data()],
       .is_forced = entry.bound == parts_->bound});
}

std::unique_ptr<TreeEstimator> SearchPlan::make_estimator(CliqueSink& sink, TechniqueLog& inner_log,
                                                          std::vector<Subtree> open,
                                                          Random random) const {
  const auto make = [&](CliqueSink& to) { return make_colouring(to, inner_log, sink.threshold()); };
  BranchBound branch_bound;
  if (parts_->sparse) branch_bound = std::bind_front(&SparseLayer::upper, &*parts_->sparse);
  return std::make_unique<TreeEstimator>(context(sink, inner_log), make, std::move(open), random,
                                         std::move(branch_bound));
}

std::optional<Weight> SearchPlan::threshold_to_load(std::optional<Weight> root_threshold) const {
  return parts_->sparse ? std::nullopt : root_threshold;
}

std::unique_ptr<TreeSearch> SearchPlan::make_colouring(CliqueSink& sink, TechniqueLog& log,
                                                       std::optional<Weight> root_threshold) const {
  const auto& [problem, goal, simd, tuning, bound, root_starts, maximality, sparse, size_limited] =
      *parts_;
  const SearchContext context = this->context(sink, log);

  std::unique_ptr<TreeSearch> dense =
      goal.bron_kerbosch ? make_bron_kerbosch(context)
      : size_limited     ? make_size_limited_search(context, *size_limited)
                         : make_colouring_search(context, threshold_to_load(root_threshold));
  if (!sparse) return dense;
  return sparse->make_search(
      context, std::move(dense),
      std::clamp(sparse->order().degeneracy(), tuning.small_matrix, kMostFrameVertices));
}

}  // namespace mewc
