#include "solve/conflicts/kernel_run.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "conflicts/clique_form.hpp"
#include "conflicts/elimination.hpp"
#include "conflicts/list_annealing.hpp"
#include "graph/complement.hpp"
#include "parallel/ranks/collectives.hpp"
#include "solve/conflicts/list_run.hpp"
#include "system/assert.hpp"

namespace mewc {
namespace {

/// Whether one heaviest clique is all that is asked for, with no say in how it is proved, and the
/// problem has no constraint that links cannot state. Nothing works on links unless this holds.
bool may_reduce(const Problem& problem, const Options& options) {
  return allows_every_clique(problem) && options.top == 1 && options.bound == Bound::kAuto &&
         options.algorithm != "bron-kerbosch";
}

/// Annealing on lists is the one heuristic that needs no built complement.
bool heuristic_takes_lists(Run& run) {
  const std::string& name = run.options.algorithm;
  if (!run.problem.lists_conflicts() || run.problem.vertex_count() <= run.tuning.kernel_vertices)
    return false;
  if (name == "portfolio" || name == "anneal") return true;
  if (!on_any_rank(run.ranks, !edges_fit_in_memory(run.problem.edge_count()))) return false;
  run.monitor.note(fmt::format(
      "{} needs the complement built, which does not fit in memory; annealing on the graph's own "
      "lists runs in its place",
      name));
  return true;
}

class KernelRun {
 public:
  KernelRun(Run& run, const Algorithm& algorithm)
      : run_(run),
        algorithm_(algorithm),
        tuning_(run.tuning),
        proves_(run.options.algorithm == "exact"),
        poll_([&run] { return run.stop_reason(run.ranks.now()).has_value(); }) {}

  /// Nothing if the algorithm had better work on the run's own problem.
  std::optional<Result> solve() {
    bool is_open = !run_.resumed || !run_.earlier.open.empty();
    earlier_ = std::exchange(run_.earlier.kernel, std::nullopt);
    if (run_.resumed) broadcast_values(run_.ranks, is_open, earlier_);
    // That search was of the problem itself, and its work is to be kept.
    if (proves_ && run_.resumed && is_open && !earlier_) return std::nullopt;
    model_ = LinkModel::of(run_.problem, tuning_);
    if (on_any_rank(run_.ranks, !model_)) return std::nullopt;
    if (proves_ && !is_open) return finish(StopReason::kFinished, /*was_proved=*/true);

    only_conflicts_ =
        std::ranges::count(model_->graph.links, kConflict) == std::ssize(model_->graph.links);
    bool is_stopped = false;
    try {
      const TechniqueLog::Scope scope(run_.logs[0], Technique::kReductions);
      reduce();
    } catch (const Stopped&) {
      is_stopped = true;
    }
    run_.monitor.end_phase("reductions");
    if (on_any_rank(run_.ranks, is_stopped))
      return finish(agreed_stop(run_).value_or(StopReason::kTimeLimit));
    // Their limits of memory may differ, and all must go on with the same components.
    broadcast_values(run_.ranks, open_);
    // Where nothing has gone, the usual warm start is the better one.
    if (!open_.empty() && run_.options.warm_start &&
        (is_large() || kernel_->graph().size() < run_.problem.vertex_count()))
      warm_up();
    if (gains_little()) return std::nullopt;
    state_->publish();
    return finish(search());
  }

 private:
  [[nodiscard]] LinkGraph graph_of(std::size_t component) const {
    return kernel_->graph().slice(kernel_->components()[component].first,
                                  kernel_->components()[component].end);
  }
  [[nodiscard]] std::size_t first_of(std::size_t component) const {
    return kernel_->components()[component].first;
  }
  [[nodiscard]] std::size_t clique_form_size(std::size_t component) const {
    return CliqueForm::vertex_count(kernel_->graph(), first_of(component),
                                    kernel_->components()[component].end, only_conflicts_);
  }
  [[nodiscard]] bool is_large() const {
    return run_.problem.vertex_count() > tuning_.kernel_vertices;
  }

  /// All that needs no other rank.
  void reduce() {
    const LinkGraph& whole = model_->graph;
    if (is_large() && run_.incumbent.best_size() == 0)
      offer_choice(run_, *model_, greedy_choice(whole, poll_), "greedy");
    const std::vector<Vertex>& known = run_.options.known_optimum;
    kernel_.emplace(whole, tuning_, poll_,
                    known.empty() ? Selection{} : choice_of(known, whole.size()));
    state_.emplace(run_, *model_, *kernel_, earlier_);
    state_->adopt_incumbent();
    for (; proves_ && first_large_ < kernel_->components().size() &&
           clique_form_size(first_large_) <= tuning_.kernel_vertices;
         ++first_large_) {
      const LinkGraph graph = graph_of(first_large_);
      if (first_large_ < state_->saved.proved) {
        state_->close_from(first_large_, graph, "the checkpoint that was resumed");
      } else if (!eliminate_if_cheap(first_large_, graph)) {
        open_.push_back(first_large_);
      }
    }
  }

  /// That is, if it takes less than setting up the other searches would. Their scheduler has
  /// elimination too, but the checking mode does not let that end a run.
  bool eliminate_if_cheap(std::size_t component, const LinkGraph& graph) {
    if (!tuning_.elimination) return false;
    const TechniqueLog::Scope scope(run_.logs[0], Technique::kElimination);
    const auto size = static_cast<double>(clique_form_size(component));
    const double pair_work = size * size * tuning_.cheap_pair_work;
    const double budget = size * tuning_.cheap_vertex_work + pair_work;
    const bool is_checked = !run_.options.known_optimum.empty();
    Elimination elimination(graph, tuning_);
    while (elimination.is_open() &&
           (is_checked || elimination.work_left() <= budget ||
            elimination.work_done() <= tuning_.order_fraction * pair_work)) {
      const double before = elimination.work_done();
      elimination.advance();
      poll_.advance(static_cast<std::size_t>(elimination.work_done() - before) / 16);
    }
    if (!elimination.is_done()) return false;
    state_->adopt(graph, first_of(component), elimination.choice(), "elimination");
    state_->lower_bound(component, graph, elimination.weight(), "elimination");
    return true;
  }

  /// The reductions can spoil a structure that a search would have used, such as equal weights.
  [[nodiscard]] bool gains_little() const {
    const bool has_begun = state_->saved.proved > 0 || !state_->saved.open.empty();
    return !is_large() && !has_begun &&
           (first_large_ < kernel_->components().size() ||
            (open_.size() == 1 &&
             static_cast<double>(clique_form_size(open_.front())) >
                 tuning_.kernel_fraction * static_cast<double>(run_.problem.vertex_count())));
  }

  StopReason search() {
    bool has_large = first_large_ < kernel_->components().size();
    do {
      const std::vector<std::size_t> pending = std::exchange(open_, {});
      for (const std::size_t component : pending) {
        const bool is_last = component == pending.back() && open_.empty() && !has_large;
        const LinkGraph graph = graph_of(component);
        if (!on_any_rank(run_.ranks, !state_->is_closed(component, graph))) continue;
        if (const auto stop = agreed_stop(run_)) return *stop;
        const StopReason reason = search_component(component, graph, is_last);
        if (reason == StopReason::kFinished) continue;
        if (reason != StopReason::kTimeLimit || !shares_time(is_last)) return reason;
        open_.push_back(component);
      }
      state_->publish();
      if (has_large) {
        const StopReason reason = search_on_lists(run_, *model_, *kernel_, *state_, first_large_);
        if (reason != StopReason::kFinished) return reason;
        has_large = false;
      }
    } while (!open_.empty());
    return StopReason::kFinished;
  }

  /// So that the components whose turn does not come have a fair set too.
  void warm_up() {
    const TechniqueLog::Scope scope(run_.logs[0], Technique::kListAnnealing);
    const auto anneal = [&](const LinkGraph& graph, std::size_t first, double sweeps) {
      ListAnnealing annealing(graph, tuning_, Random(run_.options.seed, first));
      annealing.start(sweeps);
      while (annealing.advance() && !run_.stop_reason(run_.ranks.now())) continue;
      state_->adopt(graph, first, annealing.choice(), "list-annealing");
    };
    for (const std::size_t component : open_) {
      if (!run_.stop_reason(run_.ranks.now()))
        anneal(graph_of(component), first_of(component), tuning_.list_warm_sweeps);
    }
    if (first_large_ < kernel_->components().size()) {
      const std::size_t first = first_of(first_large_);
      anneal(kernel_->graph().slice(first, kernel_->graph().size()), first, tuning_.list_sweeps);
    }
    state_->publish();
  }

  /// A component gets half of the time that is left, or all of it if a checkpoint lets the others
  /// wait.
  [[nodiscard]] bool shares_time(bool is_last) const {
    return !is_last && run_.options.time_limit && run_.options.checkpoint.empty();
  }

  [[nodiscard]] Options options_for(std::size_t component, const CliqueForm& form,
                                    bool is_last) const {
    Options options = run_.options;
    options.target.reset();
    options.initial = form.clique_of(state_->chosen_from(first_of(component)));
    if (!options.known_optimum.empty())
      options.known_optimum =
          form.clique_of(std::span(kernel_->followed()).subspan(first_of(component)));
    if (shares_time(is_last))
      options.time_limit = (run_.monitor.seconds() + options.time_limit.value()) / 2;
    return options;
  }

  /// Collective.
  StopReason search_component(std::size_t component, const LinkGraph& graph, bool is_last) {
    const CliqueForm form(graph, only_conflicts_);
    const auto adopt = [&](const Clique& clique, std::string_view found_by) {
      state_->adopt(graph, first_of(component), form.choice_of(clique.vertices), found_by);
    };
    const auto lower_bound = [&](Weight bound) {
      state_->lower_bound(component, graph, bound - form.surplus(), "a search");
    };
    Controls controls;
    controls.seconds_spent = run_.monitor.seconds();
    controls.on_note = [&](const Diagnostic& note) { run_.monitor.note(note.message); };
    controls.on_improvement = [&](const Improvement& better) {
      adopt(better.clique, better.found_by);
      state_->publish_if_due();
    };
    controls.on_progress = [&](const Progress& now) {
      if (now.bound) lower_bound(*now.bound);
      state_->report(is_last ? now
                             : Progress{.best = {},
                                        .bound = {},
                                        .nodes = now.nodes,
                                        .share_done = {},
                                        .size_bound = {}});
    };

    SavedKernel& saved = state_->saved;
    std::optional<SavedState> resumed;
    if (saved.proved == component && !saved.open.empty()) {
      resumed = {{.fraction_done = saved.fraction_done}, {}, {}, {}, {}, saved.trees};
      if (run_.ranks.rank() == 0) resumed->open = saved.open;
    }
    const std::uint64_t earlier_nodes = run_.ranks.sum(static_cast<std::int64_t>(state_->nodes()));
    const auto on_save = [&](SavedState inner) {
      for (const Clique& clique : inner.cliques) adopt(clique, "exact");
      const std::size_t proved = component + (inner.open.empty() ? 1 : 0);
      saved = {saved.hash,
               {},
               proved,
               std::move(inner.open),
               std::move(inner.trees),
               inner.counters.fraction_done};
      // A save for each of many small components would take longer than their searches.
      if (proved > component && run_.monitor.seconds() < save_due_) return;
      state_->save(earlier_nodes + inner.counters.nodes);
      save_due_ = run_.monitor.seconds() + run_.options.checkpoint_every;
    };
    Run run(run_, form.problem(), options_for(component, form, is_last), controls,
            std::move(resumed), on_save);
    try {
      run.build_graph();
    } catch (const Stopped&) {
      return agreed_stop(run_).value_or(StopReason::kTimeLimit);
    }
    const Result result = algorithm_(run);
    for (const Clique& clique : result.cliques) adopt(clique, run.monitor.best_found_by());
    lower_bound(result.bound.value());
    for (std::size_t thread = 0; thread < run.workers.size(); ++thread) {
      run_.logs[thread].add(run.logs[thread]);
      run_.workers[thread].nodes += run.workers[thread].nodes;
      run_.workers[thread].busy_seconds += run.workers[thread].busy_seconds;
      run_.workers[thread].steals += run.workers[thread].steals;
    }
    state_->publish_if_due();
    return result.stopped_by;
  }

  /// Collective.
  Result finish(StopReason stopped_by, bool was_proved = false) {
    if (state_) state_->publish();
    run_.monitor.end_phase("search");
    run_.merge_incumbents();
    Weight model_bound = state_ ? state_->bound() : rough_bound();
    broadcast_values(run_.ranks, model_bound);
    const Weight best = run_.incumbent.best_weight();
    const Weight bound = was_proved ? best : model_->clique_bound(model_bound);
    MEWC_ASSERT(bound >= best);
    const bool is_proved = proves_ && bound <= best;
    MEWC_ASSERT(is_proved || !proves_ || stopped_by != StopReason::kFinished);

    Result result = run_.finish(is_proved ? StopReason::kFinished : stopped_by);
    const std::uint64_t nodes = result.nodes - run_.earlier.counters.nodes;
    if (state_) state_->save(nodes);
    if (!state_) save_with_kernel(run_, nodes, bound, earlier_.value_or(SavedKernel{}));
    if (!proves_) return result;
    if (is_proved) result.status = Status::kOptimal;
    if (model_->counts_vertices())
      result.size_bound = is_proved ? run_.incumbent.best_size() : model_bound;
    const bool shows_rounding = !is_proved || run_.problem.rounding() >= Rounding::kCoarse;
    result.bound =
        clamp_to_weight(WideWeight{bound} + (shows_rounding ? run_.problem.tolerance() : 0));
    return result;
  }

  [[nodiscard]] Weight rough_bound() const {
    WideWeight doubled = 0;
    for (const Weight weight : model_->graph.weights)
      doubled += 2 * WideWeight{std::max<Weight>(0, weight)};
    for (const Weight link : model_->graph.links) doubled += std::max<Weight>(0, link);
    return static_cast<Weight>(doubled / 2);
  }

  Run& run_;
  const Algorithm& algorithm_;
  const Tuning& tuning_;
  bool proves_;
  StopPoll poll_;
  std::optional<SavedKernel> earlier_;
  std::optional<LinkModel> model_;
  bool only_conflicts_ = false;
  std::optional<Kernel> kernel_;
  std::optional<KernelState> state_;
  /// The components that need a search as a clique problem, and the first that is too large for
  /// one.
  std::vector<std::size_t> open_;
  std::size_t first_large_ = 0;
  double save_due_ = 0;
};

}  // namespace

Result run_on_kernel(Run& run, const Algorithm& algorithm) {
  const bool is_valid = may_reduce(run.problem, run.options);
  // This also keeps elimination out of the scheduler.
  run.tuning.elimination = run.tuning.elimination && is_valid;
  if (is_valid && run.tuning.kernel &&
      (run.options.algorithm == "exact" || heuristic_takes_lists(run))) {
    if (std::optional<Result> result = KernelRun(run, algorithm).solve()) return std::move(*result);
  }
  run.build_graph();
  return algorithm(run);
}

}  // namespace mewc
