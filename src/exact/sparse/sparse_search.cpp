// The search for large or sparse graphs, which works on adjacency lists.
//
// Each vertex is searched with its inner neighbours in core order, of which it has at most the
// graph's degeneracy (Eppstein, Löffler and Strash). Most vertices fall to a bound that is worked
// out once for the whole graph, and most of the rest to a bound on their own candidates.
// Only what is left gets a matrix, or, if it is still too large, another level of lists.
#include "exact/sparse/sparse_search.hpp"

#include <algorithm>
#include <iterator>
#include <optional>
#include <utility>

#include "exact/core/clique_filter.hpp"
#include "exact/sparse/list_bound.hpp"
#include "exact/sparse/list_level.hpp"
#include "exact/sparse/triangle_bound.hpp"
#include "search/tree_growth.hpp"
#include "search/tuning.hpp"

namespace mewc {
namespace {

class SparseSearch final : public TreeSearch {
 public:
  SparseSearch(const SparseLayer& layer, const SearchContext& context,
               std::unique_ptr<TreeSearch> dense, std::size_t most_dense)
      : layer_(layer),
        problem_(context.problem),
        goal_(context.goal),
        tuning_(context.tuning),
        growth_(context.growth),
        log_(context.log),
        filter_(context),
        dense_(std::move(dense)),
        most_dense_(most_dense),
        list_bound_(problem_, layer.order()),
        triangle_bound_(problem_, layer.order()),
        index_(problem_) {}

  void start(Subtree subtree) override {
    levels_.clear();
    root_has_rank_.clear();
    dense_is_open_ = false;
    waiting_ = std::move(subtree);
  }

  bool advance(std::uint64_t effort) override {
    const TechniqueLog::Scope scope(log_, Technique::kSparse);
    std::uint64_t spent = 0;
    do {
      if (waiting_) {
        spent += open(*std::exchange(waiting_, std::nullopt));
      } else if (dense_is_open_) {
        const std::uint64_t nodes_before = dense_->counters().nodes;
        if (dense_->advance(effort - spent)) return true;
        dense_is_open_ = false;
        spent += dense_->counters().nodes - nodes_before;
      } else if (!levels_.empty()) {
        spent += take_branch();
      }
      leave_finished_levels();
    } while (spent < effort && is_open());
    return is_open();
  }

  std::optional<Subtree> split() override {
    for (ListLevel& level : levels_) {
      const bool has_other_work = dense_is_open_ || &level != &levels_.back();
      if (auto part = level.split(filter_.threshold(), has_other_work)) return part;
    }
    return dense_is_open_ ? dense_->split() : std::nullopt;
  }

  std::vector<Subtree> open_subtrees() override {
    if (waiting_) return {*waiting_};
    std::vector<Subtree> subtrees;
    for (const ListLevel& level : levels_) {
      if (!level.is_finished()) subtrees.push_back(level.open_subtree());
    }
    if (dense_is_open_) std::ranges::move(dense_->open_subtrees(), std::back_inserter(subtrees));
    return subtrees;
  }

  Weight bound() override {
    if (waiting_) return waiting_->bound;
    Weight highest = dense_is_open_ ? dense_->bound() : kMinusInfinity;
    for (const ListLevel& level : levels_) highest = std::max(highest, level.bound());
    return highest;
  }

  [[nodiscard]] SearchCounters counters() const override {
    const SearchCounters dense = dense_->counters();
    return {dense.nodes + nodes_, saturated_sum(dense.cliques, filter_.delivered()),
            dense.fraction_done + fraction_done_};
  }

 private:
  [[nodiscard]] bool is_open() const { return dense_is_open_ || !levels_.empty(); }

  void count_node() {
    ++nodes_;
    log_.count_nodes(Technique::kSparse, 1);
  }

  void leave_finished_levels() {
    while (!levels_.empty() && levels_.back().is_finished()) {
      levels_.pop_back();
      index_is_of_last_level_ = false;
    }
  }

  /// Returns the effort, as does open().
  std::uint64_t take_branch() {
    ListLevel& level = levels_.back();
    fraction_done_ += level.skip_light(filter_.threshold());
    if (level.is_finished()) return 1;
    if (level.is_root_in_core_order()) {
      last_rank_ = layer_.order().rank(level.next_branch(), last_rank_ + 1);
      if (may_prune_on_lists() && triangle_bound_.upper(last_rank_) <= filter_.threshold()) {
        count_node();
        fraction_done_ += level.skip();
        return 1 + layer_.order().inner_degree(last_rank_) / 4;
      }
      if (!goal_.bron_kerbosch) return open(take_from_root(level, last_rank_));
    }
    if (!std::exchange(index_is_of_last_level_, true)) index_.assign(level.row());
    return open(level.take(index_));
  }

  /// Reads the short list of inner neighbours, and needs no index of the root's row.
  Subtree take_from_root(ListLevel& root, Vertex rank) {
    const CoreOrder& order = layer_.order();
    if (root_has_rank_.empty()) {
      root_has_rank_.resize(problem_.vertex_count());
      for (const Vertex v : root.row()) root_has_rank_[order.rank(v)] = true;
    }
    Subtree child = root.take_without_candidates();
    child.candidates.reserve(order.inner_degree(rank));
    std::ranges::copy_if(order.inner_neighbours(rank), std::back_inserter(child.candidates),
                         [&](Vertex u) { return root_has_rank_[u]; });
    std::ranges::sort(child.candidates);
    for (Vertex& u : child.candidates) u = order.vertices()[u];
    return child;
  }

  std::uint64_t open(Subtree node) {
    const std::size_t size = node.candidates.size();
    const std::size_t effort = 1 + size + size * size / 256 + node.excluded.size() / 4 +
                               node.clique.size() * (node.clique.size() + size) / 16;
    const bool is_whole = node.branches.empty();
    if (is_whole) layer_.order().sort(node.candidates);
    if (is_whole && !node.clique.empty() && may_prune_on_lists()) tighten(node);

    if (node.bound <= filter_.threshold()) {
      count_node();
      fraction_done_ += node.fraction;
    } else if (fits_dense(node)) {
      dense_->start(std::move(node));
      dense_is_open_ = true;
    } else if (is_whole) {
      expand(std::move(node));
    } else {
      resume(std::move(node));
    }
    return effort;
  }

  /// The Bron-Kerbosch search has a row for each excluded vertex, and the root excludes most of a
  /// graph. A part of a level stays on lists, however small: the dense search would keep its order
  /// and choose no bound for it, where each of its branches gets the bound that suits it.
  [[nodiscard]] bool fits_dense(const Subtree& node) const {
    if (!node.branches.empty() && node.mode == SearchMode::kUnknown) return false;
    return node.candidates.size() + (node.clique.empty() ? node.excluded.size() : 0) <= most_dense_;
  }

  [[nodiscard]] bool may_prune_on_lists() const {
    return tuning_.list_peeling &&
           (filter_.threshold() != kMinusInfinity || problem_.min_size() > 1);
  }

  void tighten(Subtree& node) {
    const Weight threshold = filter_.threshold();
    const auto uppers = list_bound_.uppers(node.clique, node.candidates);
    Weight highest = kMinusInfinity;
    if (problem_.allows_size(node.clique.size())) highest = problem_.weigh(node.clique).value();
    for (const Weight upper : uppers) highest = std::max(highest, upper);
    node.bound = std::min(node.bound, highest);
    if (node.bound > threshold) list_bound_.peel(node, uppers, threshold, goal_.bron_kerbosch);
  }

  void expand(Subtree node) {
    count_node();
    filter_.consider(node.clique, true);
    std::size_t branch_count = node.candidates.size();
    if (node.clique.size() >= problem_.max_size()) {
      branch_count = 0;
    } else if (layer_.order().degeneracy() > most_dense_ &&
               (goal_.maximal_only || problem_.is_monotone())) {
      branch_count = put_pivot_branches_last(node);
    }
    push_level(std::move(node), branch_count);
  }

  /// Without a pivot, a clique too large for the dense search would take exponential time.
  std::size_t put_pivot_branches_last(Subtree& node) {
    index_.assign(node.candidates);
    index_is_of_last_level_ = false;
    auto most_covered = static_cast<std::size_t>(tuning_.list_pivot_fraction *
                                                 static_cast<double>(node.candidates.size()));
    std::optional<Vertex> pivot;
    for (const auto* vertices : {&node.candidates, &node.excluded}) {
      for (const Vertex v : *vertices) {
        if (problem_.graph().degree(v) <= most_covered) continue;
        std::size_t covered = 0;
        index_.for_each_edge(v, [&](Vertex, Weight) { ++covered; });
        if (covered > most_covered) pivot = v;
        most_covered = std::max(most_covered, covered);
      }
    }
    if (!pivot) return node.candidates.size();
    std::stable_partition(node.candidates.begin(), node.candidates.end(),
                          [&](Vertex v) { return problem_.graph().adjacent(*pivot, v); });
    return node.candidates.size() - most_covered;
  }

  /// Opens a subtree that came with its branches.
  void resume(Subtree node) {
    std::vector<bool> is_branch(problem_.vertex_count());
    for (const Vertex v : node.branches) is_branch[v] = true;
    std::erase_if(node.candidates, [&](Vertex v) { return is_branch[v]; });
    layer_.order().sort(node.candidates);
    node.candidates.insert(node.candidates.end(), node.branches.rbegin(), node.branches.rend());
    const std::size_t branch_count = node.branches.size();
    push_level(std::move(node), branch_count);
  }

  void push_level(Subtree node, std::size_t branch_count) {
    index_is_of_last_level_ = false;
    if (branch_count == 0) {
      fraction_done_ += node.fraction;
      return;
    }
    const bool in_order = layer_.order().is_sorted(node.candidates);
    std::span<const Weight> uppers;
    if (in_order && !node.clique.empty()) uppers = list_bound_.uppers(node.clique, node.candidates);

    const Weight threshold = filter_.threshold();
    std::vector<ListLevel::Estimate> estimates;
    estimates.reserve(branch_count);
    const PowerLaw law = growth_.at(node.clique.size() + 1);
    const std::size_t most = layer_.order().degeneracy() + 1;
    constexpr double kLightWork = 1e-9;
    for (std::size_t i = node.candidates.size() - branch_count; i < node.candidates.size(); ++i) {
      const Vertex v = node.candidates[i];
      Weight upper = kPlusInfinity - 1;
      if (in_order) upper = node.clique.empty() ? layer_.upper(v) : uppers[i];
      const std::size_t size = std::min(i, layer_.order().inner_degree(layer_.order().rank(v)));
      estimates.push_back({upper, kLightWork + (upper > threshold ? law.part(size, most) : 0)});
    }
    levels_.emplace_back(std::move(node), estimates, goal_.bron_kerbosch, in_order);
  }

  const SparseLayer& layer_;
  const Problem& problem_;
  SearchGoal goal_;
  const Tuning& tuning_;
  const TreeGrowth& growth_;
  TechniqueLog& log_;
  CliqueFilter filter_;
  std::unique_ptr<TreeSearch> dense_;
  std::size_t most_dense_;
  ListBound list_bound_;
  TriangleBound triangle_bound_;
  Vertex last_rank_ = 0;

  std::optional<Subtree> waiting_;
  std::vector<ListLevel> levels_;
  /// Empty until it is needed.
  std::vector<bool> root_has_rank_;
  bool dense_is_open_ = false;
  /// One for all levels, since each would take memory for every vertex of the graph.
  LocalIndex index_;
  bool index_is_of_last_level_ = false;
  std::uint64_t nodes_ = 0;
  double fraction_done_ = 0;
};

}  // namespace

SparseLayer::SparseLayer(const Problem& problem, SearchGoal goal, const StopPoll& poll,
                         const BlockSource& source)
    : problem_(problem), goal_(goal), order_(problem, poll, source) {
  BlockLayout layout;
  const auto uppers = layout.add<Weight>(problem.vertex_count());
  block_ = source(layout.bytes(), [&](std::byte* memory) {
    ListBound bound(problem, order_);
    std::ranges::copy(bound.uppers({}, order_.vertices(), poll), uppers.in(memory).begin());
  });
  uppers_ = uppers.in(block_);
}

Subtree SparseLayer::root(Weight threshold) const {
  Subtree root;
  root.candidates.assign(order_.vertices().begin(), order_.vertices().end());
  root.bound = kMinusInfinity + 1;
  for (const Weight upper : uppers_) root.bound = std::max(root.bound, upper);
  ListBound(problem_, order_).peel(root, uppers_, threshold, goal_.bron_kerbosch);
  return root;
}

std::unique_ptr<TreeSearch> SparseLayer::make_search(const SearchContext& context,
                                                     std::unique_ptr<TreeSearch> dense,
                                                     std::size_t most_dense) const {
  return std::make_unique<SparseSearch>(*this, context, std::move(dense), most_dense);
}

}  // namespace mewc
