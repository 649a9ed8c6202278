#include "parallel/stealing/subtree_pool.hpp"

#include <algorithm>
#include <chrono>
#include <utility>

namespace mewc {

SubtreePool::SubtreePool(unsigned workers, Cut cut)
    : cut_(std::move(cut)), workers_(workers), idle_workers_(workers) {
  update_flags();
}

void SubtreePool::update_flags() {
  shortage_ = static_cast<std::ptrdiff_t>(idle_workers_ + thieves_) - std::ssize(entries_);
  is_idle_ = idle_workers_ == workers_.size() && entries_.empty();
}

void SubtreePool::put(std::vector<Subtree> subtrees, bool stolen) {
  {
    const std::lock_guard lock(mutex_);
    for (Subtree& subtree : subtrees) {
      fraction_kept_ += subtree.fraction;
      entries_.push_back({std::move(subtree), stolen});
    }
    update_flags();
  }
  for (std::size_t i = 0; i < std::min(subtrees.size(), workers_.size()); ++i)
    changed_.notify_one();
}

void SubtreePool::put_back(Subtree subtree) {
  {
    const std::lock_guard lock(mutex_);
    entries_.push_back({std::move(subtree)});
    update_flags();
  }
  changed_.notify_one();
}

bool SubtreePool::cut() {
  const std::lock_guard lock(mutex_);
  if (entries_.empty() || entries_.front().subtree.branches.size() < 2) return false;
  entries_.push_front({cut_(entries_.front().subtree)});
  update_flags();
  changed_.notify_one();
  return true;
}

std::optional<SubtreePool::Entry> SubtreePool::take(unsigned worker) {
  const std::lock_guard lock(mutex_);
  WorkerState& state = workers_[worker];
  const bool was_busy = state.busy;
  std::optional<Entry> entry;
  // The deepest first: that goes on where a checkpoint left off, and keeps the next one small.
  if (!entries_.empty()) {
    entry = std::move(entries_.back());
    entries_.pop_back();
  }
  state.busy = entry.has_value();
  state.bound = entry ? entry->subtree.bound : kMinusInfinity;
  idle_workers_ = idle_workers_ + (was_busy ? 1 : 0) - (state.busy ? 1 : 0);
  update_flags();
  if (was_busy && is_idle_) changed_.notify_all();
  return entry;
}

std::vector<Subtree> SubtreePool::take_for_thief() {
  const std::lock_guard lock(mutex_);
  if (entries_.size() <= idle_workers_) return {};
  const std::size_t spare = entries_.size() - idle_workers_;
  std::vector<Subtree> given(std::max<std::size_t>(1, spare / (thieves_ + 1)));
  for (Subtree& subtree : given) {
    subtree = std::move(entries_.front().subtree);
    fraction_kept_ -= subtree.fraction;
    entries_.pop_front();
  }
  if (thieves_ > 0) --thieves_;
  update_flags();
  return given;
}

void SubtreePool::set_thieves(std::size_t count) {
  const std::lock_guard lock(mutex_);
  thieves_ = count;
  update_flags();
}

void SubtreePool::wait_for(double seconds) {
  const bool was_idle = is_idle_;
  std::unique_lock lock(mutex_);
  changed_.wait_for(lock, std::chrono::duration<double>(seconds),
                    [&] { return !entries_.empty() || closed_ || is_idle_ != was_idle; });
}

void SubtreePool::publish_counters(unsigned worker, const SearchCounters& counters) {
  WorkerState& state = workers_[worker];
  state.nodes.store(counters.nodes, std::memory_order_relaxed);
  state.cliques.store(counters.cliques, std::memory_order_relaxed);
  state.fraction_done.store(counters.fraction_done, std::memory_order_relaxed);
}

void SubtreePool::publish_bound(unsigned worker, Weight bound) {
  const std::lock_guard lock(mutex_);
  workers_[worker].bound = bound;
}

void SubtreePool::publish_followers(const Followers& followers) {
  const std::lock_guard lock(mutex_);
  followers_ = followers;
}

Tally SubtreePool::tally() const {
  const std::lock_guard lock(mutex_);
  Tally tally;
  tally.followers = followers_;
  for (const WorkerState& state : workers_) {
    tally.add({{state.nodes, state.cliques, state.fraction_done}, state.bound, state.busy});
  }
  for (const Entry& entry : entries_) tally.add({{}, entry.subtree.bound, true});
  return tally;
}

double SubtreePool::fraction_open() const {
  const std::lock_guard lock(mutex_);
  double fraction = fraction_kept_;
  for (const WorkerState& state : workers_) fraction -= state.fraction_done;
  return std::max(0.0, fraction);
}

std::vector<Subtree> SubtreePool::waiting_subtrees() const {
  const std::lock_guard lock(mutex_);
  std::vector<Subtree> subtrees;
  subtrees.reserve(entries_.size());
  for (const Entry& entry : entries_) subtrees.push_back(entry.subtree);
  return subtrees;
}

void SubtreePool::close() {
  {
    const std::lock_guard lock(mutex_);
    closed_ = true;
  }
  changed_.notify_all();
}

}  // namespace mewc
