#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "exact/colouring/recolouring.hpp"
#include "exact/core/frame.hpp"
#include "exact/core/scratch_memory.hpp"
#include "mewc/options.hpp"

namespace mewc {

/// A stronger and much slower way to choose branches, for nodes with many small classes.
class MessagePassing {
 public:
  explicit MessagePassing(Simd simd) : simd_(simd) {}

  /// Replaces the node's branches if it finds fewer. Returns the effort, as in Slice. The lanes
  /// must pass LaneScale::suits_messages().
  template <class Lane>
  std::int64_t choose_branches(Node<Lane>& node, std::int64_t threshold);

 private:
  Simd simd_;
  Recolouring cover_;
  ScratchMemory memory_;
  std::vector<Word> branches_;
};

}  // namespace mewc
