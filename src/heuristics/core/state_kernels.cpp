#include "heuristics/core/state_kernels.hpp"

#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <type_traits>

#include "simd/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "heuristics/core/state_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace mewc::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

constexpr std::size_t kStep = SearchGraph::kRowStep;
using StepBits = std::uint16_t;
static_assert(8 * sizeof(StepBits) == kStep && std::endian::native == std::endian::little);

HWY_INLINE void store_bits(std::uint64_t* words, std::size_t first, StepBits bits) {
  std::memcpy(reinterpret_cast<char*>(words) + first / 8, &bits, sizeof bits);
}

template <class Tag>
HWY_INLINE StepBits bits_of(Tag d, hn::Mask<Tag> mask) {
  // Reading more bytes than were just stored would stall, and take most of a move's time.
  std::array<std::uint8_t, 8> bytes;
  if (hn::StoreMaskBits(d, mask, bytes.data()) == 1) return bytes[0];
  return static_cast<StepBits>(bytes[0] | bytes[1] << 8);
}

// Near a local optimum few bits are set, and a loop for each word would mostly be mispredicted
// branches. One loop over all the bits has only one.
std::size_t list_bits(const std::uint64_t* words, std::size_t word_count, Vertex* list) {
  std::array<std::uint16_t, SearchGraph::kMostDenseVertices / 64 + 3> used;
  std::size_t used_count = 0;
  std::size_t total = 0;
  for (std::size_t w = 0; w < word_count; ++w) {
    used[used_count] = static_cast<std::uint16_t>(w);
    used_count += words[w] != 0 ? 1 : 0;
    total += hwy::PopCount(words[w]);
  }
  if (total > 4 * used_count) {
    for (std::size_t w = 0; w < word_count; ++w) {
      for (std::uint64_t bits = words[w]; bits != 0; bits &= bits - 1) {
        *list++ = static_cast<Vertex>(64 * w + hwy::Num0BitsBelowLS1Bit_Nonzero64(bits));
      }
    }
    return total;
  }
  std::uint64_t bits = 0;
  for (std::size_t i = 0, next = 0; i < total; ++i) {
    const std::uint64_t is_spent = bits == 0 ? 1 : 0;
    next += is_spent;
    const std::size_t w = used[next - 1];
    bits |= words[w] & -is_spent;
    list[i] = static_cast<Vertex>(64 * w + hwy::Num0BitsBelowLS1Bit_Nonzero64(bits));
    bits &= bits - 1;
  }
  return total;
}

template <class Entry>
struct Rows {
  using Lane = std::conditional_t<sizeof(Entry) == 2, std::uint32_t, std::uint64_t>;
  using Tag = hn::ScalableTag<Lane>;
  using Vector = hn::Vec<Tag>;
  static constexpr int kHalf = 4 * sizeof(Lane);

  static HWY_INLINE Vector widen(const Entry* entries) {
    const hn::RebindToSigned<Tag> wide;
    const auto loaded = hn::Load(hn::Rebind<Entry, Tag>(), entries);
    if constexpr (sizeof(Entry) == sizeof(Lane)) {
      return hn::BitCast(Tag(), loaded);
    } else {
      return hn::BitCast(Tag(), hn::PromoteTo(wide, loaded));
    }
  }

  template <bool kLeaves, bool kEnters>
  static HWY_INLINE void update(const StateLanes lanes, std::size_t size, Vertex out, Vertex in) {
    const Tag d;
    const Entry* out_row = static_cast<const Entry*>(lanes.rows) + out * lanes.stride;
    const Entry* in_row = static_cast<const Entry*>(lanes.rows) + in * lanes.stride;
    Lane* HWY_RESTRICT links = static_cast<Lane*>(lanes.links);
    Lane* HWY_RESTRICT sums = static_cast<Lane*>(lanes.sums);
    const Vector no_edge = hn::Set(d, static_cast<Lane>(kNoEdge<Entry>));
    const Vector out_link = hn::Set(d, (Lane{out} << kHalf) + 1);
    const Vector in_link = hn::Set(d, (Lane{in} << kHalf) + 1);
    const Vector low_half = hn::Set(d, (Lane{1} << kHalf) - 1);
    const Vector all = hn::Set(d, static_cast<Lane>(size));
    const Vector all_but_one = hn::Set(d, static_cast<Lane>(size - 1));
    for (std::size_t first = 0; first < lanes.stride; first += kStep) {
      StepBits addable = 0;
      StepBits swappable = 0;
      for (std::size_t lane = 0; lane < kStep; lane += hn::Lanes(d)) {
        const std::size_t i = first + lane;
        Vector link = hn::Load(d, links + i);
        Vector sum = hn::Load(d, sums + i);
        if constexpr (kLeaves) {
          const Vector weight = widen(out_row + i);
          const auto joined = hn::Ne(weight, no_edge);
          link = hn::IfThenElse(joined, hn::Sub(link, out_link), link);
          sum = hn::IfThenElse(joined, hn::Sub(sum, weight), sum);
        }
        if constexpr (kEnters) {
          const Vector weight = widen(in_row + i);
          const auto joined = hn::Ne(weight, no_edge);
          link = hn::IfThenElse(joined, hn::Add(link, in_link), link);
          sum = hn::IfThenElse(joined, hn::Add(sum, weight), sum);
        }
        hn::Store(link, d, links + i);
        hn::Store(sum, d, sums + i);
        const Vector count = hn::And(link, low_half);
        addable |= bits_of(d, hn::Eq(count, all)) << lane;
        swappable |= bits_of(d, hn::Eq(count, all_but_one)) << lane;
      }
      store_bits(lanes.addable, first, addable);
      store_bits(lanes.swappable, first, swappable);
    }
  }

  static void add(const StateLanes& lanes, std::size_t size, Vertex v) {
    update<false, true>(lanes, size, v, v);
  }
  static void remove(const StateLanes& lanes, std::size_t size, Vertex v) {
    update<true, false>(lanes, size, v, v);
  }
  static void swap(const StateLanes& lanes, std::size_t size, Vertex out, Vertex in) {
    update<true, true>(lanes, size, out, in);
  }

  static void mark_non_edges(const void* rows, std::size_t stride, Vertex v, std::uint64_t* words) {
    const Tag d;
    const Entry* row = static_cast<const Entry*>(rows) + v * stride;
    const Vector no_edge = hn::Set(d, static_cast<Lane>(kNoEdge<Entry>));
    for (std::size_t first = 0; first < stride; first += kStep) {
      StepBits apart = 0;
      for (std::size_t lane = 0; lane < kStep; lane += hn::Lanes(d)) {
        apart |= bits_of(d, hn::Eq(widen(row + first + lane), no_edge)) << lane;
      }
      store_bits(words, first, apart);
    }
  }

  static StateKernels kernels() { return {add, remove, swap, list_bits, mark_non_edges}; }
};

StateKernels state_kernels_for(Layout layout) {
  if (layout == Layout::kRows16) return Rows<std::int16_t>::kernels();
  if (layout == Layout::kRows32) return Rows<std::int32_t>::kernels();
  return Rows<std::int64_t>::kernels();
}

}  // namespace
}  // namespace mewc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mewc {

StateKernels state_kernels(Simd simd, Layout layout) {
  return MEWC_SIMD_CHOOSE(simd, state_kernels_for)(layout);
}

}  // namespace mewc
#endif
