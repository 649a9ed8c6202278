// A literal says that a vertex is chosen, or that it is not. A set's weight is a constant less some
// penalties, each for one true literal or for two. The network has a node for each literal. A
// penalty on a and b is an arc from a to not-b and another from b to not-a, and one on a alone is a
// deficit at a and an excess at not-a. So the cut around a set's true literals is twice its
// penalties, and whatever flows from excesses to deficits is part of every such cut. That gives the
// bound, and it holds for any flow.
//
// What the flow and its mirror image leave of the network states the same weights with other
// penalties. If some literals, no two of them opposite, hold every excess and no arc leaves them,
// then making them true clears all the penalties that they touch. That harms no set.
#include "conflicts/roof_duality.hpp"

#include <algorithm>
#include <deque>

#include "system/assert.hpp"

namespace mewc {
namespace {

/// 2v + 1 if v is chosen, and 2v if not.
using Literal = std::size_t;

class ImplicationNetwork {
 public:
  ImplicationNetwork(const LinkGraph& graph, const StopPoll& poll)
      : graph_(graph), poll_(poll), reverse_(graph.reverse_arcs()), heights_(2 * graph.size()) {
    residuals_.reserve(2 * graph.ends.size());
    excesses_.reserve(2 * graph.size());
    for (Vertex v = 0; v < graph.size(); ++v) {
      poll.advance(1 + graph.degree(v));
      graph.for_each_link(v, [&](Vertex u, Weight link) {
        const bool penalises_choice = link < 0 || v < u;
        residuals_.push_back(penalises_choice ? 0 : capacity_of(link));
        residuals_.push_back(penalises_choice ? capacity_of(link) : 0);
      });
      excesses_.push_back(-gain_of(v));
      excesses_.push_back(gain_of(v));
    }
  }

  /// Goldberg and Tarjan's push and relabel, first in first out.
  void find_flow(std::uint64_t most_work) {
    while (work_ < most_work) {
      relabel_all();
      const std::uint64_t next_relabelling = work_ + residuals_.size() + heights_.size();
      std::deque<Literal> active;
      for (Literal a = 0; a < heights_.size(); ++a) {
        if (excesses_[a] > 0 && heights_[a] != kCutOff) active.push_back(a);
      }
      if (active.empty()) return;
      for (; !active.empty() && work_ < next_relabelling; active.pop_front())
        discharge(active.front(), active);
    }
  }

  [[nodiscard]] WideWeight doubled_bound(Vertex v) const {
    const Weight gain = gain_of(v);
    const WideWeight deficit_left =
        std::max<WideWeight>(0, -excesses_[2 * Literal{v} + (gain < 0 ? 1 : 0)]);
    return 2 * WideWeight{std::max<Weight>(0, gain)} - (magnitude_of(gain) - deficit_left);
  }

  /// Empty if the flow is not a maximum one.
  [[nodiscard]] std::vector<bool> true_literals() const {
    std::vector<bool> is_true(heights_.size());
    std::vector<Literal> open;
    const auto reach = [&](Literal a) {
      if (!is_true[a]) open.push_back(a);
      is_true[a] = true;
    };
    for (Literal a = 0; a < heights_.size(); ++a) {
      if (excesses_[a] > excesses_[a ^ 1]) reach(a);
    }
    while (!open.empty()) {
      const Literal a = open.back();
      open.pop_back();
      if (is_true[a ^ 1]) return {};
      for (std::size_t arc = first_arc(a); arc < end_arc(a); ++arc) {
        if (implies(a, arc)) reach(head_of(a, arc));
      }
      poll_.advance(end_arc(a) - first_arc(a));
    }
    // As for 2-SAT: no arc leads from a literal whose component precedes its opposite's to one
    // whose component does not.
    const std::vector<std::size_t> components = strong_components(is_true);
    for (Literal a = 0; a < heights_.size(); ++a) {
      if (components[a] < components[a ^ 1]) is_true[a] = true;
    }
    return is_true;
  }

 private:
  static constexpr std::uint32_t kCutOff = ~std::uint32_t{0};

  static Weight capacity_of(Weight link) {
    return link == kConflict ? kPlusInfinity : std::abs(link);
  }
  /// A positive link is paid to its first end, and taken back if the other is missing.
  [[nodiscard]] Weight gain_of(Vertex v) const {
    Weight gain = graph_.weights[v];
    graph_.for_each_link(v, [&](Vertex u, Weight link) { gain += link > 0 && v < u ? link : 0; });
    return gain;
  }

  // Each link of a vertex is an arc, or the reverse of one, at each of its literals.
  [[nodiscard]] std::size_t first_arc(Literal a) const { return graph_.offsets[a / 2]; }
  [[nodiscard]] std::size_t end_arc(Literal a) const { return graph_.offsets[a / 2 + 1]; }
  [[nodiscard]] Literal head_of(Literal a, std::size_t arc) const {
    return 2 * Literal{graph_.ends[arc]} + ((a & 1) ^ (graph_.links[arc] < 0 ? 1 : 0));
  }
  [[nodiscard]] Weight residual(Literal a, std::size_t arc) const {
    return residuals_[2 * arc + (a & 1)];
  }
  [[nodiscard]] bool has_room_back(Literal a, std::size_t arc) const {
    return residual(a, arc) < capacity_of(graph_.links[arc]);
  }
  /// Whether the flow or its mirror image leaves room on the arc.
  [[nodiscard]] bool implies(Literal a, std::size_t arc) const {
    return residual(a, arc) > 0 || has_room_back(a ^ 1, arc);
  }

  void count_work(Literal a) {
    work_ += 1 + end_arc(a) - first_arc(a);
    poll_.advance(1 + end_arc(a) - first_arc(a));
  }

  /// Sets each height to the distance from a deficit.
  void relabel_all() {
    std::vector<Literal> reached;
    for (Literal a = 0; a < heights_.size(); ++a) {
      heights_[a] = excesses_[a] < 0 ? 0 : kCutOff;
      if (excesses_[a] < 0) reached.push_back(a);
    }
    work_ += heights_.size();
    for (std::size_t i = 0; i < reached.size(); ++i) {
      const Literal a = reached[i];
      count_work(a);
      for (std::size_t arc = first_arc(a); arc < end_arc(a); ++arc) {
        const Literal b = head_of(a, arc);
        if (!has_room_back(a, arc) || heights_[b] != kCutOff) continue;
        heights_[b] = heights_[a] + 1;
        reached.push_back(b);
      }
    }
  }

  void discharge(Literal a, std::deque<Literal>& active) {
    while (heights_[a] != kCutOff) {
      count_work(a);
      std::uint32_t lowest = kCutOff;
      for (std::size_t arc = first_arc(a); arc < end_arc(a); ++arc) {
        if (residual(a, arc) == 0) continue;
        const Literal b = head_of(a, arc);
        if (heights_[b] >= heights_[a]) {
          lowest = std::min(lowest, heights_[b]);
          continue;
        }
        const auto amount =
            static_cast<Weight>(std::min<WideWeight>(excesses_[a], residual(a, arc)));
        residuals_[2 * arc + (a & 1)] -= amount;
        residuals_[2 * std::size_t{reverse_[arc]} + (b & 1)] += amount;
        if (excesses_[b] <= 0 && excesses_[b] + amount > 0) active.push_back(b);
        excesses_[b] += amount;
        if ((excesses_[a] -= amount) == 0) return;
      }
      heights_[a] = lowest >= heights_.size() ? kCutOff : lowest + 1;
    }
  }

  /// Gabow's method, on the literals of the vertices that are not yet fixed; the others get 0. Arcs
  /// lead only to the same number or a lower one.
  [[nodiscard]] std::vector<std::size_t> strong_components(const std::vector<bool>& is_true) const {
    const auto is_fixed = [&](Literal a) { return is_true[a] || is_true[a ^ 1]; };
    // While a literal is open, this is its place in `open` from 1. Components count from above.
    std::vector<std::size_t> numbers(heights_.size());
    std::size_t component = numbers.size();
    std::vector<Literal> open;
    std::vector<std::size_t> boundaries;
    std::vector<std::pair<Literal, std::size_t>> path;
    const auto enter = [&](Literal a) {
      poll_.advance(1 + end_arc(a) - first_arc(a));
      open.push_back(a);
      boundaries.push_back(numbers[a] = open.size());
      path.emplace_back(a, first_arc(a));
    };
    for (Literal root = 0; root < numbers.size(); ++root) {
      if (numbers[root] == 0 && !is_fixed(root)) enter(root);
      while (!path.empty()) {
        const Literal a = path.back().first;
        if (const std::size_t arc = path.back().second++; arc < end_arc(a)) {
          const Literal b = head_of(a, arc);
          if (!implies(a, arc) || is_fixed(b)) continue;
          if (numbers[b] == 0) enter(b);
          while (numbers[b] < boundaries.back()) boundaries.pop_back();
          continue;
        }
        path.pop_back();
        const std::size_t place = numbers[a];
        if (place != boundaries.back()) continue;
        boundaries.pop_back();
        for (++component; open.size() >= place; open.pop_back()) numbers[open.back()] = component;
      }
    }
    return numbers;
  }

  const LinkGraph& graph_;
  const StopPoll& poll_;
  std::vector<std::uint32_t> reverse_;
  std::vector<Weight> residuals_;
  /// Negative for a deficit.
  std::vector<WideWeight> excesses_;
  std::vector<std::uint32_t> heights_;
  std::uint64_t work_ = 0;
};

/// The vertices and arcs of the components that have two sides, with the positive links within them
/// and all others between. There the relaxation is exact.
std::size_t size_of_balanced_components(const LinkGraph& graph, const StopPoll& poll) {
  std::size_t total = 0;
  std::vector<std::int8_t> sides(graph.size());
  std::vector<Vertex> reached;
  for (Vertex start = 0; start < graph.size(); ++start) {
    if (sides[start] != 0) continue;
    sides[start] = 1;
    reached = {start};
    std::size_t size = 0;
    bool is_balanced = true;
    for (std::size_t i = 0; i < reached.size(); ++i) {
      const Vertex v = reached[i];
      poll.advance(1 + graph.degree(v));
      size += 1 + graph.degree(v);
      graph.for_each_link(v, [&](Vertex u, Weight link) {
        const auto side = static_cast<std::int8_t>(link > 0 ? sides[v] : -sides[v]);
        if (sides[u] == 0) reached.push_back(u);
        if (sides[u] == 0) sides[u] = side;
        is_balanced = is_balanced && sides[u] == side;
      });
    }
    total += is_balanced ? size : 0;
  }
  return total;
}

}  // namespace

RoofDual roof_dual(const LinkGraph& graph, const Tuning& tuning, const StopPoll& poll) {
  constexpr std::size_t kLeastPasses = 10;
  const std::size_t most_work =
      tuning.flow_work + tuning.flow_passes * size_of_balanced_components(graph, poll);
  if (most_work < kLeastPasses * (graph.size() + graph.ends.size())) return {};
  ImplicationNetwork network(graph, poll);
  network.find_flow(most_work);
  RoofDual dual;
  for (Vertex v = 0; v < graph.size(); ++v) dual.doubled_bounds.push_back(network.doubled_bound(v));
  const std::vector<bool> is_true = network.true_literals();
  for (Literal a = 0; a < is_true.size(); ++a) {
    MEWC_ASSERT(!is_true[a] || !is_true[a ^ 1]);
    if (is_true[a]) (a % 2 == 1 ? dual.taken : dual.dropped).push_back(static_cast<Vertex>(a / 2));
  }
  return dual;
}

}  // namespace mewc
