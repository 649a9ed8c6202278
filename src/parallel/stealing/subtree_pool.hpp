#pragma once

#include <atomic>
#include <condition_variable>
#include <cstddef>
#include <deque>
#include <functional>
#include <mutex>
#include <optional>
#include <vector>

#include "parallel/stealing/subtree_cut.hpp"
#include "parallel/stealing/tally.hpp"
#include "search/subtree.hpp"

namespace mewc {

/// Where one rank's threads meet: the subtrees that nobody is searching, and who wants one.
/// Workers split their searches only while the pool runs short, so it is nearly always empty.
class SubtreePool {
 public:
  struct Entry {
    Subtree subtree;
    /// False for what the run started with.
    bool stolen = true;
  };

  using Cut = std::function<Subtree(Subtree&)>;

  explicit SubtreePool(
      unsigned workers, Cut cut = [](Subtree& subtree) { return cut_in_two(subtree, {}); });

  /// For work that is new to this rank.
  void put(std::vector<Subtree> subtrees, bool stolen = true);
  /// For what a worker split off.
  void put_back(Subtree subtree);
  /// Cuts the shallowest waiting subtree in two, if it can; see cut_in_two().
  bool cut();
  /// For a worker that has nothing open. If it gets nothing, it counts as idle.
  std::optional<Entry> take(unsigned worker);
  /// One thief's part of what this rank's idle workers do not need, shallowest first.
  std::vector<Subtree> take_for_thief();
  /// How many other ranks wait for work from this one.
  void set_thieves(std::size_t count);

  /// Whether more workers and thieves wait than subtrees.
  [[nodiscard]] bool runs_short() const { return shortage_.load(std::memory_order_relaxed) > 0; }
  /// Whether nothing is open on this rank. Only put() can end that.
  [[nodiscard]] bool is_idle() const { return is_idle_.load(); }

  /// Returns when there is a subtree, the pool closes or the rank falls idle, or after this time.
  void wait_for(double seconds);

  void publish_counters(unsigned worker, const SearchCounters& counters);
  /// What the worker split off must be in the pool by now.
  void publish_bound(unsigned worker, Weight bound);
  void publish_followers(const Followers& followers);
  /// The bound covers all that is open here, whatever the workers are doing.
  [[nodiscard]] Tally tally() const;
  /// The estimated part of the whole tree that is open here.
  [[nodiscard]] double fraction_open() const;
  [[nodiscard]] std::vector<Subtree> waiting_subtrees() const;

  /// A closed pool tells the workers to pause. It keeps what it holds.
  void close();
  void reopen() { closed_ = false; }
  [[nodiscard]] bool is_closed() const { return closed_.load(std::memory_order_relaxed); }

 private:
  /// A cache line of its own, because the counters are written after every slice.
  struct alignas(64) WorkerState {
    std::atomic<std::uint64_t> nodes = 0;
    std::atomic<std::uint64_t> cliques = 0;
    std::atomic<double> fraction_done = 0;
    Weight bound = kMinusInfinity;
    bool busy = false;
  };

  void update_flags();

  Cut cut_;
  mutable std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<Entry> entries_;
  std::vector<WorkerState> workers_;
  std::size_t idle_workers_;
  std::size_t thieves_ = 0;
  Followers followers_;
  /// What came to this rank, less what left it.
  double fraction_kept_ = 0;
  std::atomic<std::ptrdiff_t> shortage_ = 0;
  std::atomic<bool> is_idle_ = true;
  std::atomic<bool> closed_ = false;
};

}  // namespace mewc
