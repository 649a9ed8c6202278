#include "solve/disjoint.hpp"

#include <algorithm>
#include <utility>

#include "graph/subgraph.hpp"
#include "graph/wide.hpp"
#include "parallel/ranks/collectives.hpp"
#include "solve/local_cliques.hpp"
#include "system/assert.hpp"

namespace mewc {
namespace {

/// When the next round must end, so that later ones get time too. A proof gets half of what is
/// left, since later ones are mostly easier, or all of it if a checkpoint lets them wait.
std::optional<double> round_time_limit(const Call& call, bool proves, std::size_t vertices_left) {
  if (!call.options.time_limit) return std::nullopt;
  constexpr std::size_t kRoundsAtAGuess = 10;
  const std::size_t possible = call.peeled.empty()
                                   ? kRoundsAtAGuess
                                   : vertices_left / call.peeled.back().clique.vertices.size() + 1;
  std::size_t rounds = std::min(call.options.disjoint - call.peeled.size(), possible);
  if (proves) rounds = std::min<std::size_t>(rounds, call.options.checkpoint.empty() ? 2 : 1);
  const double now = call.monitor.seconds();
  return now + std::max(0.0, *call.options.time_limit - now) / static_cast<double>(rounds);
}

template <class Report, class Add>
void add_by_name(std::vector<Report>& totals, const std::vector<Report>& more, Add add) {
  for (const Report& report : more) {
    const auto total = std::ranges::find(totals, report.name, &Report::name);
    total == totals.end() ? totals.push_back(report) : add(*total, report);
  }
}

void add_effort(Result& total, const Result& round) {
  total.nodes = round.nodes;
  total.stopped_by = std::max(total.stopped_by, round.stopped_by);
  for (std::size_t i = 0; i < std::min(total.workers.size(), round.workers.size()); ++i) {
    total.workers[i].nodes += round.workers[i].nodes;
    total.workers[i].busy_seconds += round.workers[i].busy_seconds;
    total.workers[i].steals += round.workers[i].steals;
  }
  add_by_name(total.phases, round.phases, [](PhaseReport& sum, const PhaseReport& phase) {
    sum = {sum.name, sum.min + phase.min, sum.mean + phase.mean, sum.max + phase.max};
  });
  add_by_name(total.techniques, round.techniques,
              [](TechniqueReport& sum, const TechniqueReport& more) {
                sum = {sum.name, sum.nodes + more.nodes, sum.seconds + more.seconds};
              });
}

class Peeling {
 public:
  Peeling(Call& call, const Algorithm& algorithm, bool proves, Result& result)
      : call_(call),
        algorithm_(algorithm),
        proves_(proves),
        result_(result),
        is_gone_(marks_of(call.problem.objective().exclude, call.problem.vertex_count())) {}

  void run() {
    for (const PeeledClique& peeled : std::exchange(call_.peeled, {})) add(peeled);
    bool complete = false;
    for (bool first = true; true; first = false) {
      Reduction reduction(call_.problem, used_, Reduction::Wanted::kAsUsual, call_.poll);
      if (call_.options.algorithm == "exact") reduction.normalise(call_.poll);
      if (!first && reduction.problem().edge_count() == 0) {
        add_lone_vertices(reduction);
        complete = true;
        break;
      }
      const Result round = search(reduction, first);
      const bool found = !round.cliques.empty();
      if (found) add({round.cliques.front(), {round.status, round.bound}});
      complete = found ? call_.peeled.size() == call_.options.disjoint
                       : round.status == Status::kInfeasible;
      if (complete || !found || must_stop(round)) break;
      complete = add_local_cliques(round);
      if (complete) break;
    }
    const auto is_proved = [](const CliqueProof& proof) {
      return proof.status == Status::kOptimal;
    };
    if (result_.cliques.empty()) return;
    result_.status = complete && std::ranges::all_of(result_.proofs, is_proved) ? Status::kOptimal
                                                                                : Status::kFeasible;
  }

 private:
  void add(const PeeledClique& peeled) {
    call_.problem.check_weight(peeled.clique.weight);
    for (const Vertex v : peeled.clique.vertices) {
      MEWC_ASSERT(!is_gone_[v]);
      is_gone_[v] = true;
    }
    call_.peeled.push_back(peeled);
    result_.cliques.push_back(peeled.clique);
    result_.proofs.push_back(peeled.proof);
    result_.bound = result_.proofs.front().bound;
    used_.insert(used_.end(), peeled.clique.vertices.begin(), peeled.clique.vertices.end());
  }

  Result search(const Reduction& reduction, bool first) {
    Options options = call_.options;
    options.time_limit = round_time_limit(call_, proves_, reduction.problem().vertex_count());
    Controls controls = call_.controls;
    if (!call_.peeled.empty()) {
      options.initial.clear();
      options.known_optimum.clear();
      controls.on_improvement = nullptr;
    }
    Result round = run_reduced(call_, reduction, options, controls, algorithm_);
    round_nodes_ = round.nodes - std::min(round.nodes, result_.nodes);
    call_.saved.counters.nodes = round.nodes;
    if (!first) {
      add_effort(result_, round);
      return round;
    }
    // After a checkpoint, the first round of this call is not that of the first clique.
    Result before = std::exchange(result_, round);
    result_.cliques = std::move(before.cliques);
    result_.proofs = std::move(before.proofs);
    if (!result_.cliques.empty()) {
      result_.bound = before.bound;
      result_.size_bound.reset();
    }
    return round;
  }

  /// Collective.
  bool must_stop(const Result& round) {
    // A resumed run is to finish the proof.
    if (proves_ && !call_.options.checkpoint.empty() && round.status != Status::kOptimal)
      return true;
    const auto mine = call_.monitor.stop_reason(call_.ranks.now(), kMinusInfinity);
    const auto reason = std::ranges::max(gather_values(call_.ranks, mine));
    if (reason) result_.stopped_by = std::max(result_.stopped_by, *reason);
    return reason.has_value();
  }

  /// Whether searches around single vertices may stand in for rounds, and enough are left to pay.
  [[nodiscard]] bool suits_local_cliques() const {
    constexpr std::size_t kLeastRounds = 8;
    const Options& options = call_.options;
    return options.algorithm == "exact" && options.bound == Bound::kAuto && !options.target &&
           !options.iterations && options.disjoint - call_.peeled.size() >= kLeastRounds &&
           call_.problem.objective().include.empty() && !call_.problem.lists_conflicts();
  }

  /// Collective. Adds cliques for as long as each costs less than the last round did, so that at
  /// most half the time is lost where they do not. Every rank finds the same. True if that was all.
  bool add_local_cliques(const Result& round) {
    if (!local_ && !suits_local_cliques()) return false;
    constexpr std::size_t kEffortOfSetUp = 5000;
    const std::size_t effort = kEffortOfSetUp + call_.problem.vertex_count() +
                               call_.problem.edge_count() +
                               round_nodes_ / std::max<std::size_t>(1, round.workers.size());
    const std::size_t before = call_.peeled.size();
    bool is_stopped = false;
    AnswerChecker checker(call_.problem);
    double save_due = call_.monitor.seconds() + call_.options.checkpoint_every;
    try {
      if (!local_) local_.emplace(call_.problem, call_.options, is_gone_, call_.poll);
      while (call_.peeled.size() < call_.options.disjoint) {
        const std::optional<Clique> clique = local_->heaviest(effort);
        if (!clique) break;
        checker.check(clique->vertices, clique->weight);
        const Weight slack =
            call_.problem.rounding() >= Rounding::kCoarse ? call_.problem.tolerance() : 0;
        add({*clique, {Status::kOptimal, clamp_to_weight(WideWeight{clique->weight} + slack)}});
        if (!call_.checkpoint || call_.monitor.seconds() < save_due) continue;
        save_last_round();
        save_due = call_.monitor.seconds() + call_.options.checkpoint_every;
      }
    } catch (const Stopped&) {
      is_stopped = true;
    }
    if (call_.peeled.size() > before) save_last_round();
    if (!on_any_rank(call_.ranks, is_stopped))
      return call_.peeled.size() == call_.options.disjoint || local_->is_exhausted();
    // The ranks have come to different points.
    broadcast_values(call_.ranks, result_.cliques, call_.peeled);
    result_.proofs.clear();
    for (const PeeledClique& peeled : call_.peeled) result_.proofs.push_back(peeled.proof);
    throw Stopped();
  }

  /// As the search of the last clique would have, at its end.
  void save_last_round() {
    if (!call_.checkpoint) return;
    SavedState state{
        .counters = call_.saved.counters, .cliques = {}, .open = {}, .peeled = call_.peeled};
    Clique& last = state.cliques.emplace_back(std::move(state.peeled.back().clique));
    state.peeled.pop_back();
    const Reduction rest(call_.problem, std::span(used_).first(used_.size() - last.vertices.size()),
                         Reduction::Wanted::kAsUsual, {});
    last.vertices = rest.lower(last.vertices);
    call_.checkpoint->save(state);
  }

  /// A sparse graph leaves many, and a round for each would take time with their square.
  void add_lone_vertices(const Reduction& reduction) {
    const Problem& rest = reduction.problem();
    std::vector<Vertex> order;
    for (Vertex v = 0; v < rest.vertex_count(); ++v) {
      if (rest.allows({&v, 1})) order.push_back(v);
    }
    std::ranges::stable_sort(order, std::greater{},
                             [&](Vertex v) { return rest.vertex_weight(v); });
    order.resize(std::min(order.size(), call_.options.disjoint - call_.peeled.size()));
    for (const Vertex v : order) {
      const Weight weight = rest.vertex_weight(v);
      add({reduction.lift(std::vector{v}, weight), {Status::kOptimal, weight}});
    }
  }

  Call& call_;
  const Algorithm& algorithm_;
  bool proves_;
  Result& result_;
  std::vector<Vertex> used_;
  /// Those, and the excluded vertices.
  std::vector<bool> is_gone_;
  std::optional<LocalCliques> local_;
  std::uint64_t round_nodes_ = 0;
};

}  // namespace

void peel_cliques(Call& call, const Algorithm& algorithm, bool proves, Result& result) {
  Peeling(call, algorithm, proves, result).run();
}

}  // namespace mewc
