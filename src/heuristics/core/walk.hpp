// A local search that can pause after any few moves. The tabu phases and the annealing chains are
// walks, which lets the exact search run them in slices of its own time.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>

#include "heuristics/core/method.hpp"

namespace mewc {

inline constexpr Vertex kNoVertex = ~Vertex{0};

class Walk {
 public:
  virtual ~Walk() = default;

  /// Starts from the clique in the task's state, or anywhere if that is empty, with a budget of
  /// about `length` moves. Nothing that an earlier walk left changes this one.
  void begin(Task& task, std::uint64_t length);
  /// Makes a few dozen moves. Returns false once the budget is spent.
  bool advance(Task& task);
  /// Whether it has found that no walk of its kind can do anything on this graph.
  [[nodiscard]] virtual bool is_useless() const { return false; }

 protected:
  virtual void start(Task& task) = 0;
  /// Makes one move, or a few that belong together, and offers the result.
  virtual void step(Task& task) = 0;

  [[nodiscard]] std::uint64_t length() const { return length_; }
  /// A step without a move counts as one.
  [[nodiscard]] std::uint64_t spent() const { return spent_; }

 private:
  std::uint64_t length_ = 0;
  std::uint64_t spent_ = 0;
};

/// A method of independent tasks, each of which is one walk.
class WalkingMethod : public Method {
 public:
  /// Begins the task's walk, which lives in the task's scratch object.
  virtual Walk& begin(Task& task) const = 0;

  void run(Task& task) const final;
  /// Some tasks, the first among them, start from the best adopted clique.
  void adopt(const Clique& clique) final;

 private:
  Clique adopted_;
};

/// A parameter's value, or `other` for "auto".
std::uint64_t count_or(const Parameters& parameters, std::string_view name, std::uint64_t other);

/// Some walks have this many times the moves: those on bits, whose moves are that much cheaper, and
/// those that take long to settle.
inline constexpr std::uint64_t kLongWalkFactor = 8;

/// The default length of a method's first walk.
std::uint64_t shortest_walk(const SearchGraph& graph);

/// 1, 1, 2, 1, 1, 2, 4, 1, ... (Luby, Sinclair and Zuckerman): as lengths of restarts, these give
/// each power of two the same time.
std::uint64_t luby(std::uint64_t index);

/// Of a list that is not empty.
inline Vertex random_of(std::span<const Vertex> list, Random& random) {
  return list[random.below(list.size())];
}

/// Any vertex of a dense graph. A sparse graph keeps its heavy cliques among a few of its vertices,
/// so there high degrees are preferred.
Vertex likely_start(const SearchGraph& graph, Random& random);

/// Any vertex, but on a sparse graph a neighbour of a member. It may itself be a member.
Vertex random_near(const CliqueState& state, Random& random);

struct Choice {
  Vertex vertex = 0;
  Weight score = kMinusInfinity;

  explicit operator bool() const { return score != kMinusInfinity; }
};

/// The score, or kMinusInfinity. A branch here would be mispredicted for many a candidate.
inline Weight unless(bool ruled_out, Weight score) {
  const Weight mask = -static_cast<Weight>(ruled_out);
  return (score & ~mask) | (kMinusInfinity & mask);
}

/// The vertex with the highest score, ties at random; kMinusInfinity rules a vertex out.
template <class Score>
Choice best_of(std::span<const Vertex> list, Random& random, Score&& score_of) {
  Choice best;
  if (list.empty()) return best;
  std::size_t place = random.below(list.size());
  for (std::size_t left = list.size(); left > 0; --left) {
    const Vertex v = list[place];
    const Weight score = score_of(v);
    best.vertex = score > best.score ? v : best.vertex;
    best.score = std::max(score, best.score);
    place = place + 1 == list.size() ? 0 : place + 1;
  }
  return best;
}

/// The vertex that gains most if it is added, or if it is swapped for the one member that it is not
/// adjacent to. Neither moves `held`.
Choice best_addition(CliqueState& state, Random& random, Vertex held = kNoVertex);
Choice best_swap(CliqueState& state, Random& random, Vertex held = kNoVertex);

}  // namespace mewc
