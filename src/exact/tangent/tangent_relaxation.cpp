// The bound for choosing a fixed number of points that lie far apart. PairwiseAscent proposes where
// the tangent touches, and TangentPlane turns that into a bound in integers.
//
// It serves a largest size too, if that is all that is asked and no weight is negative: a smaller
// clique can then be filled up, also without any one candidate, and gets no lighter.
#include "exact/tangent/tangent_relaxation.hpp"

#include <algorithm>

#include "exact/core/constrained_node.hpp"
#include "exact/core/falling_bound.hpp"
#include "exact/tangent/pairwise_ascent.hpp"
#include "exact/tangent/tangent_plane.hpp"
#include "search/tuning.hpp"

namespace mewc {
namespace {

constexpr double kTangentSecondsPerPair = 2e-9;
constexpr std::size_t kDistancesPerEffort = 64;

/// Each weight is within 10 to this power, in the problem's units, of a distance of negative type.
/// Nothing if the bound does not apply.
std::optional<int> tangent_error(const SearchContext& context) {
  const Problem& problem = context.problem;
  const std::optional<int> error = problem.objective().distance_error;
  const std::size_t n = problem.vertex_count();
  // A certificate has no step that shows negative type.
  if (context.goal.proofs != nullptr) return std::nullopt;
  const bool fills_up = problem.constraints().empty() && !problem.has_negative_weight();
  if (!error || problem.max_size() >= n || (problem.min_size() < problem.max_size() && !fills_up) ||
      2 * problem.edge_count() != n * n - n || !problem.graph().has_edge_weights() ||
      problem.scale().penalty_step != 0 ||
      problem.constraints().size() > context.tuning.knapsack_rows)
    return std::nullopt;
  const int in_units = *error - problem.scale().exponent;
  // Weights of vertices may have made the unit coarser, once or twice, at up to one unit each time.
  const int all = problem.scale().rounded ? std::max(in_units, 0) + 1 : in_units;
  constexpr int kLargestError = 9;
  return all <= kLargestError ? std::optional(all) : std::nullopt;
}

struct TangentStart final : RelaxationStart {
  [[nodiscard]] std::size_t bytes() const override { return values.size() * sizeof(values[0]); }

  /// Of the vertices whose value is not 0.
  std::vector<std::pair<Vertex, double>> values;
  /// By ConstraintRow::source, for one of the constraint's own units.
  std::vector<double> multipliers;
};

class TangentRelaxation final : public Relaxation {
 public:
  explicit TangentRelaxation(CliqueFilter& filter)
      : filter_(filter),
        problem_(filter.context().problem),
        tuning_(filter.context().tuning),
        error_(tangent_error(filter.context())),
        node_(problem_) {}

  bool load(const Subtree& node, const RelaxationStart* start) override {
    if (!error_) return false;
    node_.load(node);
    bound_ = kPlusInfinity - 1;
    program_ = {problem_.graph().arrays(), node_.index.vertices(), node_.gains, node_.sizes.most,
                node_.rows(/*with_sizes=*/false)};
    TangentPoint point{std::vector<double>(node_.size()),
                       std::vector<double>(program_.rows.size())};
    if (const auto* const saved = dynamic_cast<const TangentStart*>(start)) {
      for (const auto& [v, value] : saved->values) {
        if (node_.index.contains(v)) point.values[node_.index.number(v)] = value;
      }
      for (std::size_t r = 0; r < program_.rows.size(); ++r)
        point.multipliers[r] = saved->multipliers[program_.rows[r].source] *
                               static_cast<double>(program_.rows[r].unit);
    }
    ascent_.load(program_, std::move(point), tuning_.tangent_penalty);
    gaps_.clear();
    return true;
  }

  Step improve(Weight threshold) override {
    const std::size_t steps = tuning_.tangent_round_steps + program_.count;
    const bool has_moved = ascent_.advance(steps);
    TangentPlane plane(program_, ascent_.point(), error_.value());
    if (const Weight bound = node_.bound_for(plane.bound()); bound <= bound_) {
      bound_ = bound;
      plane_ = std::move(plane);
    }
    const bool goes_on = gaps_.goes_on(bound_, node_.target(threshold), tuning_.tangent_window,
                                       tuning_.tangent_stall);
    return {has_moved && goes_on, steps * node_.size() / kDistancesPerEffort};
  }

  [[nodiscard]] Weight bound() const override { return bound_; }

  Branching branch(Weight threshold) override {
    std::vector<float> values;
    std::vector<float> scores;
    std::vector<Weight> with;
    std::vector<Weight> without;
    for (std::size_t j = 0; j < node_.size(); ++j) {
      const auto value = static_cast<float>(ascent_.point().values[j]);
      values.push_back(value);
      scores.push_back(value * (1.001F - value));
      with.push_back(node_.bound_for(plane_.value().bound_with(j)));
      without.push_back(node_.bound_for(plane_.value().bound_without(j)));
    }
    node_.offer_rounded(values, filter_, "tangent");
    return node_.branching(with, without, scores, threshold);
  }

  std::shared_ptr<const RelaxationStart> save() override {
    auto start = std::make_shared<TangentStart>();
    const TangentPoint& point = ascent_.point();
    for (std::size_t j = 0; j < node_.size(); ++j) {
      if (point.values[j] > 0) start->values.emplace_back(program_.vertices[j], point.values[j]);
    }
    start->multipliers.resize(problem_.constraints().size());
    for (std::size_t r = 0; r < program_.rows.size(); ++r)
      start->multipliers[program_.rows[r].source] =
          point.multipliers[r] / static_cast<double>(program_.rows[r].unit);
    return start;
  }

 private:
  CliqueFilter& filter_;
  const Problem& problem_;
  const Tuning& tuning_;
  std::optional<int> error_;
  ConstrainedNode node_;
  TangentProgram program_;
  PairwiseAscent ascent_;
  /// The lowest of this node.
  std::optional<TangentPlane> plane_;
  Weight bound_ = kPlusInfinity;
  FallingBound gaps_;
};

}  // namespace

std::optional<double> tangent_root_seconds(const SearchContext& context, std::size_t candidates) {
  if (!context.tuning.tangent || !tangent_error(context)) return std::nullopt;
  return kTangentSecondsPerPair * static_cast<double>(candidates * candidates);
}

double tangent_likely_roots(const SearchContext& context, std::size_t /*best_size*/) {
  return context.tuning.tangent_likely_roots;
}

std::unique_ptr<RelaxationSearch> make_tangent_search(const SearchContext& context,
                                                      const RelaxationSetup& setup) {
  return make_relaxation_search(context, setup, [](CliqueFilter& filter) {
    return std::make_unique<TangentRelaxation>(filter);
  });
}

}  // namespace mewc
