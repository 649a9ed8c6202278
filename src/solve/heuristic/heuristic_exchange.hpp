// What the ranks tell each other while a heuristic runs: better cliques, counts of moves, and that
// it is time to stop. News travels along the spanning tree, and nobody waits for it.
#pragma once

#include <atomic>
#include <cstdint>
#include <map>
#include <optional>

#include "parallel/ranks/counted_channel.hpp"
#include "solve/heuristic/run_context.hpp"

namespace mewc {

class HeuristicExchange {
 public:
  explicit HeuristicExchange(const RunContext& context)
      : context_(context), channel_(context.ranks) {}

  // For any thread.

  /// Why this rank, or one that it has heard from, wants to stop. It never changes its mind.
  std::optional<StopReason> stop_reason();
  void count_moves(std::uint64_t moves) { moves_.fetch_add(moves, std::memory_order_relaxed); }

  // For thread 0.

  /// Sends and receives, if that is due.
  void tend();
  /// Tends until the ranks below this one have called this too, since their news passes here.
  void wait_for_ranks_below();

 private:
  struct News {
    Clique best;
    std::optional<StopReason> stop;
    /// These two cover the sender and the ranks below it.
    std::uint64_t moves = 0;
    bool done = false;

    friend void wire_fields(auto& wire, Like<News> auto& news) {
      wire(news.best, news.stop, news.moves, news.done);
    }
  };

  void receive();
  [[nodiscard]] News news();

  const RunContext& context_;
  CountedChannel channel_;
  /// kFinished for none.
  std::atomic<StopReason> stop_ = StopReason::kFinished;
  std::atomic<std::uint64_t> moves_ = 0;

  std::map<int, News> from_children_;
  Weight weight_sent_ = kMinusInfinity;
  bool stop_sent_ = false;
  double next_look_ = 0;
  double next_beat_ = 0;
};

}  // namespace mewc
