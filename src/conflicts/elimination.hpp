// Dechter's bucket elimination, which finds a heaviest set of a graph of links without a search.
//
// The vertices go one by one. Each leaves a table that says, for every choice of the vertices that
// it still depends on, the most that it and the tables before it can add. Not choosing a vertex is
// always possible, so every entry is a sum of some of the graph's weights, and fits a Weight.
// Reading the best choices back, from the last vertex, gives the set.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "conflicts/elimination_order.hpp"
#include "search/tuning.hpp"

namespace mewc {

class Elimination {
 public:
  static constexpr double kSecondsPerWork = 2e-9;

  /// The graph must outlive it.
  Elimination(const LinkGraph& graph, const Tuning& tuning);

  /// Tries orders while that is cheap beside the best one's tables, and then fills those. A call
  /// takes about a millisecond, unless it starts an order of a large graph.
  void advance();

  [[nodiscard]] bool is_done() const { return state_ == State::kDone; }
  /// Whether no order was found whose tables fit in memory.
  [[nodiscard]] bool has_failed() const { return state_ == State::kFailed; }
  [[nodiscard]] bool is_open() const { return !is_done() && !has_failed(); }
  [[nodiscard]] double work_done() const { return order_work_ + table_work_; }
  /// Infinite until there is an order.
  [[nodiscard]] double work_left() const;

  // Once it is done.
  [[nodiscard]] const Selection& choice() const { return choice_; }
  [[nodiscard]] Weight weight() const { return weight_; }

 private:
  enum class State { kOrdering, kFilling, kDone, kFailed };

  /// An earlier table, as the present one reads it.
  struct Input {
    const Weight* without = nullptr;
    const Weight* with = nullptr;
    /// For each bit of the present table's index, what it adds to this one's.
    std::vector<std::size_t> strides{};
    /// This one's index for each entry of a block.
    std::vector<std::uint32_t> places{};
  };

  void try_orders();
  void end_order();
  void start_table();
  void fill_block();
  void end_table();
  void read_choices();

  const LinkGraph& graph_;
  const Tuning& tuning_;
  State state_ = State::kOrdering;

  std::optional<GreedyOrder> order_;
  std::size_t tries_ = 0;
  /// The fewest vertices that a try has left.
  std::size_t least_left_;
  std::optional<EliminationPlan> plan_;
  double order_work_ = 0;
  double table_work_ = 0;

  // By step.
  std::vector<std::shared_ptr<std::byte>> tables_;
  std::vector<std::vector<Vertex>> earlier_steps_;
  std::vector<std::vector<std::uint64_t>> choices_;

  // Of the present table. Its entries come in blocks, which share the high bits of their index.
  std::size_t step_ = 0;
  std::size_t next_entry_ = 0;
  std::vector<Input> inputs_;
  /// The vertex's link for each bit.
  std::vector<Weight> links_;
  std::size_t conflict_bits_ = 0;
  /// For each entry of a block: what the vertex and its links to the low bits add.
  std::vector<Weight> gains_;

  Selection choice_;
  Weight weight_ = 0;
};

}  // namespace mewc
