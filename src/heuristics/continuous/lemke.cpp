// Lemke's method on the optimality conditions of motzkin_straus.hpp: Algorithms 3.2 and 3.3 of
// Massaro, Pelillo and Bomze. One task is one choice of the second blocking variable y(p).
//
// The tableau is not stored, since its driving column is known. Let the driving variable and the
// basic x belong to a clique K. Their y are all 0, so these x rise in proportion to their weights,
// and no basic x ever blocks. The y of any other vertex i then changes at a rate proportional to
//
//   -1 + the sum, over the j of K that are not adjacent to i, of 1 + w(j)/w(i),
//
// which is negative exactly if i is adjacent to all of K. So the rows that may block, the paper's
// Omega, are CliqueState::addable(), a pivot is CliqueState::add, and the look-ahead to the next
// Omega is a degree within this one. A test holds this against the paper's explicit tableau.

#include <algorithm>

#include "graph/wide.hpp"
#include "heuristics/continuous/motzkin_straus.hpp"
#include "heuristics/greedy/look_ahead.hpp"

namespace mewc {
namespace {

class Lemke final : public Method {
 public:
  Lemke(const SearchGraph& graph, const Parameters& parameters)
      : graph_(graph),
        lexicographic_(parameters.text("pivoting-rule") == "lexicographic"),
        weighted_(parameters.text("pivoting-rule") == "weighted"),
        bits_(graph),
        order_(by_neighbourhood_weight(graph, positive_weights(graph))),
        row_of_(order_.size()) {
    for (Vertex row = 0; row < order_.size(); ++row) row_of_[order_[row]] = row;
    graph.for_each_vertex([&](Vertex v) {
      graph.problem().for_each_edge(
          v, [&](Vertex, Weight weight) { heaviest_edge_ = std::max(heaviest_edge_, weight); });
    });
  }

  [[nodiscard]] std::uint64_t default_iterations() const override {
    // A start at a hub of a sparse graph may walk along most of the lists.
    const std::size_t edges = graph_.is_dense() ? 0 : graph_.problem().graph().edge_count();
    return std::min(most_iterations(),
                    std::clamp<std::uint64_t>(200'000'000 / (edges + 1), 20, 5000));
  }
  [[nodiscard]] std::uint64_t most_iterations() const override {
    return lexicographic_ ? 1 : order_.size();
  }

  void run(Task& task) const override {
    CliqueState& state = task.state;
    const Vertex start = lexicographic_ ? graph_.vertices().back() : order_[task.iteration];
    // With a negative weight, any clique on the way may be the best, even one without the start.
    const bool signed_weights = graph_.problem().has_negative_weight();
    if (!signed_weights && is_hopeless(start, task.threshold())) return;
    state.add(start);
    while (!state.is_full() && !state.addable().empty() && !task.stopped()) {
      if (signed_weights) task.offer();
      state.add(blocking_row(task));
    }
    settle(task);
  }

 private:
  /// Algorithm 3.3's test, with room for the edges. A tie is not hopeless, so that the result does
  /// not depend on which start ends first.
  [[nodiscard]] bool is_hopeless(Vertex start, Weight threshold) const {
    const std::size_t size = std::min(graph_.degree(start) + 1, graph_.problem().max_size());
    WideWeight most = WideWeight{heaviest_edge_} * (size * (size - 1) / 2);
    most += graph_.vertex_weight(start);
    for (const Vertex v : graph_.neighbours(start)) most += graph_.vertex_weight(v);
    return size < graph_.problem().min_size() || most < threshold;
  }

  Vertex blocking_row(Task& task) const {
    const auto rows = task.state.addable();
    // With q perturbed by (e, e^2, ...), the rows of Omega differ in their own power of e alone.
    if (lexicographic_) return rows.back();
    auto& look_ahead = task.scratch<LookAhead>(graph_, bits_);
    const auto ratings =
        weighted_ ? look_ahead.by_weight(task.state, rows) : look_ahead.by_degree(rows);
    std::size_t best = 0;
    for (std::size_t i = 1; i < rows.size(); ++i) {
      if (ratings[i] > ratings[best] ||
          (ratings[i] == ratings[best] && row_of_[rows[i]] < row_of_[rows[best]])) {
        best = i;
      }
    }
    return rows[best];
  }

  const SearchGraph& graph_;
  bool lexicographic_;
  bool weighted_;
  AdjacencyBits bits_;
  /// The vertex of each row of the tableau, and the reverse.
  std::vector<Vertex> order_;
  std::vector<Vertex> row_of_;
  Weight heaviest_edge_ = 0;
};

}  // namespace

MethodEntry pivoting_method() {
  return {
      {"pivoting",
       "Lemke's complementary pivoting, from each vertex in turn",
       {choice_parameter("pivoting-rule", {"weighted", "look-ahead", "lexicographic"},
                         "How ties in the ratio test are broken; the last two are the paper's")}},
      make_method<Lemke>};
}

}  // namespace mewc
