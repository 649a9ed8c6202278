#include "schedule/tree_engine.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include "exact/core/work_timer.hpp"
#include "system/assert.hpp"

namespace mewc {

std::size_t tree_count() { return 1 + relaxation_table().size(); }

const RelaxationEntry* relaxation_of(std::size_t tree) {
  return tree == kColouringTree ? nullptr : &relaxation_table()[tree - 1];
}

double forecast_of(std::size_t tree, const std::optional<WorkLeft>& left, double spent,
                   const Tuning& tuning) {
  if (!left) return tuning.unmeasured_factor * spent;
  if (tree == kColouringTree && left->is_reliable) return left->seconds;
  // Early branchings gain more than later ones, and a search that has run long is likely to go on.
  return std::max((tree == kColouringTree ? 1 : tuning.relaxation_margin) * left->seconds, spent);
}

TreeEngine::TreeEngine(Setup setup) : setup_(std::move(setup)) {}

Outlook TreeEngine::outlook() {
  Outlook outlook = setup_.prior();
  outlook.spent = spent_;
  outlook.is_measured = is_measured_;
  outlook.has_branched = relaxation_ != nullptr && nodes() > 1;
  if (!applies_) outlook.doubt = INFINITY;
  if (relaxation_ != nullptr && !relaxation_->suits()) {
    outlook.hunch = 0;
    outlook.helps_without_proof = false;
  }
  // A checkpoint holds no forecast, so the last run's choice is a hunch until there is one.
  if (!is_measured_) outlook.hunch = std::max(outlook.hunch, setup_.favoured_seconds);
  // A relaxation that has not started has only its root to go by.
  if (left_ || setup_.tree == kColouringTree)
    outlook.forecast = forecast_of(setup_.tree, left_, spent_, setup_.context.tuning);
  return outlook;
}

void TreeEngine::make_search() {
  const SearchContext& context = setup_.context;
  const RelaxationEntry* const entry = relaxation_of(setup_.tree);
  const auto make = [&](CliqueSink& sink) -> std::unique_ptr<TreeSearch> {
    if (entry == nullptr) return setup_.plan.make_colouring(sink, context.log);
    std::unique_ptr<RelaxationSearch> search =
        setup_.plan.make_relaxation(*entry, sink, context.log);
    relaxation_ = search.get();
    return search;
  };
  const auto make_checked = [&] {
    return setup_.check != nullptr ? setup_.check->watch(make, context.sink) : make(context.sink);
  };
  search_ = setup_.estimate != nullptr ? setup_.estimate->beside(make_checked) : make_checked();
}

double TreeEngine::advance() {
  MEWC_ASSERT(!has_ended());
  const WorkTimer timer(setup_.context);
  if (!is_started_) resume({setup_.root()}, spent_);
  if (!search_) make_search();
  if (!is_open_) {
    search_->start(std::move(waiting_.back()));
    waiting_.pop_back();
    if (waiting_.empty()) waiting_bound_ = kMinusInfinity;
  }
  const double before = relaxation_ != nullptr ? relaxation_->seconds_spent() : 0;
  is_open_ = search_->advance(TreeSearch::kUsualEffort);
  // A relaxation's step may take many times the effort that it was given.
  const double seconds =
      std::max(timer.seconds(TreeSearch::kUsualEffort),
               relaxation_ != nullptr ? relaxation_->seconds_spent() - before : 0);
  spent_ += seconds;
  renew_forecast();
  // The colouring search's bound costs as much as a node near the root.
  if (relaxation_ != nullptr || !is_open_ || spent_ >= next_bound_seconds_) {
    bound_ =
        std::min(bound_, std::max(waiting_bound_, is_open_ ? search_->bound() : kMinusInfinity));
    next_bound_seconds_ = 1.1 * spent_;
  }
  return seconds;
}

double TreeEngine::fraction_done() const {
  const double since = search_ ? search_->counters().fraction_done - start_.fraction_done : 0;
  return std::clamp(1 - open_fraction_ + since, 0.0, 1.0);
}

void TreeEngine::renew_forecast() {
  if (relaxation_ == nullptr) {
    if (setup_.estimate != nullptr) left_ = setup_.estimate->left();
    is_measured_ = left_ && left_->is_reliable;
    return;
  }
  const auto [seconds, is_measured] = relaxation_->forecast();
  applies_ = !std::isinf(seconds) || !is_measured;
  const SearchCounters counters = search_->counters();
  const PaceEstimate::Mark now{counters.fraction_done - start_.fraction_done,
                               spent_ - start_.worker_seconds};
  pace_.note(now);
  left_ = pace_.left(now, static_cast<double>(counters.nodes), open_fraction_);
  // Where it does not suit, colouring closes most nodes, and the gains say little of their cost.
  const bool goes_by_pace = left_->is_reliable || !relaxation_->suits();
  is_measured_ = applies_ && (goes_by_pace ? left_->is_reliable : is_measured);
  if (goes_by_pace) return;
  const double waiting =
      waiting_.empty() ? 0 : relaxation_->seconds_for(waiting_).value_or(INFINITY);
  left_->seconds = seconds + waiting;
  left_->nodes = left_->seconds * static_cast<double>(counters.nodes) / spent_;
}

void TreeEngine::resume(std::vector<Subtree> open, double spent) {
  MEWC_ASSERT(!open.empty() && !is_open_);
  waiting_ = std::move(open);
  waiting_bound_ = std::ranges::max(waiting_, {}, &Subtree::bound).bound;
  bound_ = std::min(bound_, waiting_bound_);
  is_started_ = true;
  spent_ = spent;
  is_measured_ = false;
  pace_ = {};
  start_ = {search_ ? search_->counters().fraction_done : 0, spent};
  open_fraction_ = 0;
  for (const Subtree& subtree : waiting_) open_fraction_ += subtree.fraction;
  if (setup_.estimate != nullptr) left_ = setup_.estimate->left();
}

std::vector<Subtree> TreeEngine::open_subtrees() {
  std::vector<Subtree> open = waiting_;
  if (is_open_) std::ranges::move(search_->open_subtrees(), std::back_inserter(open));
  return open;
}

std::vector<Subtree> TreeEngine::hand_over() {
  MEWC_ASSERT(is_started_ && !has_ended());
  // Only what is split off takes its multipliers along.
  while (std::optional<Subtree> part =
             is_open_ && relaxation_ != nullptr ? search_->split() : std::nullopt)
    waiting_.push_back(std::move(*part));
  std::vector<Subtree> open = open_subtrees();
  waiting_.clear();
  is_open_ = is_started_ = false;
  return open;
}

}  // namespace mewc
