// Takes vertices out of a graph of links by local rules, each of which keeps a heaviest set. They
// are those known for independent sets (Lamm and others, ALENEX 2019; Gu and others, KDD 2021),
// stated for links that may have weights. reducer.cpp has the argument beside each rule.
//
// After every step, a set of the vertices that are left, lifted, weighs offset() more than it does
// among them. No step lets the magnitude pass its limit, so no sum overflows.
#pragma once

#include <cstdint>
#include <deque>
#include <span>
#include <unordered_map>
#include <vector>

#include "conflicts/link_graph.hpp"
#include "graph/stop_poll.hpp"

namespace mewc {

/// The vertices that were taken out but may yet be chosen, in that order, each with the weight and
/// the links that it had then.
class Trail {
 public:
  void add_link(Vertex end, Weight weight) { steps_.add_link(end, weight); }
  void add_vertex(Vertex v, Weight weight) {
    vertices_.push_back(v);
    steps_.add_vertex(weight);
  }
  /// Chooses each of them, from the last, if it then adds weight.
  void lift(Selection& choice) const;

 private:
  std::vector<Vertex> vertices_;
  LinkGraph steps_;
};

class Reducer {
 public:
  /// Unless `followed` is empty, each step changes it to a set that is still there and as heavy.
  Reducer(const LinkGraph& graph, Selection followed, const StopPoll& poll);

  /// Applies the rules until they hardly gain any more.
  void reduce();
  /// For choices that some heaviest set makes, and that harm no other set that makes them too.
  void fix(std::span<const Vertex> taken, std::span<const Vertex> dropped);

  /// What is left, component by component from the smallest.
  struct Rest {
    LinkGraph graph;
    /// The number that each vertex had.
    std::vector<Vertex> vertices;
    /// Where each component ends.
    std::vector<std::size_t> ends;
  };
  [[nodiscard]] Rest rest();

  [[nodiscard]] Weight offset() const { return offset_; }
  [[nodiscard]] const Selection& followed() const { return followed_; }
  [[nodiscard]] Trail take_trail() { return std::move(trail_); }

 private:
  struct Link {
    Vertex end;
    Weight weight;
  };
  struct Arc {
    Vertex end;
    /// In `links_`, where 0 stands for no link.
    std::uint32_t link;
  };
  struct Node {
    Weight weight = 0;
    /// The sums of its positive and of its negative links, without the conflicts.
    Weight positive = 0;
    Weight negative = 0;
    std::uint32_t degree = 0;
    /// Since the costly rules last saw it.
    std::uint32_t changes = 0;

    /// The most and the least that it adds to a set with which it has no conflict.
    [[nodiscard]] Weight most() const { return weight + positive; }
    [[nodiscard]] Weight least() const { return weight + negative; }
  };
  /// Holds a vertex at most once.
  struct Queue {
    std::deque<Vertex> waiting;
    std::vector<bool> holds;

    void push(Vertex v);
    Vertex pop();
  };

  // The rules. Each gets the vertex's links, and says whether it has changed them.
  void apply_cheap_rules(Vertex v);
  void apply_costly_rules(Vertex v);
  void eliminate_low_degree(Vertex v, std::vector<Link> links);
  bool eliminate_simplicial(Vertex v, const std::vector<Link>& links);
  bool remove_dominated(Vertex v, const std::vector<Link>& links);
  bool tighten_link(Vertex v, const Link& link);

  void take(Vertex v);
  void drop(Vertex v);
  void merge(Vertex v, Vertex into);
  /// Removes v, and leaves it to the trail.
  void postpone(Vertex v, Weight weight, std::span<const Link> links);
  void follow_taking(Vertex v, std::span<const Link> links);

  [[nodiscard]] std::vector<Link> links_of(Vertex v);
  [[nodiscard]] const std::uint32_t* find_link(Vertex a, Vertex b);
  [[nodiscard]] Weight link_between(Vertex a, Vertex b);
  void add_to_link(Vertex a, Vertex b, Weight amount);
  void count_link(Vertex v, Weight weight, int sign);
  void add_to_weight(Vertex v, Weight amount);
  void remove(Vertex v);
  void touch(Vertex v);

  const StopPoll& poll_;
  std::vector<Node> nodes_;
  std::vector<bool> is_gone_;
  /// They may hold vertices that are gone.
  std::vector<std::vector<Arc>> lists_;
  std::vector<Weight> links_;
  /// For the long lists in which a link was sought.
  std::unordered_map<Vertex, std::unordered_map<Vertex, std::uint32_t>> indexes_;
  Queue cheap_;
  Queue costly_;
  /// All 0 between calls of remove_dominated().
  std::vector<Weight> losses_;
  std::size_t left_;
  WideWeight magnitude_;
  Weight offset_ = 0;
  Trail trail_;
  Selection followed_;
};

}  // namespace mewc
