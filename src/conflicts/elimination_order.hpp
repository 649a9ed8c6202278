// Eliminating a vertex joins all its neighbours, and takes a table with an entry for each subset of
// them. So the order decides the cost, and tells it in advance.
#pragma once

#include <cstdint>
#include <queue>
#include <span>
#include <vector>

#include "conflicts/link_graph.hpp"
#include "graph/random.hpp"

namespace mewc {

struct EliminationPlan {
  /// Beside that of its entries.
  static constexpr double kWorkPerTable = 200;

  std::vector<Vertex> order;
  /// For each step, the later steps whose vertices its table depends on, from the last.
  std::vector<std::size_t> offsets{0};
  std::vector<Vertex> scopes;
  /// In looks at an entry, each of which takes a nanosecond or two.
  double work = 0;
  double bytes = 0;

  [[nodiscard]] std::span<const Vertex> scope(std::size_t step) const {
    return {scopes.data() + offsets[step], offsets[step + 1] - offsets[step]};
  }
};

/// One try at an order, a vertex at a time.
class GreedyOrder {
 public:
  enum class Rule {
    kFewestNeighbours,
    /// By breadth from one end of the graph, which suits grids.
    kSweep,
    /// The vertex with the fewest pairs of neighbours that are not yet joined.
    kLeastFill,
  };

  /// No table may depend on more than `most_width` vertices. Ties are broken at random.
  GreedyOrder(const LinkGraph& graph, Rule rule, std::size_t most_width, Random random);

  /// False if no vertex is left, or none can go.
  bool step();
  [[nodiscard]] std::size_t vertices_left() const { return lists_.size() - plan_.order.size(); }
  /// Its own, in the unit of the plan's.
  [[nodiscard]] std::uint64_t work() const { return work_; }
  /// Once no vertex is left.
  EliminationPlan finish();

 private:
  /// The score, then a number that breaks ties, then the vertex.
  using Entry = std::pair<std::uint64_t, Vertex>;

  void number_by_breadth(const LinkGraph& graph);
  [[nodiscard]] bool are_joined(Vertex a, Vertex b) const;
  void join(Vertex a, Vertex b);
  void score(Vertex v);
  void drop_eliminated(Vertex v);

  Rule rule_;
  std::size_t most_width_;
  /// In increasing order. They may hold eliminated vertices.
  std::vector<std::vector<Vertex>> lists_;
  std::vector<Vertex> degrees_;
  std::vector<bool> is_gone_;
  std::vector<std::uint32_t> ties_;
  std::vector<std::uint64_t> keys_;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue_;
  /// So many vertices have had their first score.
  Vertex scored_ = 0;
  std::vector<std::uint8_t> marks_;
  EliminationPlan plan_;
  std::uint64_t work_ = 0;
  /// How many more pairs may be joined among the vertices that are left.
  std::size_t spare_pairs_;
};

}  // namespace mewc
