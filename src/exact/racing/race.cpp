#include "exact/racing/race.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>

#include "exact/core/search_host.hpp"
#include "exact/relaxation_table.hpp"
#include "search/tuning.hpp"

namespace mewc {

struct Race::Entrant {
  const RelaxationEntry* entry = nullptr;
  double root_seconds = 0;
  double favour = 0;
  double tight_size = INFINITY;
  /// Made at its first turn. The two differ only in the checking mode.
  std::unique_ptr<TreeSearch> search{};
  RelaxationSearch* relaxation = nullptr;
  RelaxationSearch::Forecast forecast{INFINITY, false};

  [[nodiscard]] double seconds() const { return search ? relaxation->seconds_spent() : 0; }
  [[nodiscard]] bool is_out() const {
    return forecast.is_measured && std::isinf(forecast.seconds_left);
  }

  /// After a slice that began at `before`. Where the structure speaks against a relaxation, its
  /// forecast swings by factors of hundreds from one part of the tree to the next, and one dip must
  /// not win the race. So the peaks count, and fade with the square of the time.
  void renew_forecast(double before) {
    const RelaxationSearch::Forecast last = std::exchange(forecast, relaxation->forecast());
    if (entry->favour == nullptr || favour > 0 || is_out()) return;
    if (before < root_seconds) {
      forecast.is_measured = false;
    } else if (last.is_measured) {
      forecast.seconds_left =
          std::max(forecast.seconds_left, last.seconds_left * std::pow(before / seconds(), 2));
    }
  }
};

class Race::Host final : public SearchHost {
 public:
  Host(Race& race, std::unique_ptr<TreeSearch> search)
      : SearchHost(std::move(search)), race_(race) {}

  bool advance(std::uint64_t effort) override {
    if (!is_open_ || !race_.take_turn()) is_open_ = guest().advance(effort);
    return is_open_;
  }

  [[nodiscard]] SearchCounters counters() const override {
    SearchCounters counters = guest().counters();
    counters.nodes += race_.nodes();
    return counters;
  }

 private:
  Race& race_;
  bool is_open_ = false;
};

Race::Race(const SearchPlan& plan, Conditions conditions, RunningEstimate& estimate,
           CliqueSink& sink, TechniqueLog& log)
    : plan_(plan),
      conditions_(std::move(conditions)),
      estimate_(estimate),
      context_(plan.context(sink, log)),
      tuning_(context_.tuning),
      next_turn_(tuning_.race_delay),
      threshold_(sink.threshold()) {}

Race::~Race() = default;

std::unique_ptr<TreeSearch> Race::beside(std::unique_ptr<TreeSearch> search) {
  return std::make_unique<Host>(*this, std::move(search));
}

double Race::spare_time_ratio() const {
  if (is_promising_ || !estimate_.left()) return tuning_.race_portfolio_ratio;
  if (!is_tightening_) return 1;
  return conditions_.workers == 1 ? tuning_.tightening_portfolio_ratio : 0;
}

void Race::count_nodes() {
  std::uint64_t nodes = ladder_ ? ladder_->nodes() : 0;
  for (const Entrant& entrant : entrants_) {
    if (entrant.search) nodes += entrant.search->counters().nodes;
  }
  nodes_ = nodes;
}

void Race::find_untried_root() {
  double shortest = INFINITY;
  for (const Entrant& entrant : entrants_) {
    if (std::isfinite(start_of(entrant)) && !entrant.forecast.is_measured &&
        entrant.seconds() < (tuning_.race_advance_roots - 1) * entrant.root_seconds) {
      shortest = std::min(shortest, entrant.root_seconds);
    }
  }
  shortest_untried_root_ = shortest;
}

std::optional<double> Race::seconds_to_close(const Entrant& entrant) const {
  const bool has_branched = entrant.search && entrant.search->counters().nodes > 1;
  if (!looks_tight(entrant) || has_branched) return std::nullopt;
  return std::max(tuning_.tight_usual_roots * entrant.root_seconds - entrant.seconds(),
                  entrant.seconds() / 4);
}

std::vector<Race::Prospect> Race::prospects() const {
  std::vector<Prospect> prospects;
  for (const Entrant& entrant : entrants_) {
    if (entrant.is_out()) continue;
    prospects.push_back({entrant.entry->bound, entrant.root_seconds, entrant.seconds(),
                         entrant.search ? entrant.search->counters().nodes : 0, entrant.forecast,
                         seconds_to_close(entrant)});
  }
  return prospects;
}

/// Waiting as long as the root takes at most doubles the time of a search that is about to end.
double Race::delay_for(double root_seconds) const {
  return std::min(root_seconds, tuning_.race_limit_fraction * conditions_.time_limit.value_or(1e9));
}

double Race::start_of(const Entrant& entrant) const {
  const bool fits = entrant.root_seconds <= conditions_.time_limit.value_or(INFINITY) / 2;
  return fits ? delay_for((looks_tight(entrant) ? tuning_.tight_delay_fraction : 1) *
                          entrant.root_seconds)
              : INFINITY;
}

/// One of many workers is soon spared, if they will not be done before the root is.
bool Race::has_waited(const Entrant& entrant, double seconds_left) const {
  const auto workers = static_cast<double>(conditions_.workers);
  const bool is_long = seconds_left > tuning_.race_margin * entrant.root_seconds * workers;
  // The ladder leaves the main search little time, which must not keep a relaxation waiting.
  return (main_seconds_ + ladder_seconds_) * (is_long ? workers : 1) >= start_of(entrant);
}

void Race::note_best_size() {
  if (conditions_.best_size) best_size_ = conditions_.best_size();
}

/// Until its root has had a fair try.
bool Race::looks_tight(const Entrant& entrant) const {
  return static_cast<double>(best_size_) > entrant.tight_size &&
         entrant.seconds() < tuning_.tight_roots * entrant.root_seconds;
}

bool Race::promises(const Entrant& entrant, double seconds_left) const {
  // The first probes are mostly too low.
  const double margin = is_estimate_rough_ ? 1 : tuning_.race_margin;
  return entrant.forecast.seconds_left < seconds_left ||
         (looks_tight(entrant) && margin * entrant.root_seconds < seconds_left);
}

/// Of all workers together.
double Race::seconds_in_reach() const {
  const double limit = conditions_.time_limit.value_or(INFINITY);
  return tuning_.hopeless_margin * limit * static_cast<double>(conditions_.workers);
}

bool Race::is_time_to_start(double seconds) {
  if (!root_) {
    root_ = conditions_.root();
    note_best_size();
    for (const RelaxationEntry& entry : relaxation_table()) {
      const std::optional<double> root_seconds = entry.root_seconds(context_, *root_);
      if (!plan_.may_race(entry) || !root_seconds) continue;
      entrants_.push_back({&entry, *root_seconds,
                           entry.favour != nullptr ? entry.favour(context_) : 0,
                           entry.tight_size != nullptr ? entry.tight_size(context_) : INFINITY});
    }
    find_untried_root();
  }
  const double of_all = seconds * static_cast<double>(conditions_.workers);
  return seconds >= delay_for(tuning_.ladder_delay) ||
         std::ranges::any_of(entrants_,
                             [&](const Entrant& entrant) { return of_all >= start_of(entrant); });
}

bool Race::take_turn() {
  const double main_seconds = estimate_.search_seconds();
  if (const Weight now = context_.sink.threshold(); std::exchange(threshold_, now) != now) {
    threshold_seconds_ = main_seconds;
    if (root_) note_best_size();
  }
  if (main_seconds < next_turn_ || is_won_ || !is_time_to_start(main_seconds)) return false;
  main_seconds_ = main_seconds;
  if (Entrant* const favourite = favourite_that_is_due()) {
    // The main search is likely to need as long again, at the least.
    is_promising_ = true;
    advance(*favourite, main_seconds);
    return true;
  }
  estimate_.hurry(/*at_once=*/main_seconds >= delay_for(INFINITY) ||
                  std::ranges::any_of(entrants_, [&](const Entrant& entrant) {
                    return looks_tight(entrant) && main_seconds >= start_of(entrant);
                  }));
  const std::optional<WorkLeft> left = estimate_.left();
  if (!left) return false;

  const double seconds_left = left->seconds;
  is_estimate_rough_ = !left->is_reliable;
  const double wall_seconds_left = seconds_left / static_cast<double>(conditions_.workers);
  const bool is_hopeless = tuning_.tightening && seconds_left > seconds_in_reach();
  const double budget = budget_left(
      is_hopeless, seconds_left + main_seconds * static_cast<double>(conditions_.workers));
  is_tightening_ = is_hopeless && budget > 0;

  Entrant* const entrant = next_entrant(seconds_left, budget);
  is_promising_ =
      entrant != nullptr && promises(*entrant, std::min(seconds_left, seconds_in_reach()));
  estimate_.make_way(is_promising_);
  estimate_.rest(is_promising_ && seconds_to_close(*entrant));
  const bool may_climb = tuning_.ladder && budget > 0 &&
                         main_seconds >= delay_for(tuning_.ladder_delay) &&
                         (is_tightening_ || wall_seconds_left > tuning_.ladder_least_seconds_left);
  // The heuristics get the time that nothing here can use.
  if (entrant == nullptr && !may_climb) is_tightening_ = false;
  double seconds = 0;
  if (entrant != nullptr &&
      (!may_climb || is_promising_ ||
       ladder_seconds_ >= entrant->seconds() * tuning_.ladder_to_relaxation)) {
    seconds = advance(*entrant, seconds_left);
  } else if (may_climb) {
    seconds = advance_ladder();
  }
  // The main search's last slice may have paid for many turns.
  next_turn_ = seconds == 0 ? main_seconds
                            : std::max(next_turn_, main_seconds - tuning_.race_delay) +
                                  seconds * (1 - tuning_.race_time_ratio) / tuning_.race_time_ratio;
  return seconds > 0;
}

/// For the ladder, and for relaxations that do not promise to win.
double Race::budget_left(bool is_hopeless, double estimated_seconds) const {
  double spent = ladder_seconds_;
  double advance = tuning_.race_advance_seconds;
  for (const Entrant& entrant : entrants_) {
    spent += entrant.seconds();
    if (std::isfinite(start_of(entrant)))
      advance += tuning_.race_advance_roots * entrant.root_seconds;
  }
  if (is_hopeless) return tuning_.tightening_fraction * conditions_.time_limit.value_or(0) - spent;
  const double so_far = main_seconds_ * static_cast<double>(conditions_.workers);
  if (main_seconds_ < 2 * threshold_seconds_) {
    advance =
        std::min(advance, tuning_.race_fraction * estimated_seconds / tuning_.race_fresh_discount);
  }
  return std::min(tuning_.race_fraction * estimated_seconds,
                  tuning_.race_fraction * so_far + advance) -
         spent;
}

Race::Entrant* Race::favourite_that_is_due() {
  for (Entrant& entrant : entrants_) {
    if (entrant.favour == 0 || entrant.is_out() || main_seconds_ < start_of(entrant)) continue;
    const double head_start =
        tuning_.favourite_seconds + tuning_.favourite_roots * entrant.root_seconds;
    if (entrant.seconds() < head_start + entrant.favour * main_seconds_) return &entrant;
  }
  return nullptr;
}

/// Of those that may go on, the one that has had least time for its promise.
Race::Entrant* Race::next_entrant(double seconds_left, double budget) {
  Entrant* next = nullptr;
  double least = INFINITY;
  for (Entrant& entrant : entrants_) {
    if (entrant.is_out() || !has_waited(entrant, seconds_left)) continue;
    const bool is_promising = promises(entrant, seconds_left);
    const bool might_win = !entrant.forecast.is_measured ||
                           entrant.forecast.seconds_left < tuning_.race_retry_margin * seconds_left;
    const bool may_try =
        is_tightening_ || (might_win && budget > (entrant.search ? 0 : entrant.root_seconds));
    const double had = entrant.seconds() / (is_promising ? 4 : 1);
    if ((is_promising || may_try) && had < least) {
      next = &entrant;
      least = had;
    }
  }
  return next;
}

double Race::advance(Entrant& entrant, double seconds_left) {
  if (!entrant.search) {
    const auto make = [&](CliqueSink& sink) {
      std::unique_ptr<RelaxationSearch> search =
          plan_.make_relaxation(*entrant.entry, sink, context_.log);
      entrant.relaxation = search.get();
      return search;
    };
    entrant.search = conditions_.check != nullptr ? conditions_.check->watch(make, context_.sink)
                                                  : make(context_.sink);
    entrant.search->start(*root_);
  }
  const double before = entrant.seconds();
  const bool is_open = entrant.search->advance(TreeSearch::kUsualEffort);
  entrant.renew_forecast(before);
  count_nodes();
  find_untried_root();
  const double forecast = entrant.forecast.seconds_left;
  // A rival that has yet to show what it can do may be faster still.
  const bool has_rival = std::ranges::any_of(entrants_, [&](const Entrant& other) {
    return &other != &entrant && std::isfinite(start_of(other)) && !other.forecast.is_measured &&
           other.seconds() < tuning_.race_fraction * forecast;
  });
  if (!is_open || (entrant.forecast.is_measured && !has_rival &&
                   forecast * tuning_.race_margin < seconds_left &&
                   forecast < entrant.seconds() * tuning_.race_trial_parts *
                                  static_cast<double>(conditions_.workers) &&
                   forecast < std::min(tuning_.race_longest_forecast, seconds_in_reach()))) {
    winner_ = &entrant;
    is_won_ = true;
  }
  if (!entrant.is_out()) lower_bound_to(entrant.search->bound());
  return entrant.seconds() - before;
}

double Race::advance_ladder() {
  const TechniqueLog::Scope scope(context_.log, Technique::kLadder);
  // The order and the bound are those that suit the real threshold, not the ladder's.
  const auto make = [this](CliqueSink& sink) {
    return plan_.make_colouring(sink, inner_log_, context_.sink.threshold());
  };
  if (!ladder_) ladder_.emplace(context_, make, *root_);
  const std::uint64_t before = ladder_->nodes();
  const double seconds = ladder_->advance();
  context_.log.count_nodes(Technique::kLadder, ladder_->nodes() - before);
  ladder_seconds_ += seconds;
  count_nodes();
  if (const SolutionCheck* check = conditions_.check) {
    if (ladder_->bound() < check->clique().weight &&
        context_.sink.threshold() < check->clique().weight) {
      check->fail("the threshold ladder", nullptr);
    }
    // It would end the search before the clique is reached.
    if (ladder_->bound() <= context_.sink.threshold()) return seconds;
  }
  lower_bound_to(ladder_->bound());
  return seconds;
}

void Race::lower_bound_to(Weight bound) {
  bound_ = std::min<Weight>(bound_, bound);
  if (bound_ <= context_.sink.threshold() && conditions_.check == nullptr) is_won_ = true;
}

Bound Race::winner() const {
  return winner_ != nullptr ? winner_->entry->bound : Bound::kColouring;
}

std::vector<Subtree> Race::winning_subtrees() {
  if (winner_ == nullptr) return {};
  // Only what is split off takes its multipliers along.
  std::vector<Subtree> open;
  while (std::optional<Subtree> part = winner_->search->split()) open.push_back(std::move(*part));
  std::ranges::move(winner_->search->open_subtrees(), std::back_inserter(open));
  double total = 0;
  for (const Subtree& subtree : open) total += subtree.fraction;
  for (Subtree& subtree : open) {
    subtree.fraction /= std::max(total, 1e-100);
    subtree.bound = std::min<Weight>(subtree.bound, bound_);
  }
  return open;
}

}  // namespace mewc
