#pragma once

#include "parallel/ranks/counted_channel.hpp"
#include "search/clique_sink.hpp"

namespace mewc {

/// How the cliques that one rank's workers find get to where they are needed.
class CliqueRoute {
 public:
  virtual ~CliqueRoute() = default;

  // For the worker's own thread.
  virtual CliqueSink& sink(unsigned worker) = 0;
  virtual void end_slice(unsigned /*worker*/) {}
  /// Whether the workers must wait, because cliques come faster than they can leave.
  [[nodiscard]] virtual bool is_jammed() const { return false; }

  // For thread 0.
  /// Of the cliques that this rank keeps.
  [[nodiscard]] virtual Weight best_weight() const { return kMinusInfinity; }
  /// Sends what is due, or everything if the search pauses.
  virtual void dispatch(CountedChannel& channel, bool pausing) = 0;
  /// Takes a kCliques or kCredit message.
  virtual void receive(const Message& message) = 0;
};

}  // namespace mewc
