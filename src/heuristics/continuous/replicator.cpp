// Replicator dynamics on motzkin_straus.hpp, as section 2.2 of Massaro, Pelillo and Bomze
// outlines them: descend until x rests, and if its support is not a clique, repair it by Theorem
// 2.3 and descend again.
//
// One task is one start. The first is the centre of the simplex; the others are random points on
// the face of one vertex and its neighbours, in the order in which pivoting takes the vertices.

#include <algorithm>

#include "heuristics/continuous/motzkin_straus.hpp"
#include "heuristics/continuous/simplex_point.hpp"

namespace mewc {
namespace {

/// Past this many vertices and edges, the whole simplex would hold up the other starts for long.
constexpr std::size_t kLargestWholeGraph = 2'000'000;
/// Likewise for the neighbours of a hub: those of the highest degrees are kept.
constexpr std::size_t kLargestSparseFace = 2000;

class Replicator final : public Method {
 public:
  Replicator(const SearchGraph& graph, const Parameters& parameters)
      : graph_(graph),
        steps_(parameters.count("replicator-steps")),
        tolerance_(parameters.real("replicator-tolerance")),
        weights_(positive_weights(graph)),
        order_(by_neighbourhood_weight(graph, weights_)) {}

  [[nodiscard]] std::uint64_t default_iterations() const override {
    return std::clamp<std::size_t>(kLargestWholeGraph / graph_size(), 10, 100);
  }

  void run(Task& task) const override {
    auto& point = task.scratch<SimplexPoint>(graph_, weights_);
    start(task, point);
    for (std::size_t step = 0; step < steps_ && !task.stopped(); ++step) {
      if (point.replicate() < tolerance_ && !point.repair()) break;
    }
    // If the steps ran out first, each vertex yields to a stronger one that is not adjacent to it.
    for (const Vertex v : point.support()) {
      if (task.state.missing(v) == 0) task.state.add(v);
    }
    settle(task);
  }

 private:
  [[nodiscard]] std::size_t graph_size() const {
    return graph_.vertex_count() + graph_.problem().graph().edge_count();
  }

  void start(Task& task, SimplexPoint& point) const {
    if (task.iteration == 0 && (graph_.is_dense() || graph_size() <= kLargestWholeGraph)) {
      point.assign(graph_.vertices(), std::vector<double>(graph_.vertex_count(), 1));
      return;
    }
    const Vertex centre = order_[(std::max<std::uint64_t>(task.iteration, 1) - 1) % order_.size()];
    std::vector<Vertex> face(graph_.neighbours(centre).begin(), graph_.neighbours(centre).end());
    if (!graph_.is_dense() && face.size() > kLargestSparseFace) {
      std::ranges::partial_sort(face, face.begin() + kLargestSparseFace, {},
                                [&](Vertex v) { return std::pair(~graph_.degree(v), v); });
      face.resize(kLargestSparseFace);
    }
    face.push_back(centre);
    std::vector<double> masses(face.size());
    for (double& mass : masses) mass = 1 + task.random.real();
    point.assign(face, masses);
  }

  const SearchGraph& graph_;
  std::size_t steps_;
  double tolerance_;
  std::vector<double> weights_;
  std::vector<Vertex> order_;
};

}  // namespace

MethodEntry replicator_method() {
  return {{"replicator",
           "Replicator dynamics on the weighted Motzkin-Straus program",
           {whole_parameter("replicator-steps", "5000", 1, 1e9, "The most steps from one start"),
            real_parameter("replicator-tolerance", "1e-6", 0, 1,
                           "A point is at rest when a step moves it less than this")}},
          make_method<Replicator>};
}

}  // namespace mewc
