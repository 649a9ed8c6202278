// The memetic algorithm's mutation: a descent over three neighbourhoods, drawn by priority until
// none of them improves the clique.
//
//   k-opt                 drop the members one by one, completing the clique after each with
//                         vertices that have not moved yet; the best clique on the way counts
//   heuristic drop/add    drop 1, 2, 4, ... members and complete the clique
//   random drop/add       the same with random choices
//
// The paper drops the member that keeps out the most vertices and adds the candidate with the most
// neighbours among the candidates. Here both count gains, which is the same without weights.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "heuristics/core/method.hpp"
#include "heuristics/greedy/greedy.hpp"
#include "heuristics/greedy/look_ahead.hpp"

namespace mewc {

/// One thread's own.
class MemeticSearch {
 public:
  /// Of the neighbourhoods, in the order above. One with priority 0 is not used.
  using Priorities = std::array<std::size_t, 3>;

  MemeticSearch(const SearchGraph& graph, const AdjacencyBits& bits, const Priorities& priorities);

  /// Improves the task's state, a clique that is neither empty nor too large, and offers it.
  void descend(Task& task);

 private:
  enum class Choice { kHeuristic, kRandom };

  // These start from `home_` and leave what they find in `best_`.
  void k_opt(Task& task);
  void drop_and_add(Task& task, Choice choice);

  void rate_drops(CliqueState& state);
  void complete(Task& task, Choice choice);
  void remember(const CliqueState& state);
  void go_home(CliqueState& state) const;

  const Problem& problem_;
  Priorities priorities_;
  LookAhead look_ahead_;
  /// The clique whose neighbourhood is being searched, in increasing order.
  std::vector<Vertex> home_;
  std::vector<Vertex> best_;
  Fitness best_fitness_;
  /// By vertex: whether k-opt has dropped it, and what dropping it promises.
  std::vector<char> barred_;
  std::vector<double> drop_rating_;
  std::vector<Vertex> droppable_;
  std::vector<Vertex> candidates_;
};

}  // namespace mewc
