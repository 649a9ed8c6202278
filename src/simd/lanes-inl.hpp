// Vector operations that Highway 1.0 lacks or spells slowly. Compiled once for each path.
#if defined(MEWC_SIMD_LANES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef MEWC_SIMD_LANES_INL
#undef MEWC_SIMD_LANES_INL
#else
#define MEWC_SIMD_LANES_INL
#endif

#include <hwy/highway.h>

#include <cstddef>
#include <cstdint>

HWY_BEFORE_NAMESPACE();
namespace mewc::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

template <class Lane>
using Tag = hn::ScalableTag<Lane>;
template <class Lane>
using Vector = hn::Vec<Tag<Lane>>;
template <class Lane>
inline constexpr std::size_t kLanes = hn::MaxLanes(Tag<Lane>());

/// One bit for each lane of a mask, and the way back from the low bits of a word.
template <class Lane>
HWY_INLINE std::uint64_t mask_bits(hn::Mask<Tag<Lane>> mask) {
#if HWY_TARGET == HWY_AVX3
  return mask.raw;
#else
  std::uint64_t bits = 0;
  hn::StoreMaskBits(Tag<Lane>(), mask, reinterpret_cast<std::uint8_t*>(&bits));
  return bits;
#endif
}
template <class Lane>
HWY_INLINE hn::Mask<Tag<Lane>> mask_of(std::uint64_t bits) {
  return hn::LoadMaskBits(Tag<Lane>(), reinterpret_cast<const std::uint8_t*>(&bits));
}

HWY_INLINE Vector<std::int16_t> plus_one_if(hn::Mask<Tag<std::int16_t>> mask,
                                            Vector<std::int16_t> counts) {
  const Tag<std::int16_t> tag;
#if HWY_TARGET == HWY_AVX3
  return {_mm512_mask_add_epi16(counts.raw, mask.raw, counts.raw, hn::Set(tag, 1).raw)};
#else
  return hn::Sub(counts, hn::VecFromMask(tag, mask));
#endif
}

/// One bit for each lane that is above `limit`, over `count` vectors of at most 64 lanes in all.
template <class Lane>
HWY_INLINE std::uint64_t lanes_above(const Vector<Lane>* vectors, std::size_t count,
                                     Vector<Lane> limit) {
  std::uint64_t bits = 0;
#if HWY_TARGET == HWY_AVX2
  // Highway uses PEXT for 16-bit masks, which is microcoded on EPYC before Zen 3.
  if constexpr (sizeof(Lane) == 2) {
    for (std::size_t i = 0; i < count; i += 2) {
      const __m256i low = _mm256_cmpgt_epi16(vectors[i].raw, limit.raw);
      const __m256i high = i + 1 < count ? _mm256_cmpgt_epi16(vectors[i + 1].raw, limit.raw)
                                         : _mm256_setzero_si256();
      const __m256i bytes = _mm256_permute4x64_epi64(_mm256_packs_epi16(low, high), 0xD8);
      bits |= std::uint64_t{static_cast<std::uint32_t>(_mm256_movemask_epi8(bytes))} << (16 * i);
    }
    return bits;
  }
#elif HWY_TARGET == HWY_AVX3
  if constexpr (sizeof(Lane) == 2) {
    const __mmask32 low = hn::Gt(vectors[0], limit).raw;
    return count == 1 ? low : _mm512_kunpackd(hn::Gt(vectors[1], limit).raw, low);
  }
#endif
  for (std::size_t i = 0; i < count; ++i) {
    bits |= mask_bits<Lane>(hn::Gt(vectors[i], limit)) << (i * kLanes<Lane>);
  }
  return bits;
}

#if HWY_TARGET != HWY_SCALAR

using Row16 = hn::Vec<hn::FixedTag<std::int16_t, 16>>;

/// Reads eight adjacent columns from each of sixteen rows, and returns the columns.
HWY_INLINE void transpose_16x8(const std::int16_t* const* rows, std::size_t first_column,
                               Row16* columns) {
  const hn::FixedTag<std::int16_t, 16> d16;
  const hn::FixedTag<std::int32_t, 8> d32;
  const hn::FixedTag<std::int64_t, 4> d64;
  const hn::FixedTag<std::int16_t, 8> half;
  Row16 a[8];
  Row16 b[8];
  for (std::size_t i = 0; i < 8; ++i) {
    a[i] = hn::Combine(d16, hn::LoadU(half, rows[i + 8] + first_column),
                       hn::LoadU(half, rows[i] + first_column));
  }
  for (std::size_t i = 0; i < 8; i += 2) {
    b[i] = hn::InterleaveLower(d16, a[i], a[i + 1]);
    b[i + 1] = hn::InterleaveUpper(d16, a[i], a[i + 1]);
  }
  for (std::size_t i = 0; i < 4; ++i) {
    const std::size_t from = i / 2 * 4 + i % 2;
    const auto x = hn::BitCast(d32, b[from]);
    const auto y = hn::BitCast(d32, b[from + 2]);
    a[2 * i] = hn::BitCast(d16, hn::InterleaveLower(d32, x, y));
    a[2 * i + 1] = hn::BitCast(d16, hn::InterleaveUpper(d32, x, y));
  }
  for (std::size_t i = 0; i < 4; ++i) {
    const auto x = hn::BitCast(d64, a[i]);
    const auto y = hn::BitCast(d64, a[i + 4]);
    columns[2 * i] = hn::BitCast(d16, hn::InterleaveLower(d64, x, y));
    columns[2 * i + 1] = hn::BitCast(d16, hn::InterleaveUpper(d64, x, y));
  }
}

#endif

}  // namespace mewc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
