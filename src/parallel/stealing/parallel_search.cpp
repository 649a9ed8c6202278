#include "parallel/stealing/parallel_search.hpp"

#include <algorithm>
#include <chrono>
#include <functional>
#include <iterator>
#include <thread>
#include <utility>

#include "parallel/stealing/lifeline_stealing.hpp"
#include "parallel/stealing/termination_detection.hpp"

namespace mewc {
namespace {

// Whoever waits for a worker waits for its slice to end. Slices grow with the age of the search,
// so that this delay is a small part of the whole, however short or long that turns out to be.
// Thieves come in bursts, so a rank that has just dealt with one looks up more often.
constexpr double kSlicesPerAge = 50;
constexpr double kSlicesPerCalm = 8;
constexpr double kShortestSlice = 50e-6;
constexpr double kLongestSlice = 1e-3;
/// A steal takes several answers, so until a search is seconds old its slices stay this short.
constexpr double kBriskSlice = 250e-6;
constexpr double kLongSlicesPerAge = 5000;

/// How often a sleeping thread asks whether it can help inside another's node.
constexpr double kIdleWorkSeconds = 0.01;

constexpr double kWavesPerAge = 4;
constexpr double kShortestWaveGap = 0.01;
constexpr double kLongestWaveGap = 0.1;

/// However fast messages come, thread 0 must notice a time limit.
constexpr int kMostMessagesAtOnce = 64;

}  // namespace

/// Thread 0's dealings with the other ranks, from one pause to the next.
class ParallelSearch::RankProtocol {
 public:
  explicit RankProtocol(ParallelSearch& owner)
      : owner_(owner),
        termination_(owner.channel_, owner.pool_, owner.route_),
        stealing_(owner.channel_, owner.pool_, termination_, owner.victims_,
                  !owner.job_.is_bron_kerbosch()) {
    if (std::exchange(owner.is_first_start_, false)) stealing_.wait_for_first_work();
  }

  void listen(double now) {
    for (int i = 0; i < kMostMessagesAtOnce; ++i) {
      const std::optional<Message> message = owner_.channel_.try_receive();
      if (!message) return;
      switch (tag_of(*message)) {
        case Tag::kHalt:
          return owner_.pool_.close();
        case Tag::kWaveCall:
        case Tag::kWaveReport:
          termination_.receive(*message);
          break;
        case Tag::kCliques:
        case Tag::kCredit:
          owner_.route_.receive(*message);
          break;
        default:
          owner_.last_theft_time_ = now;
          stealing_.receive(*message);
      }
    }
  }

  void speak(double now) {
    owner_.route_.dispatch(owner_.channel_, /*pausing=*/false);
    stealing_.act();
    pass_on_news();
    if (owner_.channel_.rank() != 0 || owner_.pool_.is_closed()) return;
    const double gap =
        std::clamp((now - owner_.start_time_) / kWavesPerAge, kShortestWaveGap, kLongestWaveGap);
    if (owner_.pool_.is_idle() || now >= last_wave_time_ + gap) {
      last_wave_time_ = now;
      termination_.start_wave(owner_.job_.advice());
      pass_on_news();
    }
  }

 private:
  void pass_on_news() {
    const std::optional<Tally> tally = termination_.take_news();
    if (!tally) return;
    if (!tally->busy) return owner_.pool_.close();
    owner_.job_.on_tally(*tally);
  }

  ParallelSearch& owner_;
  TerminationDetector termination_;
  LifelineStealing stealing_;
  double last_wave_time_ = owner_.start_time_;
};

ParallelSearch::ParallelSearch(Communicator& ranks, TaskPool& threads,
                               std::span<const Locality> localities, SearchJob& job,
                               CliqueRoute& route, Pace pace)
    : ranks_(ranks),
      threads_(threads),
      job_(job),
      route_(route),
      pace_(pace),
      channel_(ranks),
      victims_(ranks.rank(), localities),
      pool_(threads.thread_count(), std::bind_front(&SearchJob::cut, &job)),
      start_time_(ranks.now()),
      last_theft_time_(start_time_) {
  workers_.reserve(threads.thread_count());
  for (unsigned thread = 0; thread < threads.thread_count(); ++thread) {
    workers_.emplace_back(thread, ranks, pool_, job, route, pace);
  }
}

void ParallelSearch::add(std::vector<Subtree> subtrees) {
  pool_.put(std::move(subtrees), /*stolen=*/false);
}

double ParallelSearch::slice_seconds(double now) const {
  if (pace_.oversubscribed || (ranks_.size() == 1 && workers_.size() == 1)) return kLongestSlice;
  const double age = now - start_time_;
  const double by_age =
      std::min(age / kSlicesPerAge, std::max(kBriskSlice, age / kLongSlicesPerAge));
  const double by_calm = (now - last_theft_time_) / kSlicesPerCalm;
  return std::clamp(std::min(by_age, by_calm), kShortestSlice, kLongestSlice);
}

void ParallelSearch::run_until_pause() {
  pool_.reopen();
  pool_.set_thieves(0);
  RankProtocol protocol(*this);
  threads_.on_every_thread([&](unsigned thread) {
    try {
      work(thread, thread == 0 ? &protocol : nullptr);
    } catch (...) {
      pool_.close();
      throw;
    }
  });
}

void ParallelSearch::work(unsigned thread, RankProtocol* protocol) {
  Worker& worker = workers_[thread];
  double busy_until = ranks_.now();
  do {
    const bool worked = worker.step(slice_seconds(busy_until));
    const double now = worker.time();
    if (worked) busy_until = now;
    if (protocol != nullptr) protocol->listen(now);
    worker.split_on_demand();
    if (protocol != nullptr) protocol->speak(now);
    if (job_.wants_pause(now, worker.nodes())) pool_.close();
    if (!worked && !pool_.is_closed()) {
      rest(worker, protocol != nullptr, pause_after(now - busy_until, slice_seconds(now)));
    }
  } while (!pool_.is_closed());

  if (protocol != nullptr) channel_.send_to_neighbours(Tag::kHalt);
  worker.publish_bound();
}

void ParallelSearch::rest(const Worker& worker, bool talks_to_ranks, double seconds) {
  const bool jammed = worker.has_work() || route_.is_jammed();
  if (!talks_to_ranks) {
    return jammed ? std::this_thread::sleep_for(std::chrono::duration<double>(seconds))
                  : pool_.wait_for(kIdleWorkSeconds);
  }
  if (jammed || (workers_.size() == 1 && pool_.is_idle())) return ranks_.sleep(seconds);
  pool_.wait_for(seconds);
}

Tally ParallelSearch::settle() {
  route_.dispatch(channel_, /*pausing=*/true);
  channel_.settle([&](const Message& message) {
    const Tag tag = tag_of(message);
    if (tag == Tag::kWork) LifelineStealing::unload(message, pool_);
    if (tag == Tag::kCliques || tag == Tag::kCredit) route_.receive(message);
  });
  return pool_.tally();
}

std::vector<Subtree> ParallelSearch::collect_open_subtrees() {
  std::vector<Subtree> open = pool_.waiting_subtrees();
  for (Worker& worker : workers_) {
    std::ranges::move(worker.open_subtrees(), std::back_inserter(open));
  }
  if (channel_.rank() != 0) channel_.send(0, Tag::kOpenSubtrees, pack(std::exchange(open, {})));
  channel_.settle([&](const Message& message) {
    std::ranges::move(unpack<std::vector<Subtree>>(message.body), std::back_inserter(open));
  });
  return open;
}

void ParallelSearch::report(std::span<WorkerReport> reports) const {
  for (std::size_t thread = 0; thread < workers_.size(); ++thread) {
    workers_[thread].add_to(reports[thread]);
  }
}

}  // namespace mewc
