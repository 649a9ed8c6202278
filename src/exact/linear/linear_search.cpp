#include "exact/linear/linear_search.hpp"

#include <algorithm>
#include <utility>

#include "exact/linear/choice_relaxation.hpp"
#include "exact/linear/cost_network.hpp"
#include "exact/linear/packing_relaxation.hpp"
#include "search/tuning.hpp"

namespace mewc {
namespace {

/// For reading the graph into a network or a cover, and the first sweeps or pivots.
constexpr double kRootSecondsPerPair = 1e-8;
constexpr double kLeastRootSeconds = 0.005;
/// The packing program, for weights on the vertices alone, first loads its library.
constexpr double kSimplexLoadSeconds = 0.008;
/// Without the structure that gives a hunch, every two classes have a table.
constexpr double kFullNetworkFactor = 3;

std::size_t weighted_arcs(const Problem& problem) {
  std::size_t count = 0;
  for (Vertex v = 0; problem.edges_count() && v < problem.vertex_count(); ++v) {
    problem.for_each_edge(v, [&](Vertex, Weight weight) { count += weight != 0 ? 1 : 0; });
  }
  return count;
}

/// Of a clique that always takes the candidate with the fewest conflicts in the graph.
std::size_t greedy_clique_size(const ConflictGraph& conflicts) {
  VertexBits open = conflicts.all();
  std::vector<Vertex> order = conflicts.by_conflicts(open);
  std::size_t size = 0;
  for (auto v = order.rbegin(); v != order.rend(); ++v) {
    if (!open.contains(*v)) continue;
    ++size;
    open.subtract(conflicts.row(*v));
  }
  return size;
}

struct ChosenRelaxation {
  /// Null if the graph is too large for both.
  std::unique_ptr<Relaxation> relaxation;
  /// Whether the graph has the structure for it.
  bool suits = false;
};

ChosenRelaxation relaxation_for(CliqueFilter& filter, const RelaxationSetup& setup) {
  const Problem& problem = filter.context().problem;
  const Tuning& tuning = filter.context().tuning;
  const std::size_t n = problem.vertex_count();
  if (n > tuning.linear_vertices) return {};
  ConflictGraph conflicts(problem.graph());
  const std::size_t weighted = weighted_arcs(problem);
  const bool may_pack = weighted == 0 && tuning.packing;

  // A least size may force one vertex of each class.
  if (!may_pack || problem.min_size() > 1) {
    const std::size_t entries = weighted + n * n - 2 * problem.graph().edge_count();
    VertexSets classes = entries <= tuning.network_entries ? conflicts.partition() : VertexSets{};
    const std::size_t size =
        std::clamp(greedy_clique_size(conflicts), problem.min_size(), problem.max_size());
    const auto count = static_cast<double>(classes.size());
    const bool suits = count <= tuning.choice_class_ratio * static_cast<double>(size) &&
                       (classes.size() <= problem.min_size() ||
                        tuning.choice_class_size * count <= static_cast<double>(n));
    // Its proofs take tens of megabytes a second, which only a network that suits is worth.
    const bool is_worth_a_try = filter.context().goal.proofs == nullptr || setup.is_forced;
    if ((suits || (!may_pack && is_worth_a_try)) && !classes.empty() &&
        classes.size() <= CostNetwork::kMostVariables) {
      // Far more classes than a clique has vertices are past mending.
      if (classes.size() <= tuning.recolouring_class_ratio * size)
        conflicts.recolour(classes, size, tuning.recolouring_idle_rounds);
      return {make_choice_relaxation(filter, std::move(classes)), suits};
    }
  }
  if (!may_pack) return {};
  const ConflictGraph::Cover cover = conflicts.cover(tuning.cover_sets, tuning.cover_entries * n);

  return {make_packing_relaxation(filter, std::move(conflicts), cover.sets), cover.is_complete};
}

/// Looks for the structure when the first node comes, so that it counts as that node's work.
class LinearRelaxation final : public Relaxation {
 public:
  LinearRelaxation(CliqueFilter& filter, RelaxationSetup setup)
      : filter_(filter), setup_(std::move(setup)) {}

  bool load(const Subtree& node, const RelaxationStart* start) override {
    if (!std::exchange(has_looked_, true)) {
      ChosenRelaxation choice = relaxation_for(filter_, setup_);
      chosen_ = std::move(choice.relaxation);
      suits_ = choice.suits;
    }
    return chosen_ && chosen_->load(node, start);
  }
  [[nodiscard]] bool suits() const override { return suits_; }
  Step improve(Weight threshold) override { return chosen_->improve(threshold); }
  [[nodiscard]] Weight bound() const override { return chosen_->bound(); }
  [[nodiscard]] ProvedBound prove() const override { return chosen_->prove(); }
  [[nodiscard]] ProvedBound prove_if(Vertex candidate, bool is_chosen) const override {
    return chosen_->prove_if(candidate, is_chosen);
  }
  Branching branch(Weight threshold) override { return chosen_->branch(threshold); }
  std::shared_ptr<const RelaxationStart> save() override { return chosen_->save(); }

 private:
  CliqueFilter& filter_;
  RelaxationSetup setup_;
  bool has_looked_ = false;
  bool suits_ = true;
  std::unique_ptr<Relaxation> chosen_;
};

}  // namespace

std::optional<double> linear_root_seconds(const SearchContext& context,
                                          std::size_t /*candidates*/) {
  const std::size_t n = context.problem.vertex_count();
  if (n > context.tuning.linear_vertices || !context.tuning.linear) return std::nullopt;
  return kLeastRootSeconds + (context.problem.edges_count() ? 0 : kSimplexLoadSeconds) +
         kRootSecondsPerPair * static_cast<double>(n * n);
}

std::optional<double> linear_first_bound_seconds(const SearchContext& context,
                                                 std::size_t candidates) {
  const std::optional<double> root = linear_root_seconds(context, candidates);
  return root ? std::optional(kFullNetworkFactor * *root) : std::nullopt;
}

// Colouring counts a negative edge as 0, and splits vertex weights greedily. Where nearly every
// edge adds weight, its own message passing does this bound's work more cheaply.
double linear_likely_roots(const SearchContext& context, std::size_t /*best_size*/) {
  constexpr std::size_t kSampledVertices = 16;
  const Problem& problem = context.problem;
  std::size_t arcs = 0;
  std::size_t positive = 0;
  for (std::size_t i = 0; i < kSampledVertices && problem.vertex_count() > 0; ++i) {
    problem.for_each_edge(i * problem.vertex_count() / kSampledVertices,
                          [&](Vertex, Weight weight) {
                            ++arcs;
                            positive += weight > 0 ? 1 : 0;
                          });
  }
  const double density = problem.graph().density();
  const bool suits = problem.min_size() > 1 || 4 * positive <= arcs;
  const Tuning& tuning = context.tuning;
  return suits && density >= tuning.linear_likely_density && density < 1
             ? tuning.linear_likely_roots
             : 0;
}

std::unique_ptr<RelaxationSearch> make_linear_search(const SearchContext& context,
                                                     const RelaxationSetup& setup) {
  return make_relaxation_search(context, setup, [&](CliqueFilter& filter) {
    return std::make_unique<LinearRelaxation>(filter, setup);
  });
}

}  // namespace mewc
