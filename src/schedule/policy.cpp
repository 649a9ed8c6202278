#include "schedule/policy.hpp"

#include <algorithm>

#include "system/assert.hpp"

namespace mewc {

bool Policy::is_out_of_reach(const Outlook& engine) const {
  const double limit = std::min(time_limit_, tuning_.reach_seconds);
  const double fair_try = std::min(tuning_.reach_try * limit, tuning_.reach_try_seconds);
  // A tree that knows nothing yet forecasts a multiple of its time, which is no reason to give it
  // up.
  return engine.forecast > tuning_.reach_margin * limit * workers_ &&
         engine.forecast > tuning_.unmeasured_factor * engine.spent &&
         engine.spent > fair_try * workers_;
}

double Policy::belief(const Outlook& engine) const {
  MEWC_ASSERT(engine.spent >= 0 && engine.root >= 0 && engine.forecast >= 0 && engine.doubt > 0);
  // While a few workers solve the root, the time of all passes.
  const double waiting = (engine.root - engine.spent) * workers_ / engine.root_workers;
  if (std::isinf(engine.doubt) || waiting > time_limit_ * workers_) return INFINITY;

  double doubt = engine.doubt;
  // A hunch lowers the doubt, and fades once the engine has outlasted it.
  if (engine.hunch > 0) {
    const double overrun = std::max(1.0, engine.spent / engine.hunch);
    doubt = std::min(doubt, tuning_.hunch_doubt * overrun * overrun);
  }
  double forecast = engine.forecast;
  if (is_out_of_reach(engine)) {
    forecast = INFINITY;
    if (!engine.helps_without_proof) doubt *= tuning_.reach_doubt;
  }
  // A long step also holds up the other workers, which may be about to end the run.
  return std::max(waiting * std::min(doubt, tuning_.waiting_doubt),
                  std::min(forecast, doubt * std::max(engine.spent, engine.root)));
}

std::size_t Policy::next(std::span<const Outlook> engines) const {
  MEWC_ASSERT(!engines.empty());
  const auto by_belief = [this](const Outlook& engine) { return belief(engine); };
  return std::ranges::min_element(engines, {}, by_belief) - engines.begin();
}

bool Policy::should_lead(const Outlook& follower, const Outlook& leader, double turn) const {
  // A change stops all workers, so turns grow in proportion to the time so far.
  if (workers_ == 1 || turn < tuning_.least_turn * leader.spent) return false;
  // One worker would need several nodes to measure what a hunch already says.
  if (!follower.is_measured && !(follower.hunch > 0 && follower.has_branched)) return false;
  // All workers would multiply the follower's time, so its forecast is believed that much further.
  const bool is_believed = follower.forecast < follower.doubt * follower.spent * workers_;
  return tuning_.lead_margin * follower.forecast < leader.forecast &&
         (is_believed || (is_out_of_reach(leader) && follower.helps_without_proof));
}

}  // namespace mewc
