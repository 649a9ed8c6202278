// The runs of --runs, and what they add up to.
#pragma once

#include <optional>
#include <vector>

#include "mewc/result.hpp"

namespace mewc::cli {

struct SeededRun {
  std::uint64_t seed = 0;
  Result result;

  [[nodiscard]] std::optional<Weight> weight() const {
    return result.cliques.empty() ? std::nullopt : std::optional(result.cliques.front().weight);
  }
};

/// The first of the heaviest runs, or the first of those that proved their answer.
const SeededRun& best_run(const std::vector<SeededRun>& runs);

/// Weights and times are over the runs that found a clique.
struct Statistics {
  std::optional<Weight> best;
  std::optional<Weight> worst;
  std::optional<double> mean;
  /// The sample standard deviation; 0 for one run.
  std::optional<double> deviation;
  std::optional<double> mean_seconds_to_best;
  /// The runs that reached the target or, without one, the best weight.
  std::size_t successes = 0;
};

Statistics statistics_of(const std::vector<SeededRun>& runs, const WeightScale& scale,
                         std::optional<Weight> target);

}  // namespace mewc::cli
