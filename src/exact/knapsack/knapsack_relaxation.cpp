// The bound for budgets and quotas. knapsack_program.hpp has its linear program, PrimalDual
// proposes multipliers for that, and UpperPlane turns them into a bound in integers.
#include "exact/knapsack/knapsack_relaxation.hpp"

#include <algorithm>

#include <cmath>
#include "exact/core/falling_bound.hpp"
#include "exact/knapsack/primal_dual.hpp"
#include "exact/knapsack/upper_plane.hpp"
#include "exact/relaxation/row_proofs.hpp"

namespace mewc {
namespace {

constexpr double kKnapsackSecondsPerPair = 1e-9;
constexpr std::size_t kKnapsackPairsPerEffort = 400;

bool fits_knapsack_bound(const SearchContext& context, std::size_t candidates) {
  return candidates <= context.tuning.knapsack_vertices &&
         context.problem.constraints().size() <= context.tuning.knapsack_rows;
}

class KnapsackRelaxation final : public Relaxation {
 public:
  explicit KnapsackRelaxation(CliqueFilter& filter)
      : filter_(filter),
        tuning_(filter.context().tuning),
        for_proof_(filter.context().goal.proofs != nullptr),
        node_(filter.context().problem),
        method_(filter.context().simd, tuning_) {}

  bool load(const Subtree& node, const RelaxationStart* start) override {
    if (!fits_knapsack_bound(filter_.context(), node.candidates.size())) return false;
    node_.load(node, for_proof_);
    bound_ = kPlusInfinity - 1;
    plane_.reset();
    program_.assign(node_);
    method_.load(program_, node_.index.vertices(), node.clique,
                 dynamic_cast<const PrimalDual::Point*>(start));
    is_first_ = start == nullptr;
    steps_ = 0;
    bounds_.clear();
    return true;
  }

  Step improve(Weight threshold) override {
    const std::size_t n = node_.size();
    const std::uint64_t effort = 1 + n * n / kKnapsackPairsPerEffort;
    plane_.reset();
    method_.step();
    if (++steps_ % tuning_.knapsack_round_steps != 0) return {true, effort};
    multipliers_ = method_.multipliers();
    bound_ = std::min(bound_,
                      node_.bound_for(plane_.emplace(program_, multipliers_, for_proof_).bound()));
    const std::size_t window = is_first_ ? tuning_.knapsack_root_window : tuning_.knapsack_window;
    return {bounds_.goes_on(bound_, node_.target(threshold), window, tuning_.knapsack_stall),
            8 * effort};
  }

  [[nodiscard]] Weight bound() const override { return bound_; }

  Branching branch(Weight threshold) override {
    const std::size_t n = node_.size();
    const std::vector<float>& values = method_.point().values;
    node_.offer_rounded(values, filter_, "knapsack");
    std::vector<WideWeight> added_with;
    std::vector<WideWeight> added_without;
    for (std::size_t j = 0; for_proof_ && j < n; ++j) {
      added_with.push_back(plane_.value().bound_if(j, true));
      added_without.push_back(plane_.value().bound_if(j, false));
    }
    if (!for_proof_) plane_.value().probe(added_with, added_without);
    std::vector<Weight> with;
    std::vector<Weight> without;
    std::vector<float> scores;
    for (std::size_t j = 0; j < n; ++j) {
      with.push_back(node_.bound_for(added_with[j]));
      without.push_back(node_.bound_for(added_without[j]));
      scores.push_back(score_of(j, values));
    }
    return node_.branching(with, without, scores, threshold);
  }

  [[nodiscard]] ProvedBound prove() const override {
    if (!plane_) return {};
    const RowProofs rows(filter_.context().problem, node_.clique(), node_.index.vertices(),
                         program_.rows, 0);
    return {node_.bound_for(plane_->bound()),
            rows.text + plane_->proof(node_.index.vertices(), rows.names)};
  }

  [[nodiscard]] ProvedBound prove_if(Vertex candidate, bool is_chosen) const override {
    return {node_.bound_for(plane_.value().bound_if(node_.index.number(candidate), is_chosen))};
  }

  std::shared_ptr<const RelaxationStart> save() override {
    return std::make_shared<PrimalDual::Point>(method_.point());
  }

 private:
  /// High for a candidate that is undecided and has much weight at stake.
  [[nodiscard]] float score_of(std::size_t j, std::span<const float> values) const {
    float stake = std::abs(static_cast<float>(program_.gains[j]));
    for (std::size_t i = 0; i < program_.size; ++i) {
      const Weight weight = program_.weights[j * program_.size + i];
      if (weight != KnapsackProgram::kNoEdge)
        stake += values[i] * std::abs(static_cast<float>(weight));
    }
    const float value = std::clamp(values[j], 1e-3F, 1 - 1e-3F);
    return value * (1 - value) * stake;
  }

  CliqueFilter& filter_;
  const Tuning& tuning_;
  bool for_proof_;
  ConstrainedNode node_;
  KnapsackProgram program_;
  PrimalDual method_;
  /// Of the last step, if that ended a round.
  KnapsackMultipliers multipliers_;
  std::optional<UpperPlane> plane_;
  bool is_first_ = false;
  std::size_t steps_ = 0;
  Weight bound_ = kPlusInfinity;
  FallingBound bounds_;
};

}  // namespace

std::optional<double> knapsack_root_seconds(const SearchContext& context, std::size_t candidates) {
  const Tuning& tuning = context.tuning;
  if (!tuning.knapsack || context.problem.constraints().empty() ||
      !fits_knapsack_bound(context, candidates))
    return std::nullopt;
  const std::size_t steps = tuning.knapsack_root_window * tuning.knapsack_round_steps;
  return kKnapsackSecondsPerPair * static_cast<double>(candidates * candidates * steps);
}

// Where few pairs conflict, the constraints are what limits a clique.
double knapsack_likely_roots(const SearchContext& context, std::size_t /*best_size*/) {
  const Tuning& tuning = context.tuning;
  return context.problem.graph().density() > tuning.knapsack_likely_density
             ? tuning.knapsack_likely_roots
             : 0;
}

std::unique_ptr<RelaxationSearch> make_knapsack_search(const SearchContext& context,
                                                       const RelaxationSetup& setup) {
  return make_relaxation_search(context, setup, [](CliqueFilter& filter) {
    return std::make_unique<KnapsackRelaxation>(filter);
  });
}

}  // namespace mewc
