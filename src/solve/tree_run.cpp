#include "solve/tree_run.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "parallel/ranks/collectives.hpp"
#include "parallel/stealing/parallel_search.hpp"
#include "solve/warm_up.hpp"
#include "system/assert.hpp"

namespace mewc {

void wire_fields(auto& wire, Like<Outlook> auto& outlook) {
  wire(outlook.spent, outlook.root, outlook.forecast, outlook.doubt, outlook.hunch,
       outlook.is_measured);
}

void wire_fields(auto& wire, Like<TreeReport> auto& report) {
  wire(report.tree, report.outlook, report.left);
}

/// With the multipliers, which a Subtree on its own leaves out.
void wire_fields(auto& wire, Like<OpenTree> auto& tree) {
  wire(tree.tree, tree.spent, tree.open);
  for (auto& subtree : tree.open) wire(subtree.warm_start);
}

namespace {

/// A pause of several workers may take this part of their time, and waits for them to get going.
constexpr double kRenewalTimeRatio = 0.002;
constexpr double kFirstRenewalSeconds = 1;
/// The most vertices that all workers' open subtrees may hold for the estimator's sake, roughly.
constexpr double kMostRenewalVertices = 1 << 23;

struct Standing {
  Tally tally;
  std::optional<StopReason> stop_reason;
  /// Whether another engine than the leader has ended the search.
  bool has_ended = false;
  std::optional<std::size_t> challenger{};
  bool saves = false;
  bool renews = false;
};

void wire_fields(auto& wire, Like<Standing> auto& standing) {
  wire(standing.tally, standing.stop_reason, standing.has_ended, standing.challenger,
       standing.saves, standing.renews);
}

/// Only rank 0 says whether to save or to renew.
Standing joint_standing(const std::vector<Standing>& standings) {
  Standing joint = standings.front();
  for (const Standing& theirs : std::span(standings).subspan(1)) {
    joint.tally.add(theirs.tally);
    joint.stop_reason = std::max(joint.stop_reason, theirs.stop_reason);
    joint.has_ended = joint.has_ended || theirs.has_ended;
    joint.challenger = std::max(joint.challenger, theirs.challenger);
  }
  return joint;
}

/// Collective. Rank 0 gets the items of all ranks, and the others get none.
template <class Item>
std::vector<Item> collect(Communicator& ranks, const std::vector<Item>& mine) {
  std::vector<Item> all;
  for (const Bytes& theirs : ranks.gather(pack(mine)))
    std::ranges::move(unpack<std::vector<Item>>(theirs), std::back_inserter(all));
  if (ranks.rank() != 0) all.clear();
  return all;
}

std::size_t tree_of(Bound bound) {
  std::size_t tree = tree_count() - 1;
  while (tree != kColouringTree && relaxation_of(tree)->bound != bound) --tree;
  return tree;
}

}  // namespace

TreeRun::TreeRun(Run& run, SearchGoal goal, PrimalHeuristics* heuristics)
    : run_(run),
      goal_(goal),
      bound_(goal.bron_kerbosch ? Bound::kColouring : run.options.bound),
      heuristics_(heuristics) {
  if (run.options.known_optimum.empty()) return;
  check_.emplace(run.problem, run.options.known_optimum);
}

TreeRun::~TreeRun() = default;

Pace TreeRun::pace() const {
  Pace pace{.oversubscribed = run_.placement.oversubscribed};
  if (const auto budget = run_.options.iterations) {
    pace.fixed_effort = std::clamp<std::uint64_t>(*budget / 16, 1, TreeSearch::kUsualEffort);
  }
  if (run_.tuning.eager_stealing) pace.fixed_effort = 1;
  return pace;
}

TreeRun::Outcome TreeRun::search(CliqueRoute& route, const AtEnd& at_end) {
  std::optional<std::vector<Subtree>> first = start(route);
  if (!first) return stop_before_the_root();
  std::vector<Subtree> open = std::move(*first);
  while (true) {
    MEWC_ASSERT(run_.ranks.rank() == 0 || open.empty());
    start_seconds_ = run_.monitor.seconds();
    ParallelSearch parallel(run_.ranks, *run_.pool, run_.placement.localities, *this, route,
                            pace());
    parallel.add(std::move(open));
    Pause pause = search_until_change(parallel);
    parallel.report(run_.workers);
    if (!pause.ends()) {
      open = change_leader(parallel, pause);
      continue;
    }
    for (WorkerReport& worker : run_.workers) worker.nodes += scheduler_->nodes_of(worker.thread);
    if (at_end) at_end(*plan_, rest_of(parallel, pause.tally));
    pause.tally.counters.nodes += earlier_nodes_ + pause.tally.followers.nodes;
    return {pause.stopped_by, pause.tally};
  }
}

std::optional<std::vector<Subtree>> TreeRun::start(CliqueRoute& route) {
  const bool warms_up = heuristics_ != nullptr && !run_.resumed;
  // On lists the plan takes long and the first clique shrinks the root, so no engine can start
  // before the warm start. A repeatable run must not count its time.
  const bool warms_up_first =
      warms_up && (needs_lists(run_.problem.graph(), run_.tuning) || goal_.repeatable);
  const bool warms_up_beside = warms_up && !warms_up_first;
  if (warms_up_first) warm_up(run_, *heuristics_);
  // No stop may come before the first clique.
  const StopPoll poll(
      [=, this] { return !warms_up_beside && run_.stop_reason(run_.ranks.now()).has_value(); });
  if (!make_plan(poll)) return std::nullopt;
  if (warms_up && heuristics_->use_lists()) warm_up_on_core(run_, plan_->dense_core());
  choose_sinks(route);
  std::vector<Subtree> open = make_scheduler(first_trees());
  if (!warms_up_beside) return open;

  warm_up(run_, *heuristics_, &*scheduler_);
  root_threshold_ = planning_threshold();
  if (on_any_rank(run_.ranks, scheduler_->has_ended()) ||
      run_.core_bound().is_met_by(*root_threshold_))
    open.clear();
  return open;
}

/// Collective. False if any rank was stopped meanwhile, as only a large graph allows.
bool TreeRun::make_plan(const StopPoll& poll) {
  try {
    plan_.emplace(run_.problem, goal_, run_.simd, run_.tuning, bound_, poll,
                  run_.node_blocks(poll));
  } catch (const Stopped&) {
    plan_.reset();
  }
  return !on_any_rank(run_.ranks, !plan_);
}

TreeRun::Outcome TreeRun::stop_before_the_root() {
  std::vector<Subtree> open = std::exchange(run_.earlier.open, {});
  if (!run_.resumed && run_.ranks.rank() == 0) open = {rough_root(run_.problem)};
  Tally mine;
  for (const Subtree& subtree : open) mine.add({{}, subtree.bound, true});
  run_.monitor.end_phase("search");
  run_.merge_incumbents();
  const Pause pause = agree(mine);
  run_.save({}, std::move(open), std::exchange(run_.earlier.trees, {}));
  return {pause.stopped_by, pause.tally};
}

void TreeRun::choose_sinks(CliqueRoute& route) {
  for (unsigned worker = 0; worker < run_.workers.size(); ++worker) {
    CliqueSink* sink = &route.sink(worker);
    if (check_ && goal_.heaviest_only)
      sink = raised_sinks_.emplace_back(check_->raised(*sink)).get();
    sinks_.push_back(sink);
  }
}

Weight TreeRun::planning_threshold() const {
  const Weight threshold = sinks_[probing_worker()]->threshold();
  return check_ ? check_->admitting(threshold) : threshold;
}

/// On rank 0, the leader and then any followers. The leader has nothing open if all is done.
std::vector<OpenTree> TreeRun::first_trees() {
  std::vector<OpenTree> trees{{tree_of(bound_)}};
  if (!run_.resumed) {
    const Weight threshold = planning_threshold();
    if (!run_.core_bound().is_met_by(threshold)) {
      root_threshold_ = threshold;
      if (run_.ranks.rank() == 0) trees[0].open = {plan_->root(threshold)};
    }
    check_open(trees[0].open, "the reduction of the root");
    return trees;
  }
  // The runs before this one may have been there.
  if (check_ && run_.incumbent.best_weight() >= check_->clique().weight) check_->note_reached();
  SavedTrees saved = std::exchange(run_.earlier.trees, {});
  trees = {{tree_of(saved.leader), saved.leader_seconds, std::exchange(run_.earlier.open, {})}};
  for (SavedTree& follower : saved.followers)
    trees.push_back({tree_of(follower.bound), follower.seconds, std::move(follower.open)});
  if (bound_ != Bound::kAuto) {
    // Any search can go on with any tree, but its own is the one to take.
    const auto own = std::ranges::find(trees, tree_of(bound_), &OpenTree::tree);
    if (own != trees.end() && own != trees.begin()) {
      std::swap(trees[0], *own);
      run_.earlier.counters.fraction_done = 0;
    }
    trees.resize(1);
    trees[0].tree = tree_of(bound_);
  }
  for (Subtree& subtree : trees[0].open) subtree.mode = plan_->mode_for(subtree.mode);
  check_open(trees[0].open, "the checkpoint that was resumed");
  return trees;
}

/// Collective. Returns the leader's subtrees.
std::vector<Subtree> TreeRun::make_scheduler(std::vector<OpenTree> trees) {
  OpenTree leader = std::move(trees.front());
  trees.erase(trees.begin());
  const auto root = [this] { return plan_->root(root_threshold_.value_or(planning_threshold())); };
  std::size_t root_size = 0;
  if (!leader.open.empty())
    root_size = (run_.resumed ? root() : leader.open.front()).candidates.size();
  broadcast_values(run_.ranks, leader.tree, leader.spent, root_size, trees);
  const bool is_scheduled = root_size > 0 && root_size <= run_.tuning.schedule_vertices;
  const bool has_followers = is_scheduled && bound_ == Bound::kAuto;

  if (static_cast<double>(root_size * all_workers()) > kMostRenewalVertices) {
    earliest_renewal_ = INFINITY;
  } else if (all_workers() > 1) {
    earliest_renewal_ = run_.ranks.now() + kFirstRenewalSeconds;
  }
  if (run_.ranks.rank() == 0 && is_scheduled && (has_followers || leader.tree == kColouringTree)) {
    const auto saved = std::ranges::find(trees, kColouringTree, &OpenTree::tree);
    estimate_.emplace(*plan_, *sinks_[probing_worker()], run_.logs[probing_worker()], all_workers(),
                      leader.tree == kColouringTree ? leader.open
                      : saved != trees.end()        ? saved->open
                                                    : std::vector{root()});
  }

  Scheduler::Setup setup{
      .plan = *plan_,
      .workers = {},
      .rank = run_.ranks.rank(),
      .ranks = run_.ranks.size(),
      // With a checkpoint, the proof goes on in the next run.
      .time_limit = run_.options.checkpoint.empty() ? run_.options.time_limit : std::nullopt,
      .has_followers = has_followers,
      .root_size = root_size,
      .root = root,
      .best_size = [this] { return goal_.heaviest_only ? run_.incumbent.best_size() : 0; },
      .heuristics = heuristics_,
      .check = check_ ? &*check_ : nullptr,
      .estimate = estimate_ ? &*estimate_ : nullptr};
  for (unsigned worker = 0; worker < run_.workers.size(); ++worker) {
    setup.workers.push_back(
        {*sinks_[worker], run_.logs[worker], worker_number(run_.ranks, worker)});
  }
  // Shares count from now on. Otherwise the engines that a checkpoint does not hold would first
  // make up for all the time that the trees have had.
  setup.favoured_tree = leader.tree;
  setup.favoured_seconds = leader.spent;
  for (const OpenTree& follower : trees) {
    if (follower.spent <= setup.favoured_seconds) continue;
    setup.favoured_tree = follower.tree;
    setup.favoured_seconds = follower.spent;
  }
  scheduler_.emplace(std::move(setup), leader.tree);
  for (OpenTree& follower : trees) scheduler_->resume({follower.tree, 0, std::move(follower.open)});
  return std::move(leader.open);
}

/// Collective. Until the search ends or another tree is to lead.
TreeRun::Pause TreeRun::search_until_change(ParallelSearch& parallel) {
  while (true) {
    if (run_.checkpoint && !run_.options.checkpoint.empty() && !checkpoint_due_)
      checkpoint_due_ = run_.ranks.now() + run_.options.checkpoint_every;
    parallel.run_until_pause();
    const double paused = run_.ranks.now();
    run_.monitor.end_phase("search");
    const Tally mine = parallel.settle();
    run_.merge_incumbents();
    const Pause pause = agree(mine);
    if (pause.saves || pause.renews) use_open_subtrees(parallel, pause);
    if (const double now = run_.ranks.now(); pause.renews && all_workers() > 1)
      earliest_renewal_ = now + (now - paused) / kRenewalTimeRatio;
    if (!pause.tally.busy) check_open({}, "the exchange of subtrees");
    if (pause.ends() || pause.challenger) return pause;
  }
}

/// Collective. The leader's subtrees go to the worker on which it will follow, and the challenger's
/// to rank 0, which returns them.
std::vector<Subtree> TreeRun::change_leader(ParallelSearch& parallel, const Pause& pause) {
  OpenTree former{scheduler_->leader(), scheduler_->leader_spent(),
                  parallel.collect_open_subtrees()};
  earlier_nodes_ += pause.tally.counters.nodes;
  if (colouring_leads()) earlier_colouring_nodes_ += pause.tally.counters.nodes;
  for (Subtree& subtree : former.open) subtree.bound = std::min(subtree.bound, pause.tally.bound);
  broadcast_values(run_.ranks, former);
  // If either tree has nothing open, the proof is complete, and the next turn ends the run.
  if (former.open.empty()) return {};

  const std::size_t tree = pause.challenger.value();
  for (const TreeReport& report : collect(run_.ranks, scheduler_->reports())) {
    if (report.tree == tree) left_at_start_ = report.left;
  }
  std::vector<OpenTree> taken{scheduler_->change_leader(tree)};
  if (taken[0].open.empty()) taken.clear();
  taken = collect(run_.ranks, taken);
  MEWC_ASSERT(taken.size() <= (run_.ranks.rank() == 0 ? 1U : 0U));
  OpenTree leader = taken.empty() ? OpenTree{} : std::move(taken[0]);
  broadcast_values(run_.ranks, leader.spent, left_at_start_);
  scheduler_->resume(std::move(former));
  scheduler_->start_turn(leader.spent);
  advice_.leader_left = left_at_start_;
  scheduler_->advise(left_at_start_, advice_.is_near_bound);
  check_open(leader.open, "a change of the leading tree");

  double open_fraction = 0;
  for (const Subtree& subtree : leader.open) open_fraction += subtree.fraction;
  run_.earlier.counters.fraction_done = std::max(0.0, 1 - open_fraction);
  pace_ = {};
  return std::move(leader.open);
}

/// Collective.
TreeRun::Rest TreeRun::rest_of(ParallelSearch& parallel, const Tally& tally) {
  Rest rest{tally.busy, parallel.collect_open_subtrees(),
            collect(run_.ranks, scheduler_->reports())};
  const std::optional<WorkLeft> left = run_.ranks.rank() == 0 ? leader_left(tally) : std::nullopt;
  rest.trees.push_back({scheduler_->leader(),
                        {.spent = scheduler_->leader_spent(), .is_measured = left.has_value()},
                        left});
  if (colouring_leads()) return rest;
  rest.colouring.clear();
  for (OpenTree& follower : collect(run_.ranks, scheduler_->open_trees())) {
    if (follower.tree == kColouringTree) rest.colouring = std::move(follower.open);
  }
  return rest;
}

/// Collective.
void TreeRun::use_open_subtrees(ParallelSearch& parallel, const Pause& pause) {
  std::vector<Subtree> open = parallel.collect_open_subtrees();
  if (pause.renews && estimate_)
    estimate_->renew(open, earlier_colouring_nodes_ + pause.tally.counters.nodes);
  if (!pause.saves) return;
  const auto bound_of = [](std::size_t tree) {
    return tree == kColouringTree ? Bound::kColouring : relaxation_of(tree)->bound;
  };
  SavedTrees trees{bound_of(scheduler_->leader()), scheduler_->leader_spent()};
  for (OpenTree& follower : collect(run_.ranks, scheduler_->open_trees())) {
    trees.followers.push_back({bound_of(follower.tree), follower.spent, std::move(follower.open)});
  }
  // A checkpoint without open subtrees says that the search has ended.
  if (!pause.tally.busy) {
    open.clear();
    trees.followers.clear();
  }
  for (Subtree& subtree : open) subtree.bound = std::min(subtree.bound, pause.tally.bound);
  check_open(open, "a checkpoint");
  SearchCounters counters = pause.tally.counters;
  counters.nodes += earlier_nodes_ + pause.tally.followers.nodes;
  run_.save(counters, std::move(open), std::move(trees));
  checkpoint_due_.reset();
  run_.monitor.end_phase("checkpoint");
}

bool TreeRun::wants_renewal(double now) const {
  return estimate_ && colouring_leads() && estimate_->wants_renewal() && now >= earliest_renewal_;
}

TreeRun::Pause TreeRun::agree(Tally mine) {
  if (scheduler_) mine.followers = scheduler_->followers();
  Standing own{mine, run_.stop_reason(run_.ranks.now())};
  if (!own.stop_reason && out_of_nodes_) own.stop_reason = StopReason::kIterations;
  own.saves = checkpoint_due_ && run_.ranks.now() >= *checkpoint_due_;
  if (scheduler_) {
    own.renews = wants_renewal(run_.ranks.now());
    own.has_ended = scheduler_->has_ended();
    own.challenger = scheduler_->challenger();
  }
  const Standing all = summarise_values(run_.ranks, own, joint_standing);
  Pause pause{{all.stop_reason.value_or(StopReason::kFinished), all.tally}};
  pause.tally.bound = std::min(pause.tally.bound, all.tally.followers.bound);
  pause.tally.busy = pause.tally.busy && !all.has_ended;
  if (!pause.tally.busy) pause.stopped_by = StopReason::kFinished;
  pause.saves = !run_.options.checkpoint.empty() && (pause.ends() || all.saves);
  pause.renews = !pause.ends() && all.renews;
  pause.challenger = all.challenger;
  return pause;
}

/// Collective. Rank 0 has all that is open.
void TreeRun::check_open(std::span<const Subtree> open, std::string_view step) {
  if (!check_) return;
  const bool is_reached = on_any_rank(run_.ranks, check_->is_reached());
  if (run_.ranks.rank() == 0 && !is_reached) check_->expect_in_one(open, step);
}

std::unique_ptr<TreeSearch> TreeRun::make_search(unsigned worker, CliqueSink& /*sink*/) {
  const auto make = [&](CliqueSink& to) {
    return plan_->make_search(to, run_.logs[worker],
                              colouring_leads() ? root_threshold_ : std::nullopt);
  };
  const auto make_checked = [&] {
    return check_ ? check_->watch(make, *sinks_[worker]) : make(*sinks_[worker]);
  };
  const bool probes = estimate_ && colouring_leads() && worker == probing_worker();
  return scheduler_->timed(worker, probes ? estimate_->beside(make_checked) : make_checked());
}

Subtree TreeRun::cut(Subtree& subtree) {
  const bool is_checked =
      check_ && check_->is_in(subtree) && subtree.bound >= check_->clique().weight;
  Subtree given = cut_in_two(subtree, plan_->growth());
  if (is_checked) check_->expect_in_one(std::array{subtree, given}, "a split");
  return given;
}

bool TreeRun::wants_pause(double now, std::uint64_t nodes) {
  if (const auto budget = run_.options.iterations;
      budget && nodes * all_workers() + earlier_nodes_ + scheduler_->followers().nodes >= *budget) {
    out_of_nodes_ = true;
    return true;
  }
  return run_.stop_reason(now) || scheduler_->has_ended() || scheduler_->challenger() ||
         wants_renewal(now) || (checkpoint_due_ && now >= *checkpoint_due_);
}

std::optional<std::size_t> TreeRun::size_bound(Weight bound) {
  if (!equal_weights_) equal_weights_ = EqualWeights::of(run_.problem);
  const std::optional<EqualWeights>& weights = *equal_weights_;
  if (!weights) return std::nullopt;
  return weights->size_within(bound,
                              std::min(run_.problem.vertex_count(), run_.problem.max_size()));
}

/// On rank 0: by the probes of the colouring search, or by a relaxation's pace.
std::optional<WorkLeft> TreeRun::leader_left(const Tally& tally) {
  if (colouring_leads() && estimate_) {
    estimate_->note_nodes(earlier_colouring_nodes_ + tally.counters.nodes);
    return estimate_->left();
  }
  const PaceEstimate::Mark now{
      tally.counters.fraction_done,
      (run_.monitor.seconds() - start_seconds_) * static_cast<double>(all_workers())};
  if (!colouring_leads()) pace_.note(now);
  const WorkLeft left = pace_.left(now, static_cast<double>(tally.counters.nodes),
                                   1 - run_.earlier.counters.fraction_done);
  return left.is_reliable || !left_at_start_
             ? left
             : WorkLeft{left_at_start_->nodes, left_at_start_->seconds};
}

/// That of the tree that expects to end first, if its forecast is steady.
void TreeRun::show_work_left(const Tally& tally, Progress& progress) const {
  const std::optional<WorkLeft>& left = advice_.leader_left;
  if (const Followers& followers = tally.followers;
      !left || followers.left.seconds < left->seconds) {
    // With more workers it is about to take them over.
    if (!followers.left.is_reliable || all_workers() > 1) return;
    progress.seconds_left = followers.left.seconds;
    progress.share_done = followers.fraction_done;
    return;
  }
  if (!left->is_reliable) return;
  progress.seconds_left = left->seconds / static_cast<double>(all_workers());
  if (colouring_leads()) {
    // By time, since the nodes of a sparse graph differ widely.
    const double done = static_cast<double>(progress.nodes) * estimate_.value().node_seconds();
    progress.share_done = done / (done + left->seconds);
  } else {
    progress.share_done =
        std::min(1.0, run_.earlier.counters.fraction_done + tally.counters.fraction_done);
  }
}

void TreeRun::on_tally(const Tally& tally) {
  if (run_.ranks.rank() != 0) {
    scheduler_->advise(tally.advice.leader_left, tally.advice.is_near_bound);
    plan_->growth().set(tally.advice.growth);
    return;
  }
  Progress progress = run_.progress(tally.counters);
  progress.nodes += earlier_nodes_ + tally.followers.nodes;
  const Weight bound = std::min(tally.bound, tally.followers.bound);
  if (progress.best && bound != kPlusInfinity) {
    progress.bound = std::max(*progress.best, bound);
    progress.size_bound = size_bound(*progress.bound);
  }
  advice_.leader_left = leader_left(tally);
  if (const std::optional<std::size_t> most = progress.size_bound) {
    const std::size_t size = size_bound(progress.best.value()).value_or(0);
    advice_.is_near_bound = size < *most && *most - size <= run_.tuning.near_bound_vertices &&
                            static_cast<double>(*most - size) <=
                                run_.tuning.near_bound_fraction * static_cast<double>(size);
  }
  scheduler_->advise(advice_.leader_left, advice_.is_near_bound);
  show_work_left(tally, progress);
  run_.monitor.progress(progress);
}

Advice TreeRun::advice() const {
  return {advice_.leader_left, advice_.is_near_bound, plan_->growth().exponents()};
}

std::optional<Followers> TreeRun::side_work(unsigned worker) {
  if (!scheduler_->take_turn(worker)) return std::nullopt;
  return scheduler_->followers();
}

}  // namespace mewc
