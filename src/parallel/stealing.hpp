// Lifeline work stealing (Saraswat, Kambadur, Kodali, Grove and Krishnamoorthy, 2011).
//
// An idle rank asks a few victims, one at a time. A victim with enough work answers as soon as one
// of its workers can split; any other refuses. After the last refusal the thief asks all its
// lifelines, which never refuse, and falls silent. When work comes, it withdraws its other
// requests.
//
// Loading a subtree costs far more than a refusal, so a thief starts by asking for as much as it
// found last time, and for less after each refusal. Otherwise neighbours would pass ever smaller
// crumbs back and forth while other nodes sit on large subtrees.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <vector>

#include "parallel/census.hpp"
#include "parallel/mail.hpp"
#include "parallel/subtree_pool.hpp"
#include "parallel/victims.hpp"

namespace mewc {

/// One rank as thief and as victim.
class Stealing {
 public:
  /// With `may_cut`, work that arrives is passed on to waiting thieves before it is loaded.
  Stealing(Mail& mail, SubtreePool& pool, Census& census, Victims& victims, bool may_cut)
      : mail_(mail), pool_(pool), census_(census), victims_(victims), may_cut_(may_cut) {}

  /// For when rank 0 has all the work: halves of it then flow down a tree, in equal parts to all.
  void wait_for_first_work();

  void receive(const Message& message);
  /// Serves the thieves that wait here, and asks for work if this rank is idle.
  void act();

  /// Moves the work of a kWork message into the pool, and returns its stamp.
  static std::uint64_t unload(const Message& message, SubtreePool& pool);

 private:
  struct Thief {
    int rank = 0;
    /// Tells a refusal from that of a request that was withdrawn.
    std::uint64_t request = 0;
    /// The least Subtree::fraction that its victim should have open; none on a lifeline.
    std::optional<double> least_share{};
  };

  void serve();
  void refuse(bool is_idle);
  void ask();
  void send_requests(std::optional<double> least_share);

  Mail& mail_;
  SubtreePool& pool_;
  Census& census_;
  Victims& victims_;
  bool may_cut_;

  std::deque<Thief> thieves_;
  std::vector<int> untried_;
  std::vector<int> asked_;
  std::uint64_t request_ = 0;
  double least_share_ = 0;
};

}  // namespace mewc
