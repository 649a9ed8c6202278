// The bound where no edge adds weight: the weight-splitting colouring of Tavares and others.
//
// Cover the candidates with independent sets, each with a price, so that the prices of a vertex's
// sets add up to its gain. A clique meets each set at most once, so the covered vertices hold no
// clique heavier than the sum of the prices. What the gap cannot pay for becomes the branches.
#if defined(MEWC_EXACT_VERTEX_WEIGHT_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef MEWC_EXACT_VERTEX_WEIGHT_INL
#undef MEWC_EXACT_VERTEX_WEIGHT_INL
#else
#define MEWC_EXACT_VERTEX_WEIGHT_INL
#endif

#include <algorithm>

#include "exact/colouring/kernels/row_width-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace mewc::HWY_NAMESPACE {

/// Fills in Node::branches. The gap must not be negative.
template <class Width>
HWY_NOINLINE void vertex_weight_bound(Width width, const Node<std::int16_t>& node,
                                      std::int64_t gap) {
  using Lane = std::int16_t;
  MEWC_ASSERT(gap >= 0);
  const Tag<Lane> tag;
  const Word* const non_neighbours = node.frame.non_neighbour_rows;
  Vector<Lane> unpaid[Width::kMostVectors];
  Word open[Width::kMostWords];
  for (std::size_t i = 0; i < width.vectors(); ++i) {
    unpaid[i] = hn::Load(tag, node.gains + i * Width::kStep);
  }
  for (std::size_t w = 0; w < width.words(); ++w) {
    open[w] = node.candidates[w] & width.above(unpaid, w, hn::Zero(tag));
  }
  while (gap > 0 && width.any(open)) {
    HWY_ALIGN Lane amounts[Width::kMostLanes];
    for (std::size_t i = 0; i < width.vectors(); ++i) {
      hn::Store(unpaid[i], tag, amounts + i * Width::kStep);
    }
    Word members[Width::kMostWords];
    for (std::size_t w = 0; w < width.words(); ++w) members[w] = 0;
    std::int64_t price = gap;
    take_independent(width, non_neighbours, open,
                     [&](std::size_t v, std::size_t w, Word bit) HWY_ATTR {
                       members[w] |= bit;
                       price = std::min<std::int64_t>(price, amounts[v]);
                     });
    MEWC_ASSERT(price > 0 && price <= gap);
    gap -= price;
    const auto prices = hn::Set(tag, static_cast<Lane>(price));
    for (std::size_t i = 0; i < width.vectors(); ++i) {
      const Word bits = members[i * Width::kStep / kWordBits] >> (i * Width::kStep % kWordBits);
      unpaid[i] = hn::Sub(unpaid[i], hn::IfThenElseZero(mask_of<Lane>(bits), prices));
    }
    for (std::size_t w = 0; w < width.words(); ++w)
      open[w] &= width.above(unpaid, w, hn::Zero(tag));
  }
  for (std::size_t w = 0; w < width.words(); ++w) node.branches[w] = open[w];
}

}  // namespace mewc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
