#include "parallel/cliques/clique_relay.hpp"

#include <utility>

namespace mewc {

void CliqueRelay::note_kept(const Clique& clique, std::string_view found_by) {
  const std::lock_guard lock(mutex_);
  unsent_.push_back({clique, std::string(found_by)});
  has_unsent_ = true;
}

void CliqueRelay::dispatch(CountedChannel& channel, bool /*pausing*/) {
  if (!has_unsent_.load(std::memory_order_relaxed)) return;
  std::vector<FoundClique> news;
  {
    const std::lock_guard lock(mutex_);
    news.swap(unsent_);
    has_unsent_ = false;
  }
  const Weight threshold = incumbent_.threshold();
  std::erase_if(news, [&](const FoundClique& found) { return found.clique.weight < threshold; });
  if (!news.empty()) channel.send_to_neighbours(Tag::kCliques, pack(news));
}

void CliqueRelay::receive(const Message& message) {
  for (const FoundClique& found : unpack<std::vector<FoundClique>>(message.body)) {
    incumbent_.offer(found.clique.vertices, found.clique.weight, found.found_by);
  }
}

}  // namespace mewc
