#pragma once

#include <cstdint>
#include <memory>

#include "parallel/stealing/subtree_cut.hpp"
#include "parallel/stealing/tally.hpp"
#include "search/clique_sink.hpp"
#include "search/tree_search.hpp"

namespace mewc {

/// What a ParallelSearch needs from its owner. Workers call these on their own threads.
class SearchJob {
 public:
  virtual ~SearchJob() = default;

  virtual std::unique_ptr<TreeSearch> make_search(unsigned worker, CliqueSink& sink) = 0;

  /// Divides a subtree that no worker has loaded.
  virtual Subtree cut(Subtree& subtree) { return cut_in_two(subtree, {}); }

  /// Whether subtrees carry Subtree::excluded.
  [[nodiscard]] virtual bool is_bron_kerbosch() const = 0;

  /// Asked after every slice, with the time and the worker's nodes so far. One yes, on any rank,
  /// pauses all.
  virtual bool wants_pause(double now, std::uint64_t nodes) = 0;

  /// How the search stands on all ranks. Thread 0 hears this a few times a second.
  virtual void on_tally(const Tally& /*tally*/) {}

  /// On rank 0. The other ranks hear it with their next tally.
  [[nodiscard]] virtual Advice advice() const { return {}; }
  /// Asked before every slice. If the job has other work that is due on this worker, it does a
  /// slice of that, and says how all such work stands on this rank.
  virtual std::optional<Followers> side_work(unsigned /*worker*/) { return std::nullopt; }
  /// Asked while the worker has no subtree. True if the job had a slice of other work for it.
  virtual bool idle_work(unsigned /*worker*/) { return false; }
};

/// How finely workers cut their time.
struct Pace {
  /// If not 0, every slice has this effort, whatever time it takes.
  std::uint64_t fixed_effort = 0;
  /// Whether workers wait for processors, so that quick answers are of no use.
  bool oversubscribed = false;
};

}  // namespace mewc
