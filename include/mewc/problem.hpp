#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "mewc/constraint.hpp"
#include "mewc/graph.hpp"

namespace mewc {

class Complement;

enum class WeightRule {
  kFile,
  kUnit,
  /// ((i + j) mod 200) + 1 for an edge, (i mod 200) + 1 for a vertex; see VertexLabels::ordinal.
  kMod200,
};

/// What to maximise. With neither rule, the graph's own weights count, or 1 for each edge if it
/// has none. With either rule, only the kinds that have a rule count.
struct Objective {
  std::optional<WeightRule> edge_weights;
  std::optional<WeightRule> vertex_weights;
  /// A clique has a vertex in any case. But 1, like any size limit, makes Options::top rank all
  /// cliques and not only the maximal ones.
  std::size_t min_size = 0;
  std::size_t max_size = kNoSizeLimit;
  bool complement = false;
  /// Find the lightest clique; see WeightScale::negated.
  bool minimize = false;

  /// Before all else: take the magnitudes of the graph's edge weights, and then keep only the edges
  /// within these decimal numbers, ends included.
  bool absolute = false;
  std::optional<std::string> min_edge_weight{};
  std::optional<std::string> max_edge_weight{};

  /// Empty, or a number for each vertex: a clique holds at most one vertex of each but kNoGroup.
  std::vector<std::uint32_t> groups{};
  /// Vertices that a clique must hold, and must not.
  std::vector<Vertex> include{};
  std::vector<Vertex> exclude{};

  /// Budgets and quotas. Like a size limit, any of them makes Options::top rank all cliques.
  std::vector<LinearConstraint> constraints{};
  /// GraphFile::distance_error, which lets the search use the tangent bound. For any other graph
  /// than that file's, it may make a wrong answer pass for the optimum.
  std::optional<int> distance_error{};
};

/// What rounding has left of a problem's weights.
enum class Rounding {
  kNone,
  /// Nine digits or more of the typical weight.
  kSlight,
  /// So few digits that a user must be told.
  kCoarse,
  /// Nothing of the typical weight. Cliques can be listed, but solve() refuses to rank them.
  kErasing,
};

/// A graph with the weights and constraints that count.
///
/// The sum of any of one clique's weights fits in a Weight, strictly between the infinities, and
/// so does the difference of two such sums. Real weights are rounded to make that so; for whole
/// numbers the constructor throws InputError. Huge negative weights cause neither: see WeightScale.
class Problem {
 public:
  explicit Problem(const Graph& graph, const Objective& objective = {},
                   const ShouldStop& should_stop = {});

  /// The graph with the edges that the objective leaves, and all its vertices. Take weights from
  /// the problem, not from this graph. Where the problem lists conflicts, the first call builds it,
  /// or throws InputError if it does not fit in memory. So does for_each_edge(), and nothing else.
  [[nodiscard]] const Graph& graph() const { return complement_ ? built_complement() : graph_; }
  /// Whether it is a complement that is kept as the pairs that are not adjacent, which are fewer.
  /// All its edges then weigh the same.
  [[nodiscard]] bool lists_conflicts() const { return complement_ != nullptr; }
  /// Those pairs, but for the ones with an excluded vertex; else the same as graph().
  [[nodiscard]] const Graph& stored_graph() const { return graph_; }
  /// What each edge weighs, if the problem lists conflicts.
  [[nodiscard]] Weight common_edge_weight() const { return edge_rule_ ? one_ : 0; }
  [[nodiscard]] const VertexLabels& labels() const { return graph_.labels(); }
  [[nodiscard]] std::size_t edge_count() const;
  [[nodiscard]] const Objective& objective() const { return objective_; }
  [[nodiscard]] std::size_t vertex_count() const { return graph_.vertex_count(); }
  [[nodiscard]] const WeightScale& scale() const { return scale_; }
  /// What the user should know about how the objective was understood.
  [[nodiscard]] const std::vector<Diagnostic>& notes() const { return notes_; }

  [[nodiscard]] std::size_t min_size() const {
    return std::max<std::size_t>(objective_.min_size, 1);
  }
  [[nodiscard]] std::size_t max_size() const { return objective_.max_size; }
  [[nodiscard]] bool allows_size(std::size_t size) const {
    return size >= min_size() && size <= max_size();
  }
  /// Those beside the size limits.
  [[nodiscard]] std::span<const LinearConstraint> constraints() const {
    return objective_.constraints;
  }
  /// The first of those that these vertices break, or null.
  [[nodiscard]] const LinearConstraint* broken_constraint(std::span<const Vertex> vertices) const;
  /// Whether these vertices, if they are a clique, keep to the size limits and the constraints,
  /// with all the included vertices and no excluded one.
  [[nodiscard]] bool allows(std::span<const Vertex> vertices) const;
  /// Whether a clique can be too large or too small, by its size or under a constraint.
  [[nodiscard]] bool has_size_limit() const {
    return min_size() > 1 || max_size() != kNoSizeLimit || !constraints().empty();
  }
  [[nodiscard]] bool has_negative_weight() const { return has_negative_weight_; }
  /// False if every edge weighs 0 because only vertex weights count.
  [[nodiscard]] bool edges_count() const { return edge_rule_.has_value(); }
  /// Whether adding a vertex to a clique never makes it worse or inadmissible.
  [[nodiscard]] bool is_monotone() const {
    return !has_size_limit() && !has_negative_weight() && !wants_every_clique_;
  }

  [[nodiscard]] Weight vertex_weight(Vertex v) const {
    return vertex_weights_.empty() ? 0 : vertex_weights_[v];
  }
  /// Nothing for a pair that is not an edge. Takes a binary search.
  [[nodiscard]] std::optional<Weight> edge_weight(Vertex u, Vertex v) const;

  /// Calls visit(neighbour, weight) for v's edges, in increasing order of neighbour.
  template <class Visit>
  void for_each_edge(Vertex v, Visit&& visit) const {
    const GraphArrays data = graph().arrays();
    const std::size_t end = data.offsets[v + 1];
    for (std::size_t arc = data.offsets[v]; arc < end; ++arc) {
      const Vertex u = data.neighbours[arc];
      visit(u, arc_weight(data, arc, v, u));
    }
  }

  /// The total weight of these vertices, or nothing if they are not a clique of distinct
  /// vertices. Size limits and constraints are not checked.
  [[nodiscard]] std::optional<Weight> weigh(std::span<const Vertex> vertices) const;

  /// How far rounding may have moved the weight of a clique of this size; 0 for exact weights.
  [[nodiscard]] Weight rounding_error(std::size_t clique_size) const;
  /// The same for any clique of an allowed size.
  [[nodiscard]] Weight tolerance() const { return tolerance_; }
  [[nodiscard]] Rounding rounding() const { return rounding_; }
  /// What to tell the user from Rounding::kCoarse on; else empty.
  [[nodiscard]] std::string rounding_warning() const;
  /// Throws InputError if rounding has erased the typical weight, or if the scale cannot tell what
  /// this weight stands for.
  void check_weight(Weight weight = 0) const;

 private:
  friend class Complement;
  friend class Reduction;
  friend class ProblemBroadcast;
  Problem() = default;

  // Weights that follow a rule are computed, not stored: they would triple a graph's memory.
  [[nodiscard]] Weight arc_weight(const GraphArrays& data, std::size_t arc, Vertex u,
                                  Vertex v) const {
    if (edge_rule_ == WeightRule::kFile) return data.edge_weights[arc];
    if (edge_rule_ == WeightRule::kMod200) {
      const int sum = residues_[u] + residues_[v];
      return (sum < 200 ? sum + 1 : sum - 199) * one_;
    }
    return edge_rule_ ? one_ : 0;
  }

  [[nodiscard]] const Graph& built_complement() const;
  [[nodiscard]] std::optional<Weight> weigh_by_conflicts(std::span<const Vertex> vertices) const;
  void choose_rules(const Graph& original);
  void note_negative_weights(bool may_have_negative_edge = true);
  /// False if that has shown that no edge is negative.
  bool choose_scale(const ShouldStop& should_stop);

  Graph graph_;
  /// Null unless `graph_` holds the conflicts.
  std::shared_ptr<Complement> complement_;
  Objective objective_;
  std::optional<WeightRule> edge_rule_;
  std::optional<WeightRule> vertex_rule_;
  WeightScale scale_;
  /// The number 1 in units of the scale.
  Weight one_ = 1;
  /// Each vertex's ordinal mod 200, if a rule needs it.
  std::vector<std::uint8_t> residues_;
  /// Empty if all are 0.
  std::vector<Weight> vertex_weights_;
  bool has_negative_weight_ = false;
  /// Keeps a search from passing over cliques that are not maximal.
  bool wants_every_clique_ = false;
  std::vector<Diagnostic> notes_;
  Rounding rounding_ = Rounding::kNone;
  Weight tolerance_ = 0;
};

}  // namespace mewc
