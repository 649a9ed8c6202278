// Finds out how the search stands on all ranks, and so when it has ended, without stopping it.
//
// This is Mattern's time-stamp method ("Algorithms for distributed termination detection", 1987).
// A wave runs down the spanning tree and back, and each rank reports once on the way back. Work
// that travels carries the number of reports that its sender has made. A rank counts an arrival in
// its report only if the sender had not yet reported in that wave. If departures and arrivals then
// cancel, no work crossed from before a sender's report to after a receiver's, so every open
// subtree is in some report: the bound is true, and if no rank was busy, the search has ended.
#pragma once

#include <cstdint>
#include <optional>

#include "parallel/cliques/clique_route.hpp"
#include "parallel/ranks/counted_channel.hpp"
#include "parallel/stealing/subtree_pool.hpp"

namespace mewc {

class TerminationDetector {
 public:
  TerminationDetector(CountedChannel& channel, const SubtreePool& pool, const CliqueRoute& route)
      : channel_(channel), pool_(pool), route_(route) {}

  /// Returns the stamp that the work must carry.
  std::uint64_t count_departure();
  void count_arrival(std::uint64_t stamp);

  /// For rank 0. Does nothing while a wave is under way.
  void start_wave(const Advice& advice = {});
  void receive(const Message& message);

  /// The result of a wave, once: on rank 0 when it ends, elsewhere with the next one. Its bound
  /// also covers the cliques found. If work was on its way, it is busy and has the last true bound.
  std::optional<Tally> take_news();

 private:
  void call_children();
  void report_if_complete();

  CountedChannel& channel_;
  const SubtreePool& pool_;
  const CliqueRoute& route_;
  std::uint64_t reports_made_ = 0;
  std::int64_t departures_less_arrivals_ = 0;
  /// From ranks that have reported in a wave in which this one has not.
  std::int64_t early_arrivals_ = 0;

  std::size_t children_missing_ = 0;
  Tally gathered_;
  std::int64_t gathered_in_flight_ = 0;

  std::optional<Tally> latest_;
  bool has_news_ = false;
};

}  // namespace mewc
