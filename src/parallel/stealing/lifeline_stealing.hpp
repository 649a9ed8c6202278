// Work stealing between ranks, with lifelines (Saraswat, Kambadur, Kodali, Grove and
// Krishnamoorthy, 2011).
//
// An idle rank, the thief, asks a few other ranks, its victims, two at a time. A victim with enough
// work answers as soon as one of its workers can split; any other refuses. After the last refusal
// the thief asks its lifelines, its neighbours in a hypercube, and waits: they never refuse, but
// answer once they have work. When work comes, the thief withdraws its other requests.
//
// Loading a subtree costs far more than a refusal, so a thief starts by asking for as much as it
// found last time, and for less after each refusal. Otherwise neighbours would pass ever smaller
// subtrees back and forth while distant ranks hold large ones.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <vector>

#include "parallel/ranks/counted_channel.hpp"
#include "parallel/stealing/subtree_pool.hpp"
#include "parallel/stealing/termination_detection.hpp"
#include "parallel/stealing/victims.hpp"

namespace mewc {

/// One rank as thief and as victim.
class LifelineStealing {
 public:
  /// With `may_cut`, work that arrives is passed on to waiting thieves before it is loaded.
  LifelineStealing(CountedChannel& channel, SubtreePool& pool, TerminationDetector& termination,
                   Victims& victims, bool may_cut)
      : channel_(channel),
        pool_(pool),
        termination_(termination),
        victims_(victims),
        may_cut_(may_cut) {}

  /// For when rank 0 has all the work: halves of it then flow down a tree, in equal parts to all.
  void wait_for_first_work();

  void receive(const Message& message);
  /// Serves the thieves that wait here, and asks for work if this rank is idle.
  void act();

  /// The body of a kWork message.
  static Bytes load(std::uint64_t stamp, const std::vector<Subtree>& subtrees);
  /// Moves the work of a kWork message into the pool, and returns its stamp.
  static std::uint64_t unload(const Message& message, SubtreePool& pool);

 private:
  struct Thief {
    int rank = 0;
    /// Tells a refusal from that of a request that was withdrawn.
    std::uint64_t request = 0;
    /// The least Subtree::fraction that its victim should have open; none on a lifeline.
    std::optional<double> least_fraction{};
  };

  void serve();
  void refuse(bool is_idle);
  void ask();
  void send_requests(std::optional<double> least_fraction);

  CountedChannel& channel_;
  SubtreePool& pool_;
  TerminationDetector& termination_;
  Victims& victims_;
  bool may_cut_;

  std::deque<Thief> thieves_;
  std::vector<int> untried_;
  std::vector<int> asked_;
  std::uint64_t request_ = 0;
  double least_fraction_ = 0;
};

}  // namespace mewc
