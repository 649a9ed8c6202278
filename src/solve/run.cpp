#include "solve/run.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "parallel/ranks/wire.hpp"
#include "simd/dispatch.hpp"

namespace mewc {

void wire_fields(auto& wire, Like<WorkerReport> auto& worker) {
  wire(worker.rank, worker.thread, worker.cpu, worker.nodes, worker.busy_seconds, worker.steals);
}

namespace {

struct Holding {
  std::vector<Clique> cliques;
  std::string found_by;
};

void wire_fields(auto& wire, Like<Holding> auto& holding) {
  wire(holding.cliques, holding.found_by);
}

struct RankReport {
  std::vector<WorkerReport> workers;
  /// Every rank has the same phases.
  std::vector<double> phase_seconds;
  double seconds_to_best = 0;
  TechniqueLog techniques{};
};

void wire_fields(auto& wire, Like<RankReport> auto& report) {
  wire(report.workers, report.phase_seconds, report.seconds_to_best, report.techniques);
}

PhaseReport summarise_phase(const std::string& name, std::size_t index,
                            const std::vector<RankReport>& reports) {
  PhaseReport phase{name, reports.front().phase_seconds.at(index), 0, 0};
  for (const RankReport& report : reports) {
    const double seconds = report.phase_seconds.at(index);
    phase.min = std::min(phase.min, seconds);
    phase.mean += seconds / static_cast<double>(reports.size());
    phase.max = std::max(phase.max, seconds);
  }
  return phase;
}

}  // namespace

void check_answer(const Problem& problem, std::span<const Vertex> vertices, Weight weight) {
  if (problem.allows_size(vertices.size()) && problem.weigh(vertices) == weight) return;
  throw std::logic_error(fmt::format(
      "an answer of {} vertices and weight {} failed its check against the graph; this is a bug",
      vertices.size(), problem.scale().format(weight)));
}

Run::Run(const Problem& run_problem, const Options& run_options, const Controls& controls,
         Communicator& run_ranks, const Purpose& purpose)
    : problem(run_problem),
      options(run_options),
      ranks(run_ranks),
      monitor(ranks, options, controls),
      simd(choose_simd(options.simd)),
      tuning(tuning_with(options.tuning)),
      placement(place_threads(ranks, options.threads, options.pinning)),
      pool(make_task_pool(options.backend, placement.cpus)),
      logs(placement.cpus.size()),
      incumbent(problem, purpose.top,
                [this](const Clique& clique, bool is_best, std::string_view found_by) {
                  if (on_kept) on_kept(clique, found_by);
                  if (!is_best) return;
                  if (monitor.has_audience()) check_answer(problem, clique.vertices, clique.weight);
                  monitor.improved(clique, found_by);
                }) {
  for (const std::optional<int>& cpu : placement.cpus) {
    workers.push_back({ranks.rank(), static_cast<int>(workers.size()), cpu});
  }
  for (const std::string& note : placement.notes) monitor.note(note);
  if (!options.checkpoint.empty()) resume(purpose);
  if (const auto weight = problem.weigh(options.initial); weight && !options.initial.empty()) {
    incumbent.offer(options.initial, *weight, "initial");
  }
  monitor.end_phase("setup");
}

void Run::resume(const Purpose& purpose) {
  if (ranks.rank() == 0) {
    std::optional<SavedState> state =
        checkpoint.emplace(options.checkpoint, problem, purpose).load();
    resumed = state.has_value();
    if (state) earlier = std::move(*state);
  }
  broadcast_values(ranks, resumed, earlier.cliques, earlier.counters.nodes,
                   earlier.counters.cliques, earlier.counters.fraction_done);
  for (const Clique& clique : earlier.cliques) {
    incumbent.offer(clique.vertices, clique.weight, "checkpoint");
  }
}

SearchCounters Run::with_earlier(const SearchCounters& counters) const {
  return {earlier.counters.nodes + counters.nodes, earlier.counters.cliques + counters.cliques,
          std::min(1.0, earlier.counters.fraction_done + counters.fraction_done)};
}

Progress Run::progress(const SearchCounters& counters) const {
  const SearchCounters total = with_earlier(counters);
  Progress progress;
  progress.nodes = total.nodes;
  progress.count = total.cliques;
  if (total.fraction_done > 0) progress.share_done = total.fraction_done;
  if (const Weight best = incumbent.best_weight(); best != kMinusInfinity) progress.best = best;
  return progress;
}

void Run::save(const SearchCounters& counters, std::vector<Subtree> open) {
  if (!checkpoint) return;
  if (before_save) before_save();
  checkpoint->save({with_earlier(counters), incumbent.cliques(), std::move(open)}, monitor);
}

void Run::merge_incumbents() {
  if (ranks.size() == 1) return;
  for (const Holding& theirs :
       gather_values(ranks, Holding{incumbent.cliques(), monitor.best_found_by()})) {
    for (const Clique& clique : theirs.cliques) {
      incumbent.offer(clique.vertices, clique.weight, theirs.found_by);
    }
  }
}

Result Run::finish(StopReason stopped_by) {
  Result result;
  result.cliques = incumbent.cliques();
  for (const Clique& clique : result.cliques) check_answer(problem, clique.vertices, clique.weight);
  result.status = result.cliques.empty() ? Status::kUnknown : Status::kFeasible;
  result.stopped_by = stopped_by;
  result.resumed = resumed;
  result.nodes = earlier.counters.nodes;
  result.ranks = ranks.size();
  result.simd = simd;
  monitor.end_phase("finish");

  RankReport mine{workers, {}, monitor.seconds_to_best()};
  for (const PhaseTime& phase : monitor.phases()) mine.phase_seconds.push_back(phase.seconds);
  for (const TechniqueLog& log : logs) mine.techniques.add(log);
  const std::vector<RankReport> reports = gather_values(ranks, mine);
  result.threads = static_cast<int>(reports.front().workers.size());
  result.seconds_to_best = mine.seconds_to_best;
  TechniqueLog techniques;
  for (const RankReport& report : reports) {
    techniques.add(report.techniques);
    result.seconds_to_best = std::min(result.seconds_to_best, report.seconds_to_best);
    for (const WorkerReport& worker : report.workers) {
      result.workers.push_back(worker);
      result.nodes += worker.nodes;
    }
  }
  for (const PhaseTime& phase : monitor.phases()) {
    result.phases.push_back(summarise_phase(phase.name, result.phases.size(), reports));
  }
  result.techniques = techniques.reports();
  result.seconds = monitor.seconds();
  return result;
}

}  // namespace mewc
