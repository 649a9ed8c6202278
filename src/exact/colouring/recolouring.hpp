#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "exact/core/frame.hpp"

namespace mewc {

/// Splits a frame's candidates into few small independent sets: greedily, and then by moving the
/// vertices of the last sets into earlier ones. A vertex may push out one other, which moves on in
/// turn: Tomita's Re-NUMBER, with chains of any length. With sets of two, that grows a matching.
class Recolouring {
 public:
  static constexpr std::size_t kMostMembers = 6;

  struct Class {
    std::size_t size = 0;
    std::array<std::uint16_t, kMostMembers> members{};
  };

  /// Gives up after `most_stuck` sets that it could not empty. The result lasts until the next
  /// call.
  std::span<const Class> cover(const Word* non_neighbour_rows, std::size_t words,
                               const Word* candidates, std::size_t most_stuck);

 private:
  [[nodiscard]] bool is_colouring_of(const Word* candidates) const;
  void colour(const Word* candidates);
  bool move_earlier(std::size_t v);
  void shift_along_chain(std::size_t last, std::size_t number, std::size_t first);
  void add(std::size_t v, std::size_t number);

  [[nodiscard]] const Word* non_neighbours_of(std::size_t v) const {
    return non_neighbours_ + v * words_;
  }

  const Word* non_neighbours_ = nullptr;
  std::size_t words_ = 0;
  std::vector<Class> classes_;
  /// kNowhere for a vertex that is in no class.
  std::vector<std::uint16_t> class_of_;
  /// The members of the classes before the one that is being emptied.
  std::vector<Word> earlier_;
  /// Less the classes that a chain has entered since the last move. No way leads on from those.
  std::vector<Word> reachable_;
  std::vector<std::uint16_t> pushed_out_by_;
  std::vector<std::uint16_t> displaced_;
};

}  // namespace mewc
