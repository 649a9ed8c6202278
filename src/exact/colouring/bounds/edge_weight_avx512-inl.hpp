// The bound of edge_weight-inl.hpp without a jump that depends on the data, for AVX-512.
//
// Each step colours one vertex, and closes the class under a mask that is empty unless the class
// is full. No vertex is refused a class: those whose `upper` ends above the gap become the
// branches afterwards, and taking them out of their classes can only lower the others' bounds.
// A step waits for the last one's table look-up, so two siblings are coloured side by side.
//
// `upper` is kept so that it saturates exactly when it passes the gap. A gap that is too wide for
// that is divided by a power of two, with every term rounded up. A vertex whose charge may have
// saturated becomes a branch too.
#if defined(MEWC_EXACT_EDGE_WEIGHT_AVX512_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef MEWC_EXACT_EDGE_WEIGHT_AVX512_INL
#undef MEWC_EXACT_EDGE_WEIGHT_AVX512_INL
#else
#define MEWC_EXACT_EDGE_WEIGHT_AVX512_INL
#endif

#include <algorithm>
#include <bit>

#include "exact/colouring/kernels/branchless_colouring-inl.hpp"

#if HWY_TARGET == HWY_AVX3
HWY_BEFORE_NAMESPACE();
namespace mewc::HWY_NAMESPACE {

inline constexpr std::int64_t kWidestLaneGap = 65534;

/// Unless `kLarge`, the gap fits in a lane and no charge can overflow. Intel cores run wrapping
/// sums twice as fast as saturating ones, and multiplications twice as fast as shifts.
template <class Width, bool kLarge>
class Avx512Colouring {
  using Lane = std::int16_t;
  static constexpr std::size_t kVectors = Width::kMostVectors;
  static constexpr std::size_t kWords = Width::kMostWords;

 public:
  /// Steps that are left over read one lane past the last word's.
  struct alignas(64) Charges {
    Lane lanes[kWords * kWordBits + 1];
  };

  /// If the sums are large, `upper` is divided by 2 to the power of `shift`, at least 1.
  HWY_INLINE Avx512Colouring(const RegisterNode<Width>& node, int shift)
      : classes_(node.candidates), reciprocal_(all(65536 >> shift)) {
    const __m512i start = all(LaneRange<Lane>::kHighest - 1 - (node.gap >> shift));
#pragma GCC unroll 6
    for (std::size_t i = 0; i < kVectors; ++i) {
      __m512i gain = charge_[i] = node.gains[i].raw;
      if constexpr (kLarge) {
        charge_[i] = _mm512_adds_epi16(gain, all((1 << shift) - 1));
        gain = _mm512_srav_epi16(charge_[i], all(shift));
      }
      upper_[i] = _mm512_adds_epi16(gain, start);
      best_edge_[i] = best_total_[i] = _mm512_setzero_si512();
    }
  }

  [[nodiscard]] HWY_INLINE Word uncoloured(std::size_t word) const { return classes_.open[word]; }

  /// Colours the next vertex, and changes nothing if there is none. The words before `kFirst` must
  /// be all coloured.
  template <std::size_t kFirst>
  HWY_INLINE void step(const Lane* weights, const Word* non_neighbours, Charges& charges) {
    const std::size_t u = classes_.template lowest<kFirst>();
    classes_.template add<kFirst>(u, non_neighbours);
    const Word goes_on = classes_.template close_if_full<kFirst>();
#pragma GCC unroll 6
    for (std::size_t i = 2 * kFirst; i < kVectors; ++i) {
      _mm512_store_si512(charges.lanes + Width::kStep * i, charge_[i]);
    }
    const __m512i charge = all(charges.lanes[u]);
    const auto* row = reinterpret_cast<const __m512i*>(row_of<Width>(weights, u));
    __mmask64 closing = 0;
#pragma GCC unroll 6
    for (std::size_t i = 2 * kFirst; i < kVectors; ++i) {
      closing =
          i % 2 == 0 ? _andn_u64(goes_on, classes_.open[i / 2]) : _kshiftri_mask64(closing, 32);
      best_edge_[i] = _mm512_max_epi16(best_edge_[i], row[i]);
      best_total_[i] = _mm512_max_epi16(best_total_[i], _mm512_adds_epi16(row[i], charge));
      close(i, closing);
    }
  }

  /// After a step for each candidate but the last.
  HWY_INLINE void find_branches(RegisterNode<Width>& node, Lane highest_charge) const {
    Word passed[kWords] = {};
#pragma GCC unroll 6
    for (std::size_t i = 0; i < kVectors; ++i) {
      __mmask32 lanes = _mm512_cmpeq_epi16_mask(upper_[i], all(LaneRange<Lane>::kHighest));
      if constexpr (kLarge) {
        lanes |= _mm512_cmpgt_epi16_mask(charge_[i], all(highest_charge));
      }
      passed[i / 2] |= Word{lanes} << (i % 2 * Width::kStep);
    }
#pragma GCC unroll 3
    for (std::size_t w = 0; w < kWords; ++w) node.branches[w] = node.candidates[w] & passed[w];
  }

 private:
  static HWY_INLINE __m512i all(std::int64_t value) {
    return _mm512_set1_epi16(static_cast<Lane>(value));
  }

  /// With intrinsics, GCC copies the sums and runs out of registers.
  HWY_INLINE void close(std::size_t i, __mmask64 lanes) {
    __m512i total = best_total_[i];
    if constexpr (kLarge) {
      asm("vpaddsw %1, %0, %0%{%2%}" : "+v"(charge_[i]) : "v"(best_edge_[i]), "Yk"(lanes));
      total = _mm512_mulhi_epu16(total, reciprocal_);
    } else {
      asm("vpaddw %1, %0, %0%{%2%}" : "+v"(charge_[i]) : "v"(best_edge_[i]), "Yk"(lanes));
    }
    asm("vpaddsw %1, %0, %0%{%2%}" : "+v"(upper_[i]) : "v"(total), "Yk"(lanes));
    asm("vpsubw %0, %0, %0%{%1%}" : "+v"(best_edge_[i]) : "Yk"(lanes));
    asm("vpsubw %0, %0, %0%{%1%}" : "+v"(best_total_[i]) : "Yk"(lanes));
  }

  BranchlessColouring<kWords> classes_;
  __m512i reciprocal_;
  __m512i charge_[kVectors];
  __m512i upper_[kVectors];
  __m512i best_edge_[kVectors];
  __m512i best_total_[kVectors];
};

template <bool kLarge, bool kPair, class Width>
HWY_NOINLINE void colour_masked(const Node<std::int16_t>& parent, std::int64_t steps, int shift,
                                RegisterNode<Width>& a, RegisterNode<Width>& b) {
  using Colouring = Avx512Colouring<Width, kLarge>;
  constexpr std::size_t kLast = Width::kMostWords - 1;
  const std::int16_t* const weights = parent.frame.weights;
  const Word* const non_neighbours = parent.frame.non_neighbour_rows;
  typename Colouring::Charges charges[2];
  Colouring first(a, kLarge ? shift : 0);
  Colouring second(b, kLarge ? shift : 0);
  // The low vertices are coloured first, and then their vectors need no more work.
  if constexpr (kLast > 0) {
    for (; (first.uncoloured(0) | (kPair ? second.uncoloured(0) : 0)) != 0; --steps) {
      first.template step<0>(weights, non_neighbours, charges[0]);
      if constexpr (kPair) second.template step<0>(weights, non_neighbours, charges[1]);
    }
  }
  if constexpr (kLast > 1) {
    static_assert(!kPair);
    for (; first.uncoloured(1) != 0; --steps)
      first.template step<1>(weights, non_neighbours, charges[0]);
  }
  for (; steps > 1; --steps) {
    first.template step<kLast>(weights, non_neighbours, charges[0]);
    if constexpr (kPair) second.template step<kLast>(weights, non_neighbours, charges[1]);
  }
  first.find_branches(a, parent.highest_charge);
  if constexpr (kPair) second.find_branches(b, parent.highest_charge);
}

template <class Width>
inline constexpr bool kHasBranchlessColouring = Width::kMostWords <= 3;

/// Two of them fit in the registers, or nearly.
template <class Width>
inline constexpr bool kColoursPairs = Width::kMostVectors <= 4;

constexpr bool suits_branchless_colouring(std::int64_t gap) {
  return gap >= 0 && gap <= kWidestLaneGap << 8;
}

/// Fills in the branches of a node, or of one or two of its children.
template <bool kPair, class Width>
HWY_INLINE void colour_branchless(const Node<std::int16_t>& node, RegisterNode<Width>& a,
                                  RegisterNode<Width>& b) {
  const std::int64_t steps = std::max(Width{}.count(a.candidates), Width{}.count(b.candidates));
  const int shift =
      std::bit_width(static_cast<std::uint64_t>(std::max(a.gap, b.gap) / (kWidestLaneGap + 1)));
  if (shift > 0 || steps >= node.most_classes) {
    colour_masked<true, kPair>(node, steps, std::max(shift, 1), a, b);
  } else {
    colour_masked<false, kPair>(node, steps, 0, a, b);
  }
}

}  // namespace mewc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#endif
