// The order of a new frame: first the vertices that are likeliest to be in a large clique.
//
// Those have few strangers, above all among the other likely vertices. So count each candidate's
// strangers, give it 0 to 7 votes by that count, and sort by the votes of its strangers. That
// saves nearly as many nodes as the smallest-last order, at a tenth of its cost.
#if defined(MEWC_EXACT_FRAME_ORDER_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef MEWC_EXACT_FRAME_ORDER_INL
#undef MEWC_EXACT_FRAME_ORDER_INL
#else
#define MEWC_EXACT_FRAME_ORDER_INL
#endif

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

#include "exact/row_width-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace mewc::HWY_NAMESPACE {

/// Sorts `members` into `order` by rising key; ties keep their order. It overwrites the keys.
inline void sort_by_key(const Slot* members, Slot* keys, std::size_t count, Slot* order) {
  constexpr std::size_t kStep = kLanes<Slot>;
  constexpr std::size_t kMostRanked = 256;
  if (kStep == 1 || count > kMostRanked) {
    std::uint32_t sorted[kMostFrameVertices];
    for (std::uint32_t i = 0; i < count; ++i) sorted[i] = keys[i] << 16 | members[i];
    std::sort(sorted, sorted + count);
    for (std::size_t i = 0; i < count; ++i) order[i] = static_cast<Slot>(sorted[i] & 0xFFFF);
    return;
  }
  // Keys become distinct by giving their low bits to the position. A member's place is then the
  // number of smaller keys.
  Slot least = keys[0];
  Slot most = keys[0];
  for (std::size_t i = 0; i < count; ++i) {
    least = std::min(least, keys[i]);
    most = std::max(most, keys[i]);
  }
  const int dropped = std::bit_width(static_cast<unsigned>(most - least) >> 8);
  const Tag<Slot> tag;
  for (std::size_t i = 0; i < count; i += kStep) {
    const auto key =
        hn::ShiftRightSame(hn::Sub(hn::Load(tag, keys + i), hn::Set(tag, least)), dropped);
    const auto position = hn::Iota(tag, static_cast<Slot>(i + LaneRange<Slot>::kLowest));
    hn::Store(hn::Xor(hn::ShiftLeft<8>(key), position), tag, keys + i);
  }
  HWY_ALIGN Slot places[kMostRanked];
  for (std::size_t i = 0; i < count; i += kStep) {
    const auto own = hn::Load(tag, keys + i);
    const auto is_after = [&](std::size_t j) HWY_ATTR {
      return hn::ShiftRight<15>(hn::SaturatedSub(hn::Set(tag, keys[j]), own));
    };
    auto place = count % 2 == 1 ? hn::Neg(is_after(count - 1)) : hn::Zero(tag);
    for (std::size_t j = 1; j < count; j += 2) {
      place = hn::Sub(place, hn::Add(is_after(j - 1), is_after(j)));
    }
    hn::Store(place, tag, places + i);
  }
  for (std::size_t i = 0; i < count; ++i) order[places[i]] = members[i];
}

template <class Width>
HWY_INLINE int count_common(Width width, const Word* a, const Word* b) {
  std::size_t count = 0;
  for (std::size_t w = 0; w < width.words(); ++w) count += hwy::PopCount(a[w] & b[w]);
  return static_cast<int>(count);
}

/// Fills `order` with the node's candidates.
template <class Width>
HWY_INLINE void order_candidates(Width width, const Node<typename Width::Lane>& node, Slot* order) {
  constexpr std::size_t kVoteBits = 3;
  HWY_ALIGN Slot members[Width::kMostLanes];
  HWY_ALIGN Slot keys[Width::kMostLanes + kLanes<Slot>];
  const Word* const strangers = node.frame.stranger_rows;
  std::size_t count = 0;
  std::int64_t sum = 0;
  std::int64_t sum_of_squares = 0;
  for (std::size_t w = 0; w < width.words(); ++w) {
    for (Word bits = node.candidates[w]; bits != 0; bits &= bits - 1) {
      const std::size_t v = w * kWordBits + std::countr_zero(bits);
      const int key = count_common(width, strangers + v * width.words(), node.candidates);
      sum += key;
      sum_of_squares += key * key;
      members[count] = static_cast<Slot>(v);
      keys[count++] = static_cast<Slot>(key);
    }
  }

  if (node.keeps_order || count == 0) {
    std::copy_n(members, count, order);
    return;
  }
  const auto spread = static_cast<std::int64_t>(count) * sum_of_squares - sum * sum;
  // In a sparse graph the votes cost more than they save.
  if (spread > 0 && 5 * sum < 2 * static_cast<std::int64_t>(count * count)) {
    // The mean gets 4 votes, and each standard deviation below it kVotesPerDeviation more.
    constexpr float kVotesPerDeviation = 1.6F;
    const float step = kVotesPerDeviation / std::sqrt(static_cast<float>(spread));
    const auto slope = static_cast<int>(256 * step * static_cast<float>(count));
    const auto start = static_cast<int>(256 * (4 + step * static_cast<float>(sum)));
    Word votes[kVoteBits][Width::kMostWords];
    for (std::size_t w = 0, i = 0; w < width.words(); ++w) {
      Word planes[kVoteBits] = {};
      for (Word bits = node.candidates[w]; bits != 0; bits &= bits - 1) {
        const auto own = static_cast<Word>(std::clamp((start - slope * keys[i++]) >> 8, 0, 7));
        for (std::size_t b = 0; b < kVoteBits; ++b)
          planes[b] += (bits & (0 - bits)) * (own >> b & 1);
      }
      for (std::size_t b = 0; b < kVoteBits; ++b) votes[b][w] = planes[b];
    }
    for (std::size_t i = 0; i < count; ++i) {
      int key = keys[i];
      for (std::size_t b = 0; b < kVoteBits; ++b) {
        key += count_common(width, strangers + members[i] * width.words(), votes[b]) << b;
      }
      keys[i] = static_cast<Slot>(key);
    }
  }
  sort_by_key(members, keys, count, order);
}

}  // namespace mewc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
