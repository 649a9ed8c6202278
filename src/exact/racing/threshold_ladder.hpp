// A better bound for graphs of any size. Search the whole tree with a threshold far above the best
// clique: that ends quickly, and shows that no clique is heavier than this threshold. Then lower it
// rung by rung, so that each search takes a few times as long as the last.
#pragma once

#include <algorithm>
#include <memory>

#include "exact/core/search_context.hpp"
#include "search/tree_search.hpp"

namespace mewc {

class ThresholdLadder final : private CliqueSink {
 public:
  ThresholdLadder(const SearchContext& context, const SearchMaker& make_search, Subtree root);

  /// Works for a slice, and returns the time by WorkTimer.
  double advance();

  /// As Subtree::bound, for the root.
  [[nodiscard]] Weight bound() const { return root_.bound; }
  [[nodiscard]] std::uint64_t nodes() const { return search_->counters().nodes; }

 private:
  [[nodiscard]] Weight threshold() const override {
    return std::max(rung_, context_.sink.threshold());
  }
  void offer(std::span<const Vertex> vertices, Weight weight, std::string_view found_by) override {
    context_.sink.offer(vertices, weight, found_by);
  }

  void start_rung();

  SearchContext context_;
  Subtree root_;
  Weight rung_ = kMinusInfinity;
  /// The part of the gap that the next rung is to close.
  double step_;
  bool is_climbing_ = false;
  double rung_seconds_ = 0;
  /// Of all rungs before this one.
  double earlier_seconds_ = 0;
  std::unique_ptr<TreeSearch> search_;
};

}  // namespace mewc
