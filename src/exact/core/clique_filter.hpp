#pragma once

#include <cstdint>
#include <span>
#include <utility>

#include "exact/core/maximality.hpp"
#include "exact/core/search_context.hpp"

namespace mewc {

/// Decides which of the cliques that a bounded search meets are wanted, and hands those over.
class CliqueFilter {
 public:
  explicit CliqueFilter(const SearchContext& context) : context_(context) {}

  [[nodiscard]] const SearchContext& context() const { return context_; }
  [[nodiscard]] Weight threshold() const { return context_.sink.threshold(); }
  [[nodiscard]] bool wants_maximal() const { return context_.goal.maximal_only; }
  /// Whether a clique is unwanted if another vertex can be added to it.
  [[nodiscard]] bool wants_no_subsets() const {
    return wants_maximal() || context_.problem.is_monotone();
  }
  [[nodiscard]] std::uint64_t delivered() const { return delivered_; }
  /// What the calls since the last one have cost, as in TreeSearch::advance. Weighing a large
  /// clique takes as long as thousands of nodes.
  std::uint64_t take_effort() { return std::exchange(pairs_read_, 0) / kPairsPerEffort; }

  /// Whether no wanted clique lies between a clique and the same with its candidates.
  [[nodiscard]] bool is_dominated(std::span<const Vertex> clique_and_candidates) {
    if (!wants_maximal()) return false;
    pairs_read_ += clique_and_candidates.size() * clique_and_candidates.size() / kWordBits;
    return context_.maximality->has_common_neighbour(clique_and_candidates);
  }

  /// A heuristic gives its own name.
  void consider(std::span<const Vertex> clique, bool has_candidates,
                std::string_view found_by = "exact") {
    const Problem& problem = context_.problem;
    if (has_candidates && wants_no_subsets()) return;
    if (!problem.allows(clique) || is_dominated(clique)) return;
    // Lanes are rounded, so the weight comes from the problem.
    pairs_read_ += clique.size() * clique.size();
    const Weight weight = problem.weigh(clique).value();
    if (weight <= threshold()) return;
    ++delivered_;
    if (context_.goal.count_only) return context_.sink.count(clique.size(), 0);
    context_.sink.offer(clique, weight, found_by);
  }

 private:
  static constexpr std::uint64_t kPairsPerEffort = 128;

  SearchContext context_;
  std::uint64_t delivered_ = 0;
  std::uint64_t pairs_read_ = 0;
};

}  // namespace mewc
