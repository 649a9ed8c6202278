#include "parallel/stealing/lifeline_stealing.hpp"

#include <algorithm>
#include <utility>

namespace mewc {
namespace {

/// A victim gives about half of what it has, so a poor one is soon asked again. But each refusal
/// waits for the end of a slice, so a thief hopes for little and asks two at once.
constexpr double kHopeAfterRefusal = 0.4;
constexpr std::size_t kAskedAtOnce = 2;

}  // namespace

void LifelineStealing::wait_for_first_work() {
  if (channel_.rank() == 0) return;
  asked_ = {victims_.first_lifeline()};
  send_requests(std::nullopt);
}

Bytes LifelineStealing::load(std::uint64_t stamp, const std::vector<Subtree>& subtrees) {
  WireWriter write;
  write(stamp, subtrees);
  for (const Subtree& subtree : subtrees) write(subtree.warm_start);
  return write.take();
}

std::uint64_t LifelineStealing::unload(const Message& message, SubtreePool& pool) {
  std::uint64_t stamp = 0;
  std::vector<Subtree> subtrees;
  WireReader read(message.body);
  read(stamp, subtrees);
  for (Subtree& subtree : subtrees) read(subtree.warm_start);
  pool.put(std::move(subtrees));
  return stamp;
}

void LifelineStealing::receive(const Message& message) {
  const Tag tag = tag_of(message);
  if (tag == Tag::kWork) {
    termination_.count_arrival(unload(message, pool_));
    least_fraction_ = std::max(least_fraction_, pool_.fraction_open());
    for (const int victim : std::exchange(asked_, {})) {
      if (victim != message.source) channel_.send(victim, Tag::kCancel);
    }
    ++request_;
    untried_ = victims_.draw();
  } else if (tag == Tag::kRefusal) {
    if (unpack<std::uint64_t>(message.body) != request_) return;
    std::erase(asked_, message.source);
    least_fraction_ *= kHopeAfterRefusal;
  } else {
    std::erase_if(thieves_, [&](const Thief& thief) { return thief.rank == message.source; });
    if (tag == Tag::kRequest) {
      Thief thief{.rank = message.source};
      WireReader{message.body}(thief.request, thief.least_fraction);
      // The first to be served gets the most, which suits the tree of first lifelines.
      thieves_.insert(std::ranges::lower_bound(thieves_, thief.rank, std::greater{}, &Thief::rank),
                      thief);
      refuse(pool_.is_idle());
    }
    pool_.set_thieves(thieves_.size());
  }
}

void LifelineStealing::act() {
  serve();
  if (!pool_.is_idle()) return;
  refuse(/*is_idle=*/true);
  if (asked_.empty()) ask();
}

void LifelineStealing::serve() {
  while (!thieves_.empty()) {
    const std::vector<Subtree> subtrees = pool_.take_for_thief();
    if (subtrees.empty() && may_cut_ && pool_.cut()) continue;
    if (subtrees.empty()) return;
    channel_.send(thieves_.front().rank, Tag::kWork,
                  load(termination_.count_departure(), subtrees));
    thieves_.pop_front();
  }
}

void LifelineStealing::refuse(bool is_idle) {
  if (thieves_.empty()) return;
  const double fraction_open = pool_.fraction_open();
  const auto is_refused = [&](const Thief& thief) {
    return thief.least_fraction && (is_idle || fraction_open < *thief.least_fraction);
  };
  for (const Thief& thief : thieves_) {
    if (is_refused(thief)) channel_.send(thief.rank, Tag::kRefusal, pack(thief.request));
  }
  if (std::erase_if(thieves_, is_refused) > 0) pool_.set_thieves(thieves_.size());
}

void LifelineStealing::ask() {
  if (untried_.empty()) {
    asked_ = victims_.lifelines();
    return send_requests(std::nullopt);
  }
  for (; asked_.size() < kAskedAtOnce && !untried_.empty(); untried_.pop_back()) {
    asked_.push_back(untried_.back());
  }
  send_requests(least_fraction_);
}

void LifelineStealing::send_requests(std::optional<double> least_fraction) {
  ++request_;
  for (const int victim : asked_)
    channel_.send(victim, Tag::kRequest, pack(request_, least_fraction));
}

}  // namespace mewc
