// A subtree as a quadratic program in its candidates, for the relaxations that take rows.
#pragma once

#include <optional>
#include <vector>

#include "exact/core/clique_filter.hpp"
#include "exact/core/node_constraints.hpp"
#include "exact/relaxation/relaxation.hpp"
#include "graph/local_index.hpp"
#include "graph/wide.hpp"

namespace mewc {

class ConstrainedNode {
 public:
  explicit ConstrainedNode(const Problem& problem) : index(problem), problem_(problem) {}

  /// The node must have room for a candidate. For a proof, it takes only the sizes that one
  /// constraint alone implies.
  void load(const Subtree& node, bool for_proof = false);

  [[nodiscard]] std::size_t size() const { return gains.size(); }
  [[nodiscard]] std::vector<ConstraintRow> rows(bool with_sizes) const {
    return constraints_.rows(places_, with_sizes ? std::optional(sizes) : std::nullopt);
  }
  [[nodiscard]] std::span<const Vertex> clique() const { return clique_; }
  /// As Subtree::bound, if the candidates add at most this much.
  [[nodiscard]] Weight bound_for(WideWeight added) const;
  /// What a bound must come down to for a prune.
  [[nodiscard]] Weight target(Weight threshold) const;
  /// Takes the candidates of highest value, as far as they are above a half or the least size needs
  /// them, and offers the result if it is an allowed clique.
  void offer_rounded(std::span<const float> values, CliqueFilter& filter,
                     std::string_view found_by);
  /// From the bounds with and without each candidate. It branches on the highest score.
  [[nodiscard]] Branching branching(std::span<const Weight> with, std::span<const Weight> without,
                                    std::span<const float> scores, Weight threshold) const;

  /// The candidates.
  LocalIndex index;
  /// Each one's own weight and its edges to the clique.
  std::vector<Weight> gains;
  SizeRange sizes;

 private:
  const Problem& problem_;
  NodeConstraints constraints_;
  std::vector<Vertex> places_;
  std::vector<Vertex> clique_;
  Weight weight_ = 0;
  /// No choice of candidates adds less, so a lower bound shows that none is allowed.
  WideWeight least_added_ = 0;
  /// A certificate cannot use that argument.
  bool for_proof_ = false;
};

}  // namespace mewc
