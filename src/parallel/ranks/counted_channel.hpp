#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "parallel/ranks/communicator.hpp"
#include "search/wire.hpp"

namespace mewc {

/// The messages of a parallel search.
enum class Tag {
  kRequest = 1,
  kRefusal,
  kCancel,
  kWork,
  kWaveCall,
  kWaveReport,
  kHalt,
  kCliques,
  kCredit,
  kOpenSubtrees,
};

inline Tag tag_of(const Message& message) { return static_cast<Tag>(message.tag); }

/// Counts a rank's messages, so that the ranks can wait until none is on its way. It also knows
/// the rank's place in the spanning tree that news travels along, whose root is rank 0.
class CountedChannel {
 public:
  explicit CountedChannel(Communicator& ranks);

  [[nodiscard]] int rank() const { return ranks_.rank(); }
  [[nodiscard]] const std::optional<int>& parent() const { return parent_; }
  [[nodiscard]] const std::vector<int>& children() const { return children_; }

  void send(int destination, Tag tag, Bytes body = {});
  /// To the parent and the children.
  void send_to_neighbours(Tag tag, const Bytes& body = {});
  std::optional<Message> try_receive();

  /// Hands over every message that any rank sent before this call. Collective; `take` must not
  /// send.
  void settle(const std::function<void(const Message&)>& take);

 private:
  Communicator& ranks_;
  std::optional<int> parent_;
  std::vector<int> children_;
  std::int64_t sent_less_received_ = 0;
};

}  // namespace mewc
