#include "exact/colouring/kernels/kernels.hpp"

#include "simd/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "exact/colouring/kernels/kernels.cpp"
#include <hwy/foreach_target.h>

#include "exact/colouring/kernels/children-inl.hpp"
#include "exact/colouring/kernels/reframe-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace mewc::HWY_NAMESPACE {

template <class Lane>
void choose_branches(Node<Lane>& node, std::int64_t threshold) {
  with_width<Lane, ChooseBranches>(node.frame.stride, node, threshold);
}

template <class Lane>
bool next_child(Node<Lane>& parent, Node<Lane>& child, Slice& slice) {
  return with_width<Lane, NextChild>(parent.frame.stride, parent, child, slice);
}

template <class Lane>
void reframe(Node<Lane>& node, std::byte* memory, const Slot* order) {
  with_width<Lane, Reframe>(node.frame.stride, node, memory, order);
}

template <class Lane>
void find_non_neighbours(const Frame<Lane>& frame) {
  with_width<Lane, FindEdges>(frame.stride, frame);
}

template <class Lane>
std::int64_t bound(const Node<Lane>& node) {
  using Width = RowWidth<Lane, kAnyWidth>;
  Colouring<Width> colouring(Width{node.frame.stride}, node);
  std::int64_t largest = 0;
  for (std::int32_t classes = 1; !colouring.is_finished(); ++classes) {
    if (classes > node.most_classes) return kPlusInfinity;
    largest = std::max(largest, colouring.largest_upper());
    colouring.add_class();
  }
  return node.weight + largest;
}

template <class Lane>
Kernels<Lane> kernels() {
  return {.vector_lanes = kLanes<Lane>,
          .is_branchless = kHasBranchlessColouring<RowWidth<Lane, 1>> && sizeof(Lane) == 2,
          .choose_branches = &choose_branches<Lane>,
          .next_child = &next_child<Lane>,
          .reframe = &reframe<Lane>,
          .find_non_neighbours = &find_non_neighbours<Lane>,
          .bound = &bound<Lane>};
}

}  // namespace mewc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mewc {

template <class Lane>
Kernels<Lane> kernels_for(Simd simd) {
  return MEWC_SIMD_CHOOSE(simd, kernels<Lane>)();
}

template Kernels<std::int16_t> kernels_for(Simd);
template Kernels<std::int32_t> kernels_for(Simd);
template Kernels<std::int64_t> kernels_for(Simd);

}  // namespace mewc
#endif
