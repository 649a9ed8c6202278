#include "solve/disjoint.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "parallel/ranks/collectives.hpp"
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
      : call_(call), algorithm_(algorithm), proves_(proves), result_(result) {}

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
    MEWC_ASSERT(std::ranges::find_first_of(used_, peeled.clique.vertices) == used_.end());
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

  /// A sparse graph leaves many, and a round for each would take time with their square.
  void add_lone_vertices(const Reduction& reduction) {
    const Problem& rest = reduction.problem();
    std::vector<Vertex> order(rest.allows_size(1) ? rest.vertex_count() : 0);
    std::iota(order.begin(), order.end(), 0);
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
};

}  // namespace

void peel_cliques(Call& call, const Algorithm& algorithm, bool proves, Result& result) {
  Peeling(call, algorithm, proves, result).run();
}

}  // namespace mewc
