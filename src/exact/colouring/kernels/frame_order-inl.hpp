// The order of a new frame: first the vertices that are likeliest to be in a large clique.
//
// Those have few non_neighbours, above all among the other likely vertices. So count each
// candidate's non_neighbours, give it 0 to 7 votes by that count, and sort by the votes of its
// non_neighbours. That saves nearly as many nodes as the smallest-last order, at a tenth of its
// cost.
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

#include "exact/colouring/kernels/row_width-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace mewc::HWY_NAMESPACE {

inline constexpr std::size_t kMostRanked = 256;

/// Finds for each of some distinct keys how many are smaller.
struct RankKeys {
  template <class Width>
  static HWY_NOINLINE void run(Width width, const Slot* keys, std::size_t count, Slot* places) {
    const Tag<Slot> tag;
    Vector<Slot> smaller[std::min(Width::kMostVectors, kMostRanked / Width::kStep)];
    for (std::size_t i = 0; i < width.vectors(); ++i) smaller[i] = hn::Zero(tag);
    for (std::size_t j = 0; j < count; ++j) {
      const auto key = hn::Set(tag, keys[j]);
      for (std::size_t i = 0; i < width.vectors(); ++i) {
        smaller[i] = plus_one_if(hn::Lt(key, hn::Load(tag, keys + i * Width::kStep)), smaller[i]);
      }
    }
    for (std::size_t i = 0; i < width.vectors(); ++i) {
      hn::Store(smaller[i], tag, places + i * Width::kStep);
    }
  }
};

/// Sorts `members` into `order` by rising key; ties keep their order. It overwrites the keys.
inline void sort_by_key(const Slot* members, Slot* keys, std::size_t count, Slot* order) {
  constexpr std::size_t kStep = kLanes<Slot>;
  if (kStep == 1 || count > kMostRanked) {
    std::uint32_t sorted[kMostFrameVertices];
    for (std::uint32_t i = 0; i < count; ++i) sorted[i] = keys[i] << 16 | members[i];
    std::sort(sorted, sorted + count);
    for (std::size_t i = 0; i < count; ++i) order[i] = static_cast<Slot>(sorted[i] & 0xFFFF);
    return;
  }
  // Keys become distinct by giving their low bits to the position. A member's place is then the
  // number of smaller keys.
  const Tag<Slot> tag;
  auto lows = hn::Set(tag, keys[0]);
  auto highs = lows;
  hn::StoreU(lows, tag, keys + count);
  for (std::size_t i = 0; i < count; i += kStep) {
    lows = hn::Min(lows, hn::Load(tag, keys + i));
    highs = hn::Max(highs, hn::Load(tag, keys + i));
  }
  const Slot least = hn::GetLane(hn::MinOfLanes(tag, lows));
  const Slot most = hn::GetLane(hn::MaxOfLanes(tag, highs));
  const int dropped = std::bit_width(static_cast<unsigned>(most - least) >> 8);
  for (std::size_t i = 0; i < count; i += kStep) {
    const auto key =
        hn::ShiftRightSame(hn::Sub(hn::Load(tag, keys + i), hn::Set(tag, least)), dropped);
    const auto position = hn::Iota(tag, static_cast<Slot>(i + LaneRange<Slot>::kLowest));
    hn::Store(hn::Xor(hn::ShiftLeft<8>(key), position), tag, keys + i);
  }
  HWY_ALIGN Slot places[kMostRanked];
  with_width<Slot, RankKeys>((count + kStep - 1) / kStep * kStep, keys, count, places);
#pragma GCC unroll 4
  for (std::size_t i = 0; i < count; ++i) order[places[i]] = members[i];
}

inline constexpr std::size_t kVoteBits = 3;

/// Sets bit v of votes[b] to bit b of candidate v's votes. The mean count gets 4 votes, and each
/// `step` below it one more.
template <class Width>
HWY_INLINE void hand_out_votes(Width width, const Word* candidates, const Slot* counts, float mean,
                               float step, Word (&votes)[kVoteBits][Width::kMostWords]) {
  constexpr std::size_t kStep = kLanes<Slot>;
  for (std::size_t w = 0; w < width.words(); ++w) {
    Vector<Slot> row[kWordBits / kStep];
    for (std::size_t i = 0; i < kWordBits / kStep; ++i) {
      row[i] = hn::Load(Tag<Slot>(), counts + w * kWordBits + i * kStep);
    }
    Word at_least[1 << kVoteBits];
    for (int own = 1; own < 1 << kVoteBits; ++own) {
      const float most = std::floor(mean + static_cast<float>(4 - own) * step);
      const auto limit = hn::Set(Tag<Slot>(), static_cast<Slot>(most));
      at_least[own] = candidates[w] & ~lanes_above<Slot>(row, kWordBits / kStep, limit);
    }
    votes[2][w] = at_least[4];
    votes[1][w] = votes[2][w] ^ at_least[2] ^ at_least[6];
    votes[0][w] = votes[1][w] ^ at_least[1] ^ at_least[3] ^ at_least[5] ^ at_least[7];
  }
}

/// Fills `order` with the node's candidates.
template <class Width>
HWY_INLINE void order_candidates(Width width, const Node<typename Width::Lane>& node, Slot* order) {
  HWY_ALIGN Slot members[Width::kMostLanes];
  HWY_ALIGN Slot keys[Width::kMostLanes + kLanes<Slot>];
  HWY_ALIGN Slot counts[Width::kMostWords * kWordBits];
  std::fill_n(counts, width.words() * kWordBits, 0);
  const Word* const non_neighbours = node.frame.non_neighbour_rows;
  std::size_t count = 0;
  std::int64_t sum = 0;
  std::int64_t sum_of_squares = 0;
  for (std::size_t w = 0; w < width.words(); ++w) {
    for (Word bits = node.candidates[w]; bits != 0; bits &= bits - 1) {
      const std::size_t v = w * kWordBits + std::countr_zero(bits);
      const int key = width.count_common(non_neighbours + v * width.words(), node.candidates);
      sum += key;
      sum_of_squares += key * key;
      members[count] = static_cast<Slot>(v);
      keys[count++] = counts[v] = static_cast<Slot>(key);
    }
  }

  if (node.keeps_order || count == 0) {
    std::copy_n(members, count, order);
    return;
  }
  const auto spread = static_cast<std::int64_t>(count) * sum_of_squares - sum * sum;

  if (spread > 0 && 100 * sum < (100 - node.tuning->vote_density_percent) *
                                    static_cast<std::int64_t>(count * count)) {
    const float per_member = 1 / static_cast<float>(count);
    Word votes[kVoteBits][Width::kMostWords];
    hand_out_votes(
        width, node.candidates, counts, static_cast<float>(sum) * per_member,
        std::sqrt(static_cast<float>(spread)) * per_member / node.tuning->votes_per_deviation,
        votes);
    for (std::size_t i = 0; i < count; ++i) {
      int key = keys[i];
      for (std::size_t b = 0; b < kVoteBits; ++b) {
        key += width.count_common(non_neighbours + members[i] * width.words(), votes[b]) << b;
      }
      keys[i] = static_cast<Slot>(key);
    }
  }
  sort_by_key(members, keys, count, order);
}

}  // namespace mewc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
