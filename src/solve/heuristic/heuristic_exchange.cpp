#include "solve/heuristic/heuristic_exchange.hpp"

#include <algorithm>

namespace mewc {
namespace {

constexpr double kLookSeconds = 5e-4;
constexpr double kBeatSeconds = 0.05;

}  // namespace

std::optional<StopReason> HeuristicExchange::stop_reason() {
  const StopReason known = stop_.load(std::memory_order_relaxed);
  if (known != StopReason::kFinished) return known;
  const std::optional<StopReason> own = context_.stop_reason();
  if (own) stop_ = *own;
  return own;
}

void HeuristicExchange::tend() {
  const double now = context_.seconds();
  const bool stop_is_news = !stop_sent_ && stop_ != StopReason::kFinished;
  if (now < next_look_ && !stop_is_news) return;
  next_look_ = now + kLookSeconds;
  receive();

  const Weight best = context_.incumbent.best_weight();
  if (best > weight_sent_ || (!stop_sent_ && stop_reason())) {
    const News latest = news();
    channel_.send_to_neighbours(Tag::kCliques, pack(latest));
    weight_sent_ = latest.best.weight;
    stop_sent_ = latest.stop.has_value();
  }
  if (now < next_beat_) return;
  next_beat_ = now + kBeatSeconds;
  const News latest = news();
  if (channel_.parent()) channel_.send(*channel_.parent(), Tag::kCliques, pack(latest));
  context_.heartbeat(latest.moves);
}

void HeuristicExchange::wait_for_ranks_below() {
  const double start = context_.seconds();
  const auto is_done = [this](int child) { return from_children_[child].done; };
  for (tend(); !std::ranges::all_of(channel_.children(), is_done); tend()) {
    context_.ranks.sleep(pause_after(context_.seconds() - start));
  }
  News last = news();
  last.done = true;
  if (channel_.parent()) channel_.send(*channel_.parent(), Tag::kCliques, pack(last));
}

void HeuristicExchange::receive() {
  while (const std::optional<Message> message = channel_.try_receive()) {
    const auto heard = unpack<News>(message->body);
    if (!heard.best.vertices.empty()) {
      context_.incumbent.offer(heard.best.vertices, heard.best.weight, context_.options.algorithm);
    }
    if (heard.stop && !stop_reason()) stop_ = *heard.stop;
    if (message->source != channel_.parent()) from_children_[message->source] = heard;
  }
}

HeuristicExchange::News HeuristicExchange::news() {
  News latest{.best = {}, .stop = stop_reason(), .moves = moves_};
  if (context_.incumbent.best_weight() != kMinusInfinity) {
    latest.best = context_.incumbent.cliques().front();
  }
  for (const auto& [child, heard] : from_children_) latest.moves += heard.moves;
  return latest;
}

}  // namespace mewc
