// One worker's mix of all the methods. Members take turns, a turn being one task, and the member
// that is furthest behind its quota of the time goes next. A quota grows when the member improves
// on the best clique, and shrinks when it only finds that clique again, since it has then shown
// what it can do. Each turn's best goes to the elite, from which some turns start.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "heuristics/core/serial_run.hpp"
#include "heuristics/core/walk.hpp"
#include "heuristics/portfolio/elite.hpp"

namespace mewc {

AlgorithmInfo portfolio_info();

/// What the portfolios of one rank share.
struct PortfolioContext {
  PortfolioContext(const SearchGraph& search_graph, const Options& run_options,
                   Incumbent& rank_incumbent);

  const SearchGraph& graph;
  const Options& options;
  Incumbent& incumbent;
  Elite elite;
};

class Portfolio {
 public:
  /// Only walks can pause, so only they may share a thread with the exact search.
  enum class Members { kAll, kWalks };

  /// `state` and `stopped` are the thread's; `worker` is its number over all ranks.
  Portfolio(PortfolioContext& context, CliqueState& state, std::uint64_t worker, Members members,
            std::function<bool()> stopped);
  Portfolio(const Portfolio&) = delete;
  Portfolio& operator=(const Portfolio&) = delete;
  ~Portfolio();

  /// Goes on with the current turn, or starts the next. Returns when the turn ends, when `stopped`
  /// says so, or when a walk has had these seconds.
  void play(double seconds);

 private:
  struct Member;

  void begin_turn();
  void play_whole_task(Member& member);
  void end_turn(const Clique& best);
  [[nodiscard]] double quota_of(const Member& member) const;

  PortfolioContext& context_;
  CliqueState& state_;
  std::uint64_t seed_;
  Random random_;
  std::function<bool()> stopped_;
  std::vector<std::unique_ptr<Member>> members_;
  bool weights_matter_;
  /// Until the symmetry walk has looked in vain.
  bool may_be_symmetric_ = true;
  double seconds_ = 0;

  // The current turn.
  Member* player_ = nullptr;
  std::optional<Task> task_;
  Walk* walk_ = nullptr;
  double turn_seconds_ = 0;
  double deadline_ = 0;
  Weight best_before_ = kMinusInfinity;
  bool from_elite_ = false;
};

}  // namespace mewc
