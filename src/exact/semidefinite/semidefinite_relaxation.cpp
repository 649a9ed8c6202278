// The semidefinite bound for one node. It is tight where colouring is not: on complete or nearly
// complete graphs with weights of both signs or a size limit, and where a heavy clique stands out.
//
// The work goes in rounds. Each takes some steps of the ADMM (admm.hpp), estimates the bound that
// they give (convexification.hpp), and adds violated cuts. When the estimate would prune the node,
// or has stopped falling, the bound is proved in integers (certificate.hpp).
#include "exact/semidefinite/semidefinite_relaxation.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "exact/semidefinite/convexification.hpp"
#include "exact/semidefinite/rounding.hpp"
#include "search/tuning.hpp"
#include "system/memory.hpp"

namespace mewc {
namespace {

bool has_room(std::size_t candidates, const SearchContext& context) {
  const Tuning& tuning = context.tuning;
  // To write down the proof of a tiled node would hold up a stop.
  if (context.goal.proofs != nullptr && candidates > tuning.sdp_whole_vertices) return false;
  // Its matrices together take this much for each pair of candidates.
  constexpr double kBytesPerEntry = 105;
  return candidates <= tuning.sdp_vertices &&
         (candidates <= tuning.sdp_whole_vertices ||
          kBytesPerEntry * static_cast<double>(candidates * candidates) < usable_bytes() / 2);
}

class SemidefiniteRelaxation final : public Relaxation {
 public:
  explicit SemidefiniteRelaxation(CliqueFilter& filter)
      : filter_(filter),
        problem_(filter.context().problem),
        tuning_(filter.context().tuning),
        // A certificate bounds weights, and not sizes.
        equal_weights_(filter.context().goal.proofs ? std::nullopt : EqualWeights::of(problem_)),
        index_(problem_),
        tiles_(blas_, tuning_, *filter.context().loops),
        admm_(blas_, tiles_, tuning_),
        convexification_(blas_, tiles_, tuning_),
        certificate_(filter.context().simd) {}

  bool load(const Subtree& node, const RelaxationStart* start) override {
    if (!has_room(node.candidates.size(), filter_.context())) return false;
    progress_ = {.is_cold = start == nullptr, .is_cutting = start != nullptr};
    bound_ = node.bound;
    work_.emplace(solve(node, dynamic_cast<const AdmmPoint*>(start)));
    return true;
  }

  Step improve(Weight threshold) override {
    threshold_ = threshold;
    const std::optional<std::uint64_t> effort = work_.value().advance();
    return {effort.has_value(), effort.value_or(0)};
  }

  bool hurry() override { return progress_.is_hurried = true; }

  [[nodiscard]] Weight bound() const override { return bound_; }

  Branching branch(Weight threshold) override {
    Branching branching;
    const bool has_curvature = progress_.has_curvature = tuning_.sdp_fixing &&
                                                         std::isfinite(progress_.certified) &&
                                                         convexification_.invert(program_);
    const auto bound_if = [&](std::size_t candidate, bool is_chosen) {
      return program_.weight_of(certificate_.bound_if(
          candidate, is_chosen, convexification_.witness(candidate, is_chosen)));
    };
    const double gap = progress_.estimate - pruning_value(threshold);
    // A proof costs a pass over the factor, and a large node cannot wait for one for each vertex.
    std::size_t proofs_left = (std::size_t{1} << 29) / (program_.order() * program_.order());
    const auto rules_out = [&](std::size_t candidate, bool is_chosen) {
      if (!has_curvature || proofs_left == 0) return false;
      if (!(convexification_.loss(candidate, is_chosen) > gap)) return false;
      --proofs_left;
      return bound_if(candidate, is_chosen) <= threshold;
    };

    std::vector<std::size_t> open;
    for (std::size_t i = 0; i < program_.binaries(); ++i) {
      if (rules_out(i, true)) {
        branching.left_out.push_back(program_.vertices[i]);
      } else if (rules_out(i, false)) {
        branching.taken.push_back(program_.vertices[i]);
      } else {
        open.push_back(i);
      }
    }
    branching.vertex = program_.vertices[0];
    if (open.empty()) return branching;
    std::ranges::stable_sort(open, std::greater{}, [this](std::size_t i) { return score(i); });
    branching.vertex = program_.vertices[open[0]];
    for (std::size_t place = std::min(open.size() - 1, tuning_.sdp_runners_up); place > 0; --place)
      branching.runners_up.push_back(program_.vertices[open[place]]);
    if (has_curvature) {
      branching.bound_with = bound_if(open[0], true);
      branching.bound_without = bound_if(open[0], false);
    }
    return branching;
  }

  [[nodiscard]] ProvedBound prove() const override {
    if (!std::isfinite(progress_.certified)) return {};
    return {program_.weight_of(certificate_.bound()),
            certificate_.text(problem_, admm_.point().clique)};
  }

  [[nodiscard]] ProvedBound prove_if(Vertex candidate, bool is_chosen) const override {
    if (!progress_.has_curvature) return {};
    const std::size_t i = index_.number(candidate);
    const std::vector<double> witness = convexification_.witness(i, is_chosen);
    return {program_.weight_of(certificate_.bound_if(i, is_chosen, witness)),
            certificate_.text_of(witness)};
  }

  std::shared_ptr<const RelaxationStart> save() override {
    // A solution that has gone astray would mislead the children too.
    return std::isfinite(progress_.estimate) ? std::make_shared<AdmmPoint>(admm_.point()) : nullptr;
  }

  std::shared_ptr<const RelaxationStart> read_start(WireReader& wire) override {
    const auto point = std::make_shared<AdmmPoint>();
    point->read(wire);
    return point;
  }

 private:
  /// Of the node at work. The numbers are in the program's values.
  struct NodeProgress {
    bool is_cold = true;
    bool is_cutting = false;
    bool was_out_of_reach = false;
    bool is_hurried = false;
    bool is_over = false;
    bool has_curvature = false;
    std::size_t rounds = 0;
    /// The least estimate so far, the same after each round since the cuts began, and when it was
    /// last certified.
    double estimate = INFINITY;
    std::vector<double> history{};
    double certified = INFINITY;
  };

  /// What follows from a round.
  struct Verdict {
    /// Whether the ADMM is near its solution.
    bool is_near = false;
    bool certifies = false;
    bool adds_cuts = false;
  };

  /// Values are whole numbers, so any bound below this one prunes.
  [[nodiscard]] double pruning_value(Weight threshold) const {
    return static_cast<double>(program_.value_within(threshold) + 1);
  }

  /// Branching gains most on a variable that is far from 0 and 1 and on which much depends.
  [[nodiscard]] double score(std::size_t i) const {
    const AdmmPoint& point = admm_.point();
    const double x = point.primal[i][i];
    const double product = x * (1 - x) * std::abs(point.dual[i][i]);
    return std::isnan(product) ? 0 : product;
  }

  Stages solve(Subtree node, const AdmmPoint* start) {
    const bool is_logged = filter_.context().goal.proofs != nullptr;
    program_.assign(problem_, node, index_, equal_weights_, is_logged);
    const std::size_t order = program_.order();
    co_yield admm_.load(program_, node.clique, start);
    while (!progress_.is_over) {
      const bool is_short = tiles_.cuts(order) || (progress_.is_cold && progress_.rounds == 0);
      for (std::size_t left = is_short ? tuning_.sdp_first_steps : tuning_.sdp_round_steps;
           left > 0; --left)
        co_yield admm_.step(left == 1);
      double latest = INFINITY;
      co_yield convexification_.propose(program_, admm_, progress_.estimate, latest);
      const Verdict verdict = end_round(latest);
      if (verdict.certifies) {
        Stages proof = certificate_.assign(program_, convexification_.multipliers(), tiles_);
        // The last proof may be written down after any stage, so it must be renewed in one.
        if (is_logged) proof.finish();
        co_yield std::move(proof);
        progress_.certified = progress_.estimate;
        bound_ = std::min(bound_, program_.weight_of(certificate_.bound()));
        co_yield 0;
      }
      if (progress_.is_over) break;
      if (verdict.is_near && progress_.is_cold && admm_.is_badly_scaled()) {
        co_yield admm_.rescale();
        continue;
      }
      admm_.balance_penalty();
      if (verdict.adds_cuts) co_yield admm_.update_cuts();
    }
  }

  Verdict end_round(double latest) {
    const std::size_t round = ++progress_.rounds;
    progress_.estimate = std::min(progress_.estimate, latest);
    progress_.history.push_back(progress_.estimate);
    if (tuning_.sdp_rounding && round % tuning_.sdp_rounding_rounds == 0) offer_rounded();

    const double target = pruning_value(std::max(threshold_, filter_.threshold()));
    const double gap = progress_.estimate - target;
    const bool is_near = std::abs(progress_.estimate - admm_.primal_value()) < gap &&
                         latest < progress_.estimate + gap / 10;
    if (!progress_.is_cutting &&
        ((is_near && round > 2) || has_stalled(is_near, tuning_.sdp_stall * gap))) {
      // Cuts that are chosen far from the solution mostly do not bind at it.
      progress_.is_cutting = true;
      progress_.history = {progress_.estimate};
    }
    const double stall = progress_.is_cold ? tuning_.sdp_root_stall : tuning_.sdp_stall;
    progress_.is_over = progress_.is_hurried || round >= tuning_.sdp_node_rounds ||
                        has_stalled(is_near, stall * std::abs(gap)) || is_out_of_reach(target, gap);

    const bool is_worth_reporting = progress_.is_cold && gap < (1 - tuning_.sdp_report_fraction) *
                                                                   (progress_.certified - target);
    return {.is_near = is_near,
            .certifies = progress_.estimate < progress_.certified &&
                         (gap < 0 || progress_.is_over || is_worth_reporting),
            .adds_cuts = tuning_.triangle_cuts && progress_.is_cutting &&
                         round % tuning_.sdp_cut_rounds == 0 && gap >= 0};
  }

  /// Far from the solution, the estimate often pauses before it falls again.
  [[nodiscard]] bool has_stalled(bool is_near, double least_fall) const {
    const std::size_t rounds = progress_.history.size();
    const std::size_t window =
        is_near ? tuning_.sdp_window : std::max(2 * tuning_.sdp_window, rounds / 3);
    return rounds > window &&
           !(progress_.history[rounds - 1 - window] - progress_.estimate > least_fall);
  }

  /// The primal value rises toward the relaxation's, so one above the target rules out a prune.
  bool is_out_of_reach(double target, double gap) {
    const double excess = admm_.primal_value() - target;
    const bool is_out = !progress_.is_cold && progress_.history.size() > tuning_.sdp_window &&
                        excess > tuning_.sdp_out_of_reach * gap && excess < gap;
    return std::exchange(progress_.was_out_of_reach, is_out) && is_out;
  }

  void offer_rounded() {
    std::vector<Vertex> clique = admm_.point().clique;
    const std::span<const float> x(admm_.point().primal[program_.variables()], program_.binaries());
    for (const std::size_t i : round_solution(program_, x)) clique.push_back(program_.vertices[i]);
    filter_.consider(clique, false, "semidefinite");
  }

  CliqueFilter& filter_;
  const Problem& problem_;
  const Tuning& tuning_;
  OpenBlas blas_;
  std::optional<EqualWeights> equal_weights_;
  LocalIndex index_;

  Tiles tiles_;
  QuadraticProgram program_;
  Admm admm_;
  Convexification convexification_;
  Certificate certificate_;

  NodeProgress progress_;
  Weight threshold_ = kMinusInfinity;
  Weight bound_ = kPlusInfinity;
  /// It ends first, since other threads may be at work on the rest.
  std::optional<Stages> work_;
};

std::optional<double> seconds_of_steps(const SearchContext& context, std::size_t candidates,
                                       std::size_t steps) {
  if (!context.tuning.semidefinite || !has_room(candidates, context)) return std::nullopt;
  const auto n = static_cast<double>(candidates);
  // Loading the library, and the steps with a full eigendecomposition each.
  return 0.004 + static_cast<double>(steps) * n * n * (n + 350) * 1.3e-10;
}

}  // namespace

std::optional<double> semidefinite_root_seconds(const SearchContext& context,
                                                std::size_t candidates) {
  return seconds_of_steps(context, candidates, context.tuning.sdp_root_steps);
}

// To prove a bound takes about as long as another step.
std::optional<double> semidefinite_first_bound_seconds(const SearchContext& context,
                                                       std::size_t candidates) {
  return seconds_of_steps(context, candidates, context.tuning.sdp_first_steps + 1);
}

// On a nearly complete graph only signs and sizes limit a clique. Colouring counts a negative edge
// as 0, and knows little of sizes.
//
// On a random graph, the relaxation has room for a clique of about the root of n p / (1 - p)
// vertices (Juhász), and a clearly larger one is its own optimum (Feige and Krauthgamer). Where
// degrees are uneven, a denser part of the graph has room for more.
double semidefinite_likely_roots(const SearchContext& context, std::size_t best_size) {
  const Problem& problem = context.problem;
  const Graph& graph = problem.graph();
  const auto n = static_cast<double>(graph.vertex_count());
  const double p = graph.density();
  if (p > context.tuning.sdp_likely_density &&
      (problem.has_negative_weight() || problem.has_size_limit()))
    return context.tuning.sdp_likely_roots;
  double variance = 0;
  for (Vertex v = 0; v < graph.vertex_count(); ++v) {
    variance += std::pow(static_cast<double>(graph.degree(v)) - p * (n - 1), 2) / n;
  }
  if (p >= 1 || variance > context.tuning.sdp_even_variance * n * p * (1 - p)) return 0;
  const double room = context.tuning.sdp_outstanding_ratio * std::sqrt(n * p / (1 - p));
  return static_cast<double>(best_size) > room ? context.tuning.sdp_likely_roots : 0;
}

std::unique_ptr<RelaxationSearch> make_semidefinite_search(const SearchContext& context,
                                                           const RelaxationSetup& setup) {
  return make_relaxation_search(context, setup, [](CliqueFilter& filter) {
    return std::make_unique<SemidefiniteRelaxation>(filter);
  });
}

}  // namespace mewc
