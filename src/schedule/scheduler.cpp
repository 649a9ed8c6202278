#include "schedule/scheduler.hpp"

#include <algorithm>
#include <utility>

#include "exact/core/search_host.hpp"
#include "exact/core/work_timer.hpp"
#include "schedule/helper_engine.hpp"
#include "schedule/link_engine.hpp"
#include "schedule/portfolio_engine.hpp"
#include "schedule/threshold_ladder.hpp"
#include "system/assert.hpp"

namespace mewc {

/// What one worker holds. Only that worker touches it, unless all rest.
struct alignas(64) Scheduler::Seat {
  unsigned worker;
  SearchContext context;
  std::vector<std::unique_ptr<Engine>> engines{};
  /// In the leader's present turn.
  double leader_seconds = 0;
  double other_seconds = 0;
  /// By tree, as they were for this threshold.
  std::vector<std::optional<Outlook>> priors{};
  Weight prior_threshold = kMinusInfinity;
  /// Kept to spare an allocation for each slice.
  std::vector<Outlook> outlooks{};
};

class Scheduler::TimedSearch final : public SearchHost {
 public:
  TimedSearch(Seat& seat, std::unique_ptr<TreeSearch> search)
      : SearchHost(std::move(search)), seat_(seat) {}

  bool advance(std::uint64_t effort) override {
    const WorkTimer timer(seat_.context);
    const bool is_open = guest().advance(effort);
    seat_.leader_seconds += timer.seconds(effort);
    return is_open;
  }

 private:
  Seat& seat_;
};

Scheduler::Scheduler(Setup setup, std::size_t leader)
    : setup_(std::move(setup)),
      tuning_(setup_.plan.tuning()),
      all_workers_(setup_.workers.size() * setup_.ranks),
      policy_(tuning_, all_workers_, setup_.time_limit),
      trees_(tree_count()),
      leader_(leader),
      challenger_(tree_count()),
      followers_(setup_.workers.size()) {
  for (const auto& [sink, log, number] : setup_.workers) {
    Seat& seat = *seats_.emplace_back(
        new Seat{static_cast<unsigned>(seats_.size()), setup_.plan.context(sink, log)});
    seat.priors.resize(tree_count());
    if (setup_.workers.size() > 1)
      seat.engines.push_back(std::make_unique<HelperEngine>(seat.context, setup_.workers.size()));
    // A budget of nodes promises a run that does not depend on the clock, as the portfolio does.
    if (setup_.heuristics == nullptr || seat.context.goal.repeatable) continue;
    seat.engines.push_back(std::make_unique<PortfolioEngine>(*setup_.heuristics, seat.context,
                                                             number, all_workers_, is_near_bound_));
  }
  for (std::size_t tree = 0; setup_.has_followers && tree < tree_count(); ++tree) {
    const std::optional<unsigned> home = home_of(tree);
    if (!home) continue;
    Seat& seat = *seats_[*home];
    auto engine = std::make_unique<TreeEngine>(
        TreeEngine::Setup{setup_.plan, tree, seat.context, setup_.check,
                          tree == kColouringTree ? setup_.estimate : nullptr,
                          [this, tree, &seat] { return prior_of(tree, seat); }, setup_.root,
                          tree == setup_.favoured_tree ? setup_.favoured_seconds : 0});
    trees_[tree] = engine.get();
    seat.engines.push_back(std::move(engine));
  }
  if (const auto home = home_of(tree_count()); home && setup_.has_followers && tuning_.ladder) {
    Seat& seat = *seats_[*home];
    seat.engines.push_back(
        std::make_unique<ThresholdLadder>(setup_.plan, seat.context, setup_.check, setup_.root));
  }
  if (const auto home = home_of(tree_count() + 1); home && setup_.has_followers) {
    Seat& seat = *seats_[*home];
    seat.engines.push_back(std::make_unique<LinkEngine>(seat.context, setup_.workers[*home].number,
                                                        setup_.heuristics != nullptr));
  }
}

Scheduler::~Scheduler() = default;

/// Each goes to the next rank, and then to the next thread from the last, since thread 0 has the
/// messages to see to. Ranks may have different numbers of threads.
std::optional<unsigned> Scheduler::home_of(std::size_t engine) const {
  const auto ranks = static_cast<std::size_t>(setup_.ranks);
  // The last ranks are leaves of the tree along which all report.
  if ((ranks - engine % ranks) % ranks != static_cast<std::size_t>(setup_.rank))
    return std::nullopt;
  return seats_.size() - 1 - engine / ranks % seats_.size();
}

bool Scheduler::fits_all_workers(std::size_t tree) const {
  const RelaxationEntry* const entry = relaxation_of(tree);
  return entry == nullptr || setup_.root_size <= tuning_.*entry->most_shared_vertices;
}

Outlook Scheduler::prior_of(std::size_t tree, Seat& seat) const {
  const RelaxationEntry* const entry = relaxation_of(tree);
  if (entry == nullptr) return {.doubt = tuning_.colouring_doubt, .helps_without_proof = false};
  // A hunch may rest on the best clique.
  if (const Weight now = seat.context.sink.threshold();
      std::exchange(seat.prior_threshold, now) != now)
    std::ranges::fill(seat.priors, std::nullopt);
  std::optional<Outlook>& prior = seat.priors[tree];
  if (prior) return *prior;
  const std::optional<double> root = entry->root_seconds(seat.context, setup_.root_size);
  if (!root) return prior.emplace(Outlook{.doubt = INFINITY});
  const double hunch = *root * entry->likely_roots(seat.context, setup_.best_size());
  // With a hunch it is there for the proof, and else for the bound.
  return prior.emplace(Outlook{
      .root = hunch > 0
                  ? *root
                  : entry->first_bound_seconds(seat.context, setup_.root_size).value_or(*root),
      .doubt = tuning_.relaxation_doubt,
      .hunch = hunch,
      .root_workers = fits_all_workers(tree) ? 1 : static_cast<double>(seats_.size())});
}

Outlook Scheduler::leader_outlook(Seat& seat) const {
  Outlook outlook = prior_of(leader_, seat);
  outlook.spent = leader_spent_ + seat.leader_seconds * static_cast<double>(all_workers_);
  outlook.root = 0;
  // A tree that is forced leads although it would not have started by itself.
  if (std::isinf(outlook.doubt)) outlook.doubt = tuning_.relaxation_doubt;
  std::optional<WorkLeft> left;
  if (leader_ == kColouringTree && setup_.estimate != nullptr) {
    left = setup_.estimate->left();
  } else {
    const std::lock_guard lock(mutex_);
    left = leader_left_;
  }
  outlook.forecast = forecast_of(leader_, left, outlook.spent, tuning_);
  return outlook;
}

std::unique_ptr<TreeSearch> Scheduler::timed(unsigned worker, std::unique_ptr<TreeSearch> search) {
  return std::make_unique<TimedSearch>(*seats_[worker], std::move(search));
}

void Scheduler::count_for_leader(unsigned worker, double seconds) {
  seats_[worker]->leader_seconds += seconds;
}

bool Scheduler::take_turn(unsigned worker) {
  Seat& seat = *seats_[worker];
  const double turn = seat.leader_seconds * static_cast<double>(all_workers_);
  if (seat.engines.empty() || has_ended_ || turn < tuning_.schedule_delay) return false;
  // The others may be waiting for this worker's part of the leader's tree.
  if (all_workers_ > 1 && seat.leader_seconds < tuning_.least_leader_part * seat.other_seconds)
    return false;

  seat.outlooks.assign(1, leader_outlook(seat));
  for (const std::unique_ptr<Engine>& engine : seat.engines) {
    seat.outlooks.push_back(engine.get() == trees_[leader_] ? Outlook{.doubt = INFINITY}
                                                            : engine->outlook());
  }
  const std::size_t next = policy_.next(seat.outlooks);
  if (next == 0) return false;
  Engine& engine = *seat.engines[next - 1];
  seat.other_seconds += engine.advance();

  // In the checking mode, a tree has to reach the clique.
  if (setup_.check == nullptr && engine.bound() <= seat.context.sink.threshold()) has_ended_ = true;
  if (const auto tree = std::ranges::find(trees_, &engine); tree != trees_.end()) {
    if ((*tree)->has_ended()) has_ended_ = true;
    const auto number = static_cast<std::size_t>(tree - trees_.begin());
    if (fits_all_workers(number) && policy_.should_lead(engine.outlook(), seat.outlooks[0], turn))
      challenger_ = number;
  }
  publish(seat);
  return true;
}

bool Scheduler::help(unsigned worker) {
  const SearchContext& context = seats_[worker]->context;
  return context.loops->help(context.log);
}

void Scheduler::publish(Seat& seat) {
  Followers all;
  for (const std::unique_ptr<Engine>& engine : seat.engines) {
    Followers one{engine->nodes(), engine->bound()};
    const auto tree = std::ranges::find(trees_, engine.get());
    const std::optional<WorkLeft> left =
        tree != trees_.end() && *tree != trees_[leader_] ? (*tree)->left() : std::nullopt;
    if (left) one = {one.nodes, one.bound, *left, (*tree)->fraction_done()};
    // The bound holds only for the cliques that this worker's sink still takes.
    const Weight threshold = seat.context.sink.threshold();
    const bool ends_early = setup_.check != nullptr && one.bound <= threshold && !has_ended_;
    one.bound = ends_early ? kPlusInfinity : std::max(one.bound, threshold);
    all.add(one);
  }
  const std::lock_guard lock(mutex_);
  followers_[seat.worker] = all;
}

Followers Scheduler::followers() const {
  Followers all;
  const std::lock_guard lock(mutex_);
  for (const Followers& theirs : followers_) all.add(theirs);
  return all;
}

std::optional<std::size_t> Scheduler::challenger() const {
  const std::size_t tree = challenger_;
  return tree < trees_.size() ? std::optional(tree) : std::nullopt;
}

void Scheduler::advise(const std::optional<WorkLeft>& leader_left, bool is_near_bound) {
  is_near_bound_ = is_near_bound;
  const std::lock_guard lock(mutex_);
  leader_left_ = leader_left;
}

double Scheduler::leader_spent() const {
  double seconds = 0;
  for (const std::unique_ptr<Seat>& seat : seats_) seconds += seat->leader_seconds;
  return leader_spent_ + seconds * setup_.ranks;
}

std::vector<TreeReport> Scheduler::reports() {
  std::vector<TreeReport> reports;
  for (std::size_t tree = 0; tree < trees_.size(); ++tree) {
    if (trees_[tree] != nullptr && tree != leader_)
      reports.push_back({tree, trees_[tree]->outlook(), trees_[tree]->left()});
  }
  return reports;
}

std::vector<OpenTree> Scheduler::open_trees() {
  std::vector<OpenTree> trees;
  for (const TreeReport& report : reports()) {
    std::vector<Subtree> open = trees_[report.tree]->open_subtrees();
    if (!open.empty()) trees.push_back({report.tree, report.outlook.spent, std::move(open)});
  }
  return trees;
}

void Scheduler::resume(OpenTree tree) {
  MEWC_ASSERT(tree.tree != leader_);
  if (trees_[tree.tree] == nullptr) return;
  trees_[tree.tree]->resume(std::move(tree.open), tree.spent);
  publish(*seats_[home_of(tree.tree).value()]);
}

OpenTree Scheduler::change_leader(std::size_t tree) {
  MEWC_ASSERT(tree != leader_ && !has_ended_);
  leader_ = tree;
  challenger_ = trees_.size();
  if (trees_[tree] == nullptr) return {tree};
  const double spent = trees_[tree]->outlook().spent;
  OpenTree taken{tree, spent, trees_[tree]->hand_over()};
  publish(*seats_[home_of(tree).value()]);
  return taken;
}

void Scheduler::start_turn(double leader_spent) {
  leader_spent_ = leader_spent;
  for (const std::unique_ptr<Seat>& seat : seats_) seat->leader_seconds = seat->other_seconds = 0;
}

std::uint64_t Scheduler::nodes_of(unsigned worker) const { return followers_[worker].nodes; }

}  // namespace mewc
