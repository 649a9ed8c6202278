#include "parallel/stealing/termination_detection.hpp"

#include <utility>

namespace mewc {

std::uint64_t TerminationDetector::count_departure() {
  ++departures_less_arrivals_;
  return reports_made_;
}

void TerminationDetector::count_arrival(std::uint64_t stamp) {
  if (stamp > reports_made_) {
    ++early_arrivals_;
  } else {
    --departures_less_arrivals_;
  }
}

void TerminationDetector::start_wave(const Advice& advice) {
  if (latest_) latest_->advice = advice;
  if (children_missing_ == 0) call_children();
}

void TerminationDetector::call_children() {
  gathered_ = {};
  gathered_in_flight_ = 0;
  children_missing_ = channel_.children().size();
  for (const int child : channel_.children()) channel_.send(child, Tag::kWaveCall, pack(latest_));
  report_if_complete();
}

void TerminationDetector::receive(const Message& message) {
  WireReader read(message.body);
  if (tag_of(message) == Tag::kWaveCall) {
    read(latest_);
    has_news_ = true;
    return call_children();
  }
  Tally theirs;
  std::int64_t in_flight = 0;
  read(theirs, in_flight);
  gathered_.add(theirs);
  gathered_in_flight_ += in_flight;
  --children_missing_;
  report_if_complete();
}

void TerminationDetector::report_if_complete() {
  if (children_missing_ > 0) return;
  gathered_.add(pool_.tally());
  // Read second: a worker offers a clique before its bound stops covering it.
  gathered_.bound = std::max(gathered_.bound, route_.best_weight());
  gathered_in_flight_ += departures_less_arrivals_;
  ++reports_made_;
  departures_less_arrivals_ -= std::exchange(early_arrivals_, 0);
  if (const std::optional<int> parent = channel_.parent()) {
    return channel_.send(*parent, Tag::kWaveReport, pack(gathered_, gathered_in_flight_));
  }

  const Weight known = latest_ ? latest_->bound : kPlusInfinity;
  gathered_.bound = gathered_in_flight_ == 0 ? std::min(gathered_.bound, known) : known;
  gathered_.busy = gathered_.busy || gathered_in_flight_ != 0;
  latest_ = gathered_;
  has_news_ = true;
}

std::optional<Tally> TerminationDetector::take_news() {
  return std::exchange(has_news_, false) ? latest_ : std::nullopt;
}

}  // namespace mewc
