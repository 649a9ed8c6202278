// Iterated local search, after Andrade, Resende and Werneck (2012). A kick forces one vertex into
// the clique, whatever that evicts, or out of it; the walk then climbs, and undoes it all unless
// the Metropolis rule accepts the result. This crosses in one step the valleys, dozens of moves
// wide, that separate the cliques of very dense graphs.
//
// The cliques of a nearly complete graph differ far less within one size than between two. One
// temperature that lets the size fall by one would be blind to the weights, so most walks there
// have a second, lower one for what the change of size does not explain.
#pragma once

#include <memory>
#include <vector>

#include "heuristics/core/walk.hpp"

namespace mewc {

/// On a dense graph, low degrees are preferred: they change the most, and no greedy move tries
/// them.
Vertex vertex_to_kick(const CliqueState& state, Random& random, int rivals = 2);

/// The same search on bits, for a dense graph on which a larger clique is always better.
std::unique_ptr<Walk> make_bit_push_walk(const SearchGraph& graph);

class PushWalk final : public Walk {
 public:
  explicit PushWalk(bool weights_matter) : weights_matter_(weights_matter) {}

 private:
  struct Move {
    Vertex out = kNoVertex;
    Vertex in = kNoVertex;
  };

  void start(Task& task) override;
  void step(Task& task) override;

  /// False at a local optimum.
  bool climb(Task& task);
  [[nodiscard]] bool accepts(const CliqueState& state) const;
  [[nodiscard]] double members_lost(const CliqueState& state) const;
  void kick(Task& task);
  void make(CliqueState& state, Move move);

  bool weights_matter_;
  /// In units of what a member adds on average. The walk cools from the first to the last.
  double first_temperature_ = 0;
  double last_temperature_ = 0;
  bool has_size_temperature_ = false;
  /// The loss, over the temperature, that the Metropolis rule allows the present kick.
  double allowed_loss_ = 0;
  /// The kicked vertex, which the climb may not move back.
  Vertex held_ = kNoVertex;
  std::vector<Move> moves_since_kick_;
  Weight weight_before_ = 0;
  std::size_t size_before_ = 0;
};

}  // namespace mewc
