// A graph of links as a clique problem again, for the searches that work on those.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "conflicts/link_graph.hpp"
#include "mewc/problem.hpp"

namespace mewc {

/// Its first vertices are the graph's. If all their weights are negative, the next is one without
/// weight or links, which stands for the empty set.
///
/// The searches for vertex weights are stronger than those for edge weights, so a problem that had
/// only conflicts gets only conflicts back, unless that more than doubles its vertices. A link of
/// -c then becomes two further vertices of weight c, which conflict with each other and with one
/// end each: one of them fits unless both ends are chosen. A link of +c is paid to both ends, and
/// becomes one vertex of weight c that conflicts with both. Either way, every set that is filled up
/// weighs c more than it did.
class CliqueForm {
 public:
  CliqueForm(const LinkGraph& graph, bool only_conflicts);

  /// Without building it. Where it will have edge weights in place of further vertices, its
  /// vertices count twice, since each edge then takes three times the memory.
  static std::size_t vertex_count(const LinkGraph& graph, std::size_t first, std::size_t end,
                                  bool only_conflicts);

  [[nodiscard]] const Problem& problem() const { return *problem_; }
  /// No clique outweighs its part in the graph by more, and that of clique_of() does by just this.
  [[nodiscard]] Weight surplus() const { return surplus_; }

  [[nodiscard]] std::vector<Vertex> clique_of(std::span<const std::uint8_t> choice) const;
  [[nodiscard]] Selection choice_of(std::span<const Vertex> clique) const;

 private:
  bool pose_by_conflicts(const LinkGraph& graph);
  void pose_by_edges(const LinkGraph& graph);

  std::size_t size_;
  bool has_blank_;
  Graph conflicts_;
  std::optional<Problem> problem_;
  Weight surplus_ = 0;
};

}  // namespace mewc
