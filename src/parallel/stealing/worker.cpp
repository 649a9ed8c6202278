#include "parallel/stealing/worker.hpp"

#include <algorithm>
#include <utility>

namespace mewc {
namespace {

constexpr double kFirstEffort = 32;
constexpr double kMostEffort = 16 * TreeSearch::kUsualEffort;
constexpr double kBoundSeconds = 0.25;
/// Keeping the bound fresh takes at most this part of the time.
constexpr double kBoundTimeRatio = 0.005;

}  // namespace

Worker::Worker(unsigned number, const Communicator& clock, SubtreePool& pool, SearchJob& job,
               CliqueRoute& route, Pace pace)
    : number_(number),
      clock_(clock),
      pool_(pool),
      job_(job),
      route_(route),
      pace_(pace),
      effort_(kFirstEffort) {}

bool Worker::take() {
  std::optional<SubtreePool::Entry> entry = pool_.take(number_);
  if (!entry) return false;
  search_->start(std::move(entry->subtree));
  if (entry->stolen) ++steals_;
  return has_work_ = true;
}

bool Worker::step(double seconds) {
  const double start = time_ = clock_.now();
  // Workers that have nothing yet get ready while the first one opens the root.
  if (!search_) search_ = job_.make_search(number_, route_.sink(number_));
  if (route_.is_jammed()) return false;
  if (!has_work_ && !take()) {
    if (!job_.idle_work(number_)) return false;
    time_ = clock_.now();
    busy_seconds_ += time_ - start;
    return true;
  }
  if (next_bound_time_ == 0) next_bound_time_ = start + kBoundSeconds;

  if (const std::optional<Followers> followers = job_.side_work(number_)) {
    pool_.publish_followers(*followers);
    time_ = clock_.now();
  } else {
    search(seconds);
  }
  if (has_work_ && time_ >= next_bound_time_) {
    publish_bound();
    const double cost = clock_.now() - time_;
    time_ += cost;
    next_bound_time_ = time_ + std::max(kBoundSeconds, cost / kBoundTimeRatio);
  }
  busy_seconds_ += time_ - start;
  return true;
}

void Worker::search(double seconds) {
  has_work_ = search_->advance(pace_.fixed_effort != 0 ? pace_.fixed_effort
                                                       : static_cast<std::uint64_t>(effort_));
  // Part of the slice, since checking and printing large cliques can cost more than finding them.
  route_.end_slice(number_);
  const double start = std::exchange(time_, clock_.now());
  const double spent = std::max(time_ - start, 1e-9);
  if (has_work_) {
    effort_ = std::clamp(effort_ * std::clamp(seconds / spent, 0.5, 2.0), 1.0, kMostEffort);
  }

  publish_counters();
  // The pool learns at once that the subtree is finished.
  if (!has_work_) take();
}

void Worker::split_on_demand() {
  while (has_work_ && pool_.runs_short()) {
    std::optional<Subtree> given = search_->split();
    if (!given) return;
    pool_.put_back(std::move(*given));
  }
}

void Worker::publish_bound() {
  if (!has_work_) return;
  pool_.publish_bound(number_, search_->bound());
  publish_counters();
}

void Worker::publish_counters() {
  const SearchCounters counters = search_->counters();
  nodes_ = counters.nodes;
  pool_.publish_counters(number_, counters);
}

std::vector<Subtree> Worker::open_subtrees() {
  return has_work_ ? search_->open_subtrees() : std::vector<Subtree>{};
}

void Worker::add_to(WorkerReport& report) const {
  report.nodes += nodes();
  report.busy_seconds += busy_seconds_;
  report.steals += steals_;
}

}  // namespace mewc
