// A node of the search as a cost function network. Each independent set of the candidates is a
// variable, whose value is one of its vertices or "none". A clique is an assignment, and costs the
// opposite of its weight: a constant, a cost for each value, and a table for each pair of variables
// that has weights or non-edges between them.
//
// Costs are integers, in a unit finer than that of the weights so that they can be divided. Where
// huge weights force a coarser unit, costs are rounded down, so the network only overrates a
// clique. All but the constant are at least 0, and no clique's add up to kForbidden.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "exact/linear/conflict_graph.hpp"
#include "graph/wide.hpp"
#include "mewc/problem.hpp"

namespace mewc {

using NetworkCost = std::int64_t;

class CostNetwork {
 public:
  static constexpr NetworkCost kForbidden = NetworkCost{1} << 48;
  /// With that many arcs, sums of messages still fit in a NetworkCost.
  static constexpr std::size_t kMostVariables = 4096;
  /// Rows and the values of a variable are padded to a multiple of this.
  static constexpr std::size_t kRowStep = 4;

  /// A table, as one of its two variables sees it.
  struct Arc {
    std::uint32_t other;
    /// In `tables`: a padded row of this variable's values for each value of the other.
    std::size_t table;
    /// Where the table's messages to this variable and to the other begin.
    std::size_t own_messages;
    std::size_t other_messages;
  };
  struct Variable {
    /// Its values are `first` and the next ones, in the arrays that have an entry for each value.
    std::size_t first;
    std::size_t size;
    std::size_t stride;
    std::vector<Arc> arcs;
  };
  /// For each variable, the values that are left, counted from its first.
  using Domains = std::vector<std::vector<std::uint32_t>>;

  /// `classes` are independent sets that split the candidates. With `prices_size`, where the least
  /// size needs a vertex of each, every vertex above or below that size earns or costs a premium.
  CostNetwork(const Problem& problem, std::span<const Vertex> clique, const VertexSets& classes,
              bool prices_size = false);

  /// The same costs on these domains, none of them empty. A variable with one value is fixed, and
  /// one whose value follows from another's is merged into that.
  [[nodiscard]] CostNetwork reduced(const Domains& domains) const;
  [[nodiscard]] Domains allowed_values() const;

  /// A clique is heavier than `threshold` only if it costs at most this.
  [[nodiscard]] NetworkCost most_cost(Weight threshold) const;
  /// No clique that costs at least this weighs more.
  [[nodiscard]] Weight most_weight(NetworkCost cost) const;
  [[nodiscard]] bool is_exact() const { return shift_ >= 0; }
  /// A unit of weight is 2^shift units of cost.
  [[nodiscard]] int shift() const { return shift_; }

  [[nodiscard]] const NetworkCost* row(const Variable& own, const Arc& arc,
                                       std::size_t other_value) const {
    return &tables[arc.table + other_value * own.stride];
  }

  std::vector<Variable> variables;
  /// What each value adds to the clique. Its first vertex is in no other value.
  VertexSets vertices;
  std::vector<NetworkCost> unary;
  std::vector<NetworkCost> tables;
  std::size_t message_count = 0;
  NetworkCost constant = 0;
  Weight premium = 0;
  /// The node's clique, and the vertices of the variables that were fixed since.
  std::vector<Vertex> fixed;

 private:
  struct Image;

  CostNetwork() = default;

  [[nodiscard]] NetworkCost cost_of(Weight weight) const;
  void add_variable(VertexSets values);
  /// `costs` has a row of j's values for each value of i.
  void add_table(std::uint32_t i, std::uint32_t j, std::vector<NetworkCost>& costs);
  void normalise_unary_costs();
  [[nodiscard]] std::vector<Image> merge_variables(const Domains& domains, CostNetwork& next) const;
  [[nodiscard]] bool follows(const Domains& domains, std::size_t host, const Arc& arc,
                             std::vector<std::uint32_t>& partners) const;

  /// The weight of the node's clique, which the costs leave out.
  WideWeight base_ = 0;
  int shift_ = 0;
};

}  // namespace mewc
