#include "exact/colouring/bounds/message_passing.hpp"

#include <algorithm>
#include <span>

#include "simd/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "exact/colouring/bounds/message_passing.cpp"
#include <hwy/foreach_target.h>

#include "exact/colouring/bounds/mplp_updates-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace mewc::HWY_NAMESPACE {

template <class Lane>
std::int64_t pass_messages(const Node<Lane>& node, std::span<const Recolouring::Class> classes,
                           std::int64_t gap, const Tuning& tuning, ScratchMemory& scratch,
                           Word* branches) {
  return MplpUpdates<Lane>(node, classes, tuning, scratch).choose_branches(gap, branches);
}

}  // namespace mewc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mewc {

template <class Lane>
std::int64_t MessagePassing::choose_branches(Node<Lane>& node, std::int64_t threshold) {
  const std::int64_t gap = threshold - node.weight;
  if (gap < 0) return 0;

  const auto classes = recolouring_.cover(node.frame.non_neighbour_rows, node.frame.words,
                                          node.candidates, tuning_.message_stuck_classes);
  branches_.assign(node.frame.words, 0);
  const std::int64_t effort = MEWC_SIMD_CHOOSE(simd_, pass_messages<Lane>)(
      node, classes, gap, tuning_, memory_, branches_.data());
  const std::size_t count = count_bits(branches_.data(), branches_.size());
  if (count < node.branch_count) {
    std::ranges::copy(branches_, node.branches);
    node.branch_count = static_cast<std::uint32_t>(count);
  }
  return effort;
}

template std::int64_t MessagePassing::choose_branches(Node<std::int16_t>&, std::int64_t);
template std::int64_t MessagePassing::choose_branches(Node<std::int32_t>&, std::int64_t);

}  // namespace mewc
#endif
