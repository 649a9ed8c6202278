#pragma once

#include <cstddef>
#include <vector>

#include "exact/colouring/lane_scale.hpp"
#include "exact/colouring/vertex_orders.hpp"
#include "graph/local_index.hpp"
#include "search/subtree.hpp"

namespace mewc {

/// Where the search passes messages between colour classes. kAlways is for tests.
enum class MessageUse { kWhereItPays, kAlways };

/// Looks a subtree over before its first frame is built: orders its candidates, sums up its
/// weights, and decides whether to pass messages.
class RootAnalysis {
 public:
  RootAnalysis(const Problem& problem, MessageUse messages)
      : problem_(problem), messages_(messages), index_(problem) {}

  void analyse(const Subtree& subtree, Weight threshold);

  /// The candidates, numbered in the frame's order.
  [[nodiscard]] const LocalIndex& index() const { return index_; }
  [[nodiscard]] Weight gain(std::size_t v) const { return gains_[order_[v]]; }
  [[nodiscard]] const std::vector<Vertex>& clique() const { return clique_; }
  [[nodiscard]] Weight clique_weight() const { return clique_weight_; }
  /// No clique of candidates has more vertices.
  [[nodiscard]] std::size_t colours() const { return weights_.colours; }
  [[nodiscard]] const LaneScale& scale() const { return scale_; }
  /// As Node::keeps_order.
  [[nodiscard]] bool keeps_order() const { return keeps_order_; }
  [[nodiscard]] bool passes_messages() const { return passes_messages_; }

 private:
  void read_edges();
  void read_gains();
  void choose_scale();
  [[nodiscard]] double slack(std::size_t classes, Weight threshold) const;
  bool order_by_tight_classes(Weight threshold);
  bool order_by_fewest_classes(const ColourClasses& greedy, Weight threshold);
  [[nodiscard]] bool is_in_class_order() const;

  const Problem& problem_;
  MessageUse messages_;
  LocalIndex index_;
  /// The frame's order. This and the tables below use the numbering of Subtree::candidates.
  Order order_;
  BitGraph graph_;
  std::vector<Weight> gains_;
  /// Magnitudes of some of the weights that are not zero.
  std::vector<Weight> sample_;
  WeightSummary weights_;
  std::vector<Vertex> clique_;
  Weight clique_weight_ = 0;
  LaneScale scale_;
  double mean_edge_ = 0;
  bool keeps_order_ = false;
  bool passes_messages_ = false;
};

}  // namespace mewc
