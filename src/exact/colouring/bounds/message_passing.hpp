#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "exact/colouring/node.hpp"
#include "exact/colouring/recolouring.hpp"
#include "exact/core/scratch_memory.hpp"
#include "mewc/options.hpp"

namespace mewc {

struct Tuning;

/// A stronger and much slower way to choose branches, for nodes with many small classes.
class MessagePassing {
 public:
  MessagePassing(Simd simd, const Tuning& tuning) : simd_(simd), tuning_(tuning) {}

  /// Replaces the node's branches if it finds fewer. Returns the effort, as in Slice. The lanes
  /// must be those of LaneScale::for_messages().
  template <class Lane>
  std::int64_t choose_branches(Node<Lane>& node, std::int64_t threshold);

 private:
  Simd simd_;
  const Tuning& tuning_;
  Recolouring recolouring_;
  ScratchMemory memory_;
  std::vector<Word> branches_;
};

}  // namespace mewc
