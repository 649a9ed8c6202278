// A hash table from keys to their places in a list that the caller keeps. It is one flat array, so
// that millions of names are freed at once when reading is stopped.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "graph/stop_poll.hpp"

namespace mewc::io {

class PlaceTable {
 public:
  /// `is_key(place)` says whether the key at that place is the one with this hash.
  template <class IsKey>
  [[nodiscard]] std::optional<Vertex> find(std::uint64_t hash, IsKey is_key) const {
    const std::uint32_t tag = tag_of(hash);
    for (std::size_t i = tag & mask(); slots_[i].place != kFree; i = (i + 1) & mask()) {
      if (slots_[i].tag == tag && is_key(slots_[i].place)) return slots_[i].place;
    }
    return std::nullopt;
  }

  /// For a key that is not there yet.
  void add(std::uint64_t hash, Vertex place, const StopPoll& poll) {
    if (2 * ++count_ > slots_.size()) {
      std::vector<Slot> old;
      poll.resize(old, 2 * slots_.size());
      old.swap(slots_);
      for (const Slot& slot : old) {
        poll.advance();
        if (slot.place != kFree) put(slot);
      }
    }
    put({tag_of(hash), place});
  }

 private:
  static constexpr Vertex kFree = ~Vertex{0};

  struct Slot {
    std::uint32_t tag = 0;
    Vertex place = kFree;
  };

  /// Mixed, since ids are their own hashes and may share their low or their high bits.
  static std::uint32_t tag_of(std::uint64_t hash) {
    constexpr std::uint64_t kGoldenRatio = 0x9e3779b97f4a7c15;
    hash *= kGoldenRatio;
    return (hash ^ hash >> 32) * kGoldenRatio >> 32;
  }
  [[nodiscard]] std::size_t mask() const { return slots_.size() - 1; }

  void put(const Slot& slot) {
    std::size_t i = slot.tag & mask();
    while (slots_[i].place != kFree) i = (i + 1) & mask();
    slots_[i] = slot;
  }

  std::vector<Slot> slots_ = std::vector<Slot>(16);
  std::size_t count_ = 0;
};

}  // namespace mewc::io
