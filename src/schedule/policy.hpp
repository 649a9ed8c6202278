// Which engine works next.
//
// An engine is anything that can use a slice of time: a tree search that could prove the problem
// alone, the heuristics, or the threshold ladder. Each forecasts how long it still needs, and the
// one with the shortest forecast goes next.
//
// Forecasts can be wrong by many orders of magnitude, so none is believed beyond `doubt` times the
// time that the engine has had. That one limit is the whole policy:
//
// - An engine starts once its root costs 1/doubt of what the best other engine needs.
// - No engine is dropped. Each gets 1/doubt of the best forecast, so a wrong one costs a bounded
//   factor, and a right one loses only those small parts.
// - Where no end is in sight, the engines share the time in inverse proportion to their doubts.
//
// Times are seconds of work, summed over the workers. The policy reads no clock.
#pragma once

#include <cmath>
#include <cstddef>
#include <optional>
#include <span>

#include "search/tuning.hpp"

namespace mewc {

struct Outlook {
  double spent = 0;
  /// What it needs before it is of any use.
  double root = 0;
  /// Until it has ended the run.
  double forecast = INFINITY;
  /// Infinite for an engine that does not apply to the problem.
  double doubt = 1;
  /// If not 0, the problem's structure suggests that the engine ends the run in about this time.
  double hunch = 0;
  /// Whether the forecast rests on measurements of this engine on this problem.
  bool is_measured = false;
  /// Whether its root is done, so that it has subtrees to share.
  bool has_branched = false;
  /// How many workers can share the root.
  double root_workers = 1;
  /// Whether its work improves the clique or the bound even if no proof comes of it.
  bool helps_without_proof = true;
};

class Policy {
 public:
  /// `time_limit` is the wall time after which the proof is given up for good.
  Policy(const Tuning& tuning, std::size_t workers, std::optional<double> time_limit)
      : tuning_(tuning),
        workers_(static_cast<double>(workers)),
        time_limit_(time_limit.value_or(INFINITY)) {}

  /// The forecast, as far as it is believed. The engine with the least goes next.
  [[nodiscard]] double belief(const Outlook& engine) const;
  /// Of equals, the first.
  [[nodiscard]] std::size_t next(std::span<const Outlook> engines) const;

  /// One tree, the leader, is shared by all workers, and each other one has a single worker. This
  /// says whether they should change places, after the leader has had `turn` since it took over.
  [[nodiscard]] bool should_lead(const Outlook& follower, const Outlook& leader, double turn) const;

 private:
  [[nodiscard]] bool is_out_of_reach(const Outlook& engine) const;

  const Tuning& tuning_;
  double workers_;
  double time_limit_;
};

}  // namespace mewc
