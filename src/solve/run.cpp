#include "solve/run.hpp"

#include <algorithm>
#include <iterator>
#include <map>
#include <utility>

#include "graph/complement.hpp"
#include "parallel/cliques/clique_relay.hpp"
#include "parallel/ranks/collectives.hpp"
#include "parallel/ranks/node_memory.hpp"
#include "simd/dispatch.hpp"
#include "system/assert.hpp"

namespace mewc {

void wire_fields(auto& wire, Like<WorkerReport> auto& worker) {
  wire(worker.rank, worker.thread, worker.cpu, worker.nodes, worker.busy_seconds, worker.steals);
}

void wire_fields(auto& wire, Like<PhaseReport> auto& phase) {
  wire(phase.name, phase.min, phase.mean, phase.max);
}

namespace {

struct Holding {
  std::vector<Clique> cliques;
  std::string found_by;
};

void wire_fields(auto& wire, Like<Holding> auto& holding) {
  wire(holding.cliques, holding.found_by);
}

std::vector<Clique> missing_from(const std::vector<Clique>& known, const std::vector<Clique>& all) {
  std::vector<Clique> missing;
  std::ranges::set_difference(all, known, std::back_inserter(missing), HeavierFirst{});
  return missing;
}

std::vector<FoundClique> heaviest_held(std::size_t most, std::vector<Holding> all) {
  std::map<Clique, std::string_view, HeavierFirst> best;
  for (Holding& theirs : all) {
    for (Clique& clique : theirs.cliques) {
      best.try_emplace(std::move(clique), theirs.found_by);
      if (best.size() > most) best.erase(std::prev(best.end()));
    }
  }
  std::vector<FoundClique> found;
  found.reserve(best.size());
  for (const auto& [clique, found_by] : best) found.push_back({clique, std::string(found_by)});
  return found;
}

struct RankReport {
  std::vector<WorkerReport> workers;
  /// Every rank has the same phases.
  std::vector<double> phase_seconds;
  double seconds_to_best = 0;
  TechniqueLog techniques{};
  std::vector<std::string> notes{};
};

void wire_fields(auto& wire, Like<RankReport> auto& report) {
  wire(report.workers, report.phase_seconds, report.seconds_to_best, report.techniques,
       report.notes);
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

struct RunReport {
  std::vector<WorkerReport> workers;
  std::vector<PhaseReport> phases;
  double seconds_to_best = 0;
  TechniqueLog techniques{};
};

void wire_fields(auto& wire, Like<RunReport> auto& report) {
  wire(report.workers, report.phases, report.seconds_to_best, report.techniques);
}

RunReport summarise_run(const std::vector<PhaseTime>& phases,
                        const std::vector<RankReport>& reports) {
  RunReport run{{}, {}, reports.front().seconds_to_best};
  for (const RankReport& report : reports) {
    run.techniques.add(report.techniques);
    run.seconds_to_best = std::min(run.seconds_to_best, report.seconds_to_best);
    run.workers.insert(run.workers.end(), report.workers.begin(), report.workers.end());
  }
  for (const PhaseTime& phase : phases)
    run.phases.push_back(summarise_phase(phase.name, run.phases.size(), reports));
  return run;
}

}  // namespace

Run::Run(Call& call, const Problem& run_problem, Options run_options, const Controls& controls,
         Weight shift)
    : problem(run_problem),
      options(std::move(run_options)),
      ranks(call.ranks),
      monitor(ranks, options, controls),
      simd(choose_simd(options.simd)),
      tuning(tuning_with(options.tuning)),
      placement(place_threads(ranks, options.threads, options.pinning)),
      pool(make_task_pool(options.backend, placement.cpus)),
      logs(placement.cpus.size()),
      incumbent(problem, options.top, std::bind_front(&Run::note_kept, this)),
      checkpoint(call.checkpoint),
      resumed(std::exchange(call.resumes, false)),
      earlier(std::exchange(call.saved, {})),
      peeled_(call.peeled),
      shift_(shift) {
  add_to_weights(earlier, -shift);
  for (const std::string& note : placement.notes) monitor.note(note);
  start(call.poll);
}

Run::Run(Run& whole, const Problem& run_problem, Options run_options, const Controls& controls,
         std::optional<SavedState> saved, std::function<void(SavedState)> on_save)
    : problem(run_problem),
      options(std::move(run_options)),
      ranks(whole.ranks),
      monitor(ranks, options, controls),
      simd(whole.simd),
      tuning(whole.tuning),
      placement(whole.placement),
      pool(whole.pool),
      logs(placement.cpus.size()),
      incumbent(problem, options.top, std::bind_front(&Run::note_kept, this)),
      checkpoint(whole.checkpoint),
      resumed(saved.has_value()),
      earlier(std::move(saved).value_or(SavedState{})),
      whole_(&whole),
      on_save_(std::move(on_save)),
      peeled_(whole.peeled_),
      shift_(0) {
  start({});
}

void Run::start(const StopPoll& poll) {
  MEWC_ASSERT(problem.objective().include.empty() && problem.objective().exclude.empty());
  MEWC_ASSERT(ranks.rank() == 0 || earlier.open.empty());
  if (options.all_optimal) incumbent.keep_ties_only();
  for (const std::optional<int>& cpu : placement.cpus) {
    workers.push_back({ranks.rank(), static_cast<int>(workers.size()), cpu});
  }
  for (TechniqueLog& log : logs) log.set_listener(std::bind_front(&RunMonitor::note, &monitor));
  if (checkpoint) checkpoint->check(earlier, problem, poll);
  // No rank may use the cliques before they are checked.
  if (resumed) ranks.sum(0);
  for (const Clique& clique : earlier.cliques) {
    poll.advance(clique.vertices.size() * clique.vertices.size());
    incumbent.offer(clique.vertices, clique.weight, "checkpoint");
  }
  if (const auto weight = problem.weigh(options.initial); weight && !options.initial.empty()) {
    incumbent.offer(options.initial, *weight, "initial");
  }
  monitor.end_phase("setup");
}

void Run::build_graph() {
  if (!problem.lists_conflicts() || !on_any_rank(ranks, !Complement::is_ready(problem))) return;
  // Sharing takes longer than building a small one.
  constexpr std::size_t kLeastSharedEdges = 1 << 20;
  if (problem.edge_count() < kLeastSharedEdges) return Complement::build(problem);
  const StopPoll poll(
      [this] { return monitor.stop_reason(ranks.now(), kMinusInfinity).has_value(); });
  Complement::build(problem, poll, node_blocks(poll));
  monitor.end_phase("setup");
}

// Checking and printing the cliques takes time with their number, which Options::all_optimal does
// not limit. The search stops early by about that time, so that the whole run keeps to its limit.
std::optional<StopReason> Run::stop_reason(double now) const {
  if (const auto reason = whole_ != nullptr ? whole_->stop_reason(now) : std::nullopt)
    return reason;
  constexpr double kSecondsPerClique = 4e-6;
  constexpr double kSecondsPerVertex = 1.2e-7;
  const double reserve = kSecondsPerClique * static_cast<double>(incumbent.most_cliques_held()) +
                         kSecondsPerVertex * static_cast<double>(incumbent.most_vertices_held());
  return monitor.stop_reason(now + reserve, incumbent.best_weight());
}

/// Weighing many large cliques at the end would hold up a stop.
bool Run::is_checked_when_kept(const Clique& clique) const {
  return options.top > 1 && clique.vertices.size() > AnswerChecker::kSmall;
}

void Run::note_kept(const Clique& clique, bool is_best, std::string_view found_by) {
  if (on_kept) on_kept(clique, found_by);
  // What is merged was checked on the rank that it comes from.
  if ((is_best && monitor.has_audience()) || (is_checked_when_kept(clique) && !merging_)) {
    checker_.check(clique.vertices, clique.weight);
  }
  if (is_best) monitor.improved(clique, found_by);
}

SearchCounters Run::with_earlier(const SearchCounters& counters) const {
  return {earlier.counters.nodes + counters.nodes,
          saturated_sum(earlier.counters.cliques, counters.cliques),
          std::clamp(earlier.counters.fraction_done + counters.fraction_done, 0.0, 1.0)};
}

const CoreBound& Run::core_bound() {
  if (!core_bound_) core_bound_.emplace(problem);
  return *core_bound_;
}

Progress Run::progress(const SearchCounters& counters) const {
  const SearchCounters total = with_earlier(counters);
  Progress progress;
  progress.nodes = total.nodes;
  progress.count = total.cliques;
  if (const Weight best = incumbent.best_weight(); best != kMinusInfinity) progress.best = best;
  return progress;
}

void Run::save(const SearchCounters& counters, std::vector<Subtree> open, SavedTrees trees) {
  if (!checkpoint) return;
  MEWC_ASSERT(ranks.rank() == 0);
  SavedState state{with_earlier(counters),
                   incumbent.cliques(),
                   std::move(open),
                   list_file ? list_file->sync() : ListPosition{},
                   peeled_,
                   std::move(trees)};
  if (before_save) before_save(state);
  if (on_save_) return on_save_(std::move(state));
  add_to_weights(state, shift_);
  checkpoint->save(state);
  if (!checkpoint->error().empty()) monitor.note(checkpoint->error());
}

BlockSource Run::node_blocks(const StopPoll& poll) {
  return [this, &poll, is_noted = false](std::size_t bytes, const FillBlock& fill) mutable {
    NodeMemory node(ranks, bytes, "the graph's orderings", poll);
    if (!node.note().empty() && !std::exchange(is_noted, true)) monitor.note(node.note());
    return node.finish(fill);
  };
}

void Run::merge_incumbents() {
  if (on_pause) on_pause();
  if (ranks.size() == 1) return;
  const std::vector<Clique> held = incumbent.cliques();
  // The ranks mostly hold the same cliques, so only those that would get into rank 0's are
  // gathered.
  Holding first{held, monitor.best_found_by()};
  broadcast_values(ranks, first);
  Holding own{missing_from(first.cliques, held), monitor.best_found_by()};
  if (first.cliques.size() == options.top) {
    std::erase_if(own.cliques, [&](const Clique& clique) {
      return HeavierFirst{}(first.cliques.back(), clique);
    });
  }
  std::vector<FoundClique> best;
  if (on_any_rank(ranks, !own.cliques.empty())) {
    best = summarise_values(ranks, own, std::bind_front(heaviest_held, options.top));
  }
  for (Clique& clique : first.cliques) best.push_back({std::move(clique), first.found_by});
  std::ranges::sort(best, HeavierFirst{}, &FoundClique::clique);
  if (best.size() > options.top) best.resize(options.top);
  std::erase_if(best, [&](const FoundClique& found) {
    return std::ranges::binary_search(held, found.clique, HeavierFirst{});
  });
  merging_ = true;
  for (const auto& [clique, found_by] : best)
    incumbent.offer(clique.vertices, clique.weight, found_by);
  merging_ = false;
  MEWC_ASSERT(first.cliques.empty() || incumbent.best_weight() >= first.cliques.front().weight);
}

Result Run::finish(StopReason stopped_by) {
  Result result;
  result.cliques = incumbent.cliques();
  MEWC_ASSERT(result.cliques.size() <= options.top &&
              std::ranges::is_sorted(result.cliques, HeavierFirst{}));
  for (const Clique& clique : result.cliques) {
    if (!is_checked_when_kept(clique)) checker_.check(clique.vertices, clique.weight);
  }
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
  mine.notes = monitor.notes();
  RunReport report = summarise_values(ranks, mine, [&](const std::vector<RankReport>& reports) {
    // An engine on another rank may have had something to say.
    for (const RankReport& theirs : reports) {
      for (const std::string& note : theirs.notes) monitor.note(note);
    }
    return summarise_run(monitor.phases(), reports);
  });
  // Only now does rank 0 hear of the others' notes.
  for (const std::string& note : report.techniques.notes()) monitor.note(note);
  result.workers = std::move(report.workers);
  result.threads = static_cast<int>(std::ranges::count(result.workers, 0, &WorkerReport::rank));
  for (const WorkerReport& worker : result.workers) result.nodes += worker.nodes;
  result.seconds_to_best = report.seconds_to_best;
  result.phases = std::move(report.phases);
  result.techniques = report.techniques.reports();
  result.seconds = monitor.seconds();
  return result;
}

}  // namespace mewc
