#pragma once

#include <cstdint>
#include <span>

#include "exact/core/maximality.hpp"
#include "exact/search_plan.hpp"

namespace mewc {

/// Decides which of the cliques that a bounded search meets are wanted, and hands those over.
class CliqueFilter {
 public:
  /// `maximality` is needed only for SearchGoal::maximal_only.
  CliqueFilter(const Problem& problem, SearchGoal goal, const Maximality* maximality,
               CliqueSink& sink)
      : problem_(problem), goal_(goal), maximality_(maximality), sink_(sink) {}

  [[nodiscard]] const Problem& problem() const { return problem_; }
  [[nodiscard]] Weight threshold() const { return sink_.threshold(); }
  [[nodiscard]] bool wants_maximal() const { return goal_.maximal_only; }
  [[nodiscard]] std::uint64_t delivered() const { return delivered_; }

  /// Whether no wanted clique lies between a clique and the same with its candidates.
  [[nodiscard]] bool is_dominated(std::span<const Vertex> clique_and_candidates) const {
    return wants_maximal() && maximality_->has_common_neighbour(clique_and_candidates);
  }

  void consider(std::span<const Vertex> clique, bool has_candidates) {
    if (has_candidates && (wants_maximal() || problem_.is_monotone())) return;
    if (!problem_.allows_size(clique.size()) || is_dominated(clique)) return;
    // Lanes are rounded, so the weight comes from the problem.
    const Weight weight = problem_.weigh(clique).value();
    if (weight <= threshold()) return;
    ++delivered_;
    if (!goal_.count_only) sink_.offer(clique, weight, "exact");
  }

 private:
  const Problem& problem_;
  SearchGoal goal_;
  const Maximality* maximality_;
  CliqueSink& sink_;
  std::uint64_t delivered_ = 0;
};

}  // namespace mewc
