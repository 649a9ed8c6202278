// The bound of colouring-inl.hpp without its look-ahead, for AVX2. It needs about a fifth more
// nodes, but has no jump at the end of a class, and that jump is mostly mispredicted.
//
// A clique whose last vertex is v weighs at most share(v) plus the largest share of each earlier
// class. A vertex joins a class only if that is within the gap. One whose share may have saturated
// becomes a branch afterwards.
//
// AVX2 has no masks to close a class with. So there are two copies of the sums in memory: each step
// reads those of the closed classes and writes them with the open class added, and closing swaps
// the two. A step waits for the last one's table look-up, so two siblings are coloured side by
// side.
#if defined(MEWC_EXACT_SHARE_COLOURING_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef MEWC_EXACT_SHARE_COLOURING_INL
#undef MEWC_EXACT_SHARE_COLOURING_INL
#else
#define MEWC_EXACT_SHARE_COLOURING_INL
#endif

#include <algorithm>
#include <bit>

#include "exact/quick_classes-inl.hpp"

#if HWY_TARGET == HWY_AVX2
HWY_BEFORE_NAMESPACE();
namespace mewc::HWY_NAMESPACE {

template <class Width>
class ShareColouring {
  using Lane = std::int16_t;
  static constexpr std::size_t kVectors = Width::kMostVectors;
  static constexpr std::size_t kWords = Width::kMostWords;
  static constexpr Tag<Lane> kTag{};
  /// Two vertices to a step save stores, which limit the speed on long rows.
  static constexpr bool kTakesTwo = kWords > 1;

 public:
  struct Sums {
    Lane shares[Width::kMostLanes];
    /// The classes' largest shares, less the gap and one: negative while they are within it.
    std::int64_t excess;
  };
  /// The addresses of the two copies differ in this bit alone.
  static constexpr std::size_t kOtherCopy = std::bit_ceil(sizeof(Sums));
  struct alignas(2 * kOtherCopy) Copies {
    Sums one;
    alignas(kOtherCopy) Sums other;
  };

  HWY_INLINE ShareColouring(QuickNode<Width>& node, Copies& copies)
      : classes_(node.candidates), closed_(&copies.one), excess_(~node.gap) {
#pragma GCC unroll 12
    for (std::size_t i = 0; i < kVectors; ++i) share_[i] = node.gains[i];
#pragma GCC unroll 3
    for (std::size_t w = 0; w < kWords; ++w) node.branches[w] = 0;
    save(*closed_);
  }

  /// Colours a vertex or two. False if none is left, or if the next one cannot join a class.
  HWY_INLINE bool step(const Lane* weights, const Word* strangers) {
    const std::size_t u = classes_.lowest();
    if (HWY_UNLIKELY(u == QuickClasses<kWords>::kNone || !join(u, strangers))) return false;
    std::size_t second = u;
    if constexpr (kTakesTwo) {
      second = next_or(u);
      if (HWY_UNLIKELY(!join(second, strangers))) second = u;
    }
    add_rows(row_of<Width>(weights, u), row_of<Width>(weights, second));
    closed_ = flip(closed_, kOtherCopy);
    save(*closed_);
    closed_ = flip(closed_, classes_.close_if_full() & kOtherCopy);
    return true;
  }

  /// Makes branches of the uncoloured vertices that cannot join a class. False if none is left.
  HWY_INLINE bool reject(QuickNode<Width>& node) {
    if (classes_.lowest() == QuickClasses<kWords>::kNone) return false;
    const std::int64_t room = std::min<std::int64_t>(~closed_->excess, LaneRange<Lane>::kHighest);
    Vector<Lane> shares[kVectors];
#pragma GCC unroll 12
    for (std::size_t i = 0; i < kVectors; ++i) {
      shares[i] = hn::Load(kTag, closed_->shares + i * Width::kStep);
    }
#pragma GCC unroll 3
    for (std::size_t w = 0; w < kWords; ++w) {
      const Word rejected =
          classes_.open[w] & Width{}.above(shares, w, hn::Set(kTag, static_cast<Lane>(room)));
      node.branches[w] |= rejected;
      classes_.open[w] ^= rejected;
      classes_.free[w] &= ~rejected;
    }
    closed_ = flip(closed_, ~classes_.close_if_full() & kOtherCopy);
    return classes_.lowest() != QuickClasses<kWords>::kNone;
  }

  HWY_INLINE void finish(const Node<Lane>& parent, QuickNode<Width>& node) {
    const Lane* const weights = parent.frame.weights;
    const Word* const strangers = parent.frame.stranger_rows;
    do {
      while (step(weights, strangers)) {
      }
    } while (reject(node));
    add_unsure(node, parent.highest_share);
  }

 private:
  HWY_INLINE void add_unsure(QuickNode<Width>& node, Lane highest_share) const {
    Vector<Lane> shares[kVectors];
#pragma GCC unroll 12
    for (std::size_t i = 0; i < kVectors; ++i) shares[i] = share_[i];
#pragma GCC unroll 3
    for (std::size_t w = 0; w < kWords; ++w) {
      node.branches[w] |=
          node.candidates[w] & Width{}.above(shares, w, hn::Set(kTag, highest_share));
    }
  }

  static HWY_INLINE Sums* flip(Sums* sums, std::uintptr_t bit) {
    return std::bit_cast<Sums*>(std::bit_cast<std::uintptr_t>(sums) ^ bit);
  }

  [[nodiscard]] HWY_INLINE std::size_t next_or(std::size_t last) const {
    std::size_t next = classes_.lowest();
    asm("cmp %2, %0; cmove %1, %0"
        : "+r"(next)
        : "r"(last), "i"(QuickClasses<kWords>::kNone)
        : "cc");
    return next;
  }

  /// Puts the vertex in the class if its bound is within the gap.
  HWY_INLINE bool join(std::size_t v, const Word* strangers) {
    const std::int64_t excess = closed_->excess + closed_->shares[v];
    if (HWY_UNLIKELY(excess >= 0)) return false;
    excess_ = excess > excess_ ? excess : excess_;
    classes_.add(v, strangers);
    return true;
  }

  HWY_INLINE void add_rows(const Lane* first, const Lane* second) {
#pragma GCC unroll 12
    for (std::size_t i = 0; i < kVectors; ++i) {
      auto edges = hn::Load(kTag, first + i * Width::kStep);
      if constexpr (kTakesTwo) edges = hn::Max(edges, hn::Load(kTag, second + i * Width::kStep));
      share_[i] = hn::Max(
          share_[i], hn::SaturatedAdd(edges, hn::Load(kTag, closed_->shares + i * Width::kStep)));
    }
  }

  HWY_INLINE void save(Sums& sums) const {
#pragma GCC unroll 12
    for (std::size_t i = 0; i < kVectors; ++i) {
      hn::Store(share_[i], kTag, sums.shares + i * Width::kStep);
    }
    sums.excess = excess_;
  }

  QuickClasses<kWords> classes_;
  /// The copy without the open class.
  Sums* closed_;
  /// With the open class.
  std::int64_t excess_;
  Vector<Lane> share_[kVectors];
};

template <class Width>
inline constexpr bool kHasQuickColouring = Width::kMostWords <= 3;

template <class Width>
inline constexpr bool kColoursPairs = Width::kMostWords <= 2;

constexpr bool suits_quick_colouring(std::int64_t gap) { return gap >= 0; }

/// Fills in the branches of a node, or of one or two of its children.
template <bool kPair, class Width>
HWY_NOINLINE void colour_quickly(const Node<std::int16_t>& node, QuickNode<Width>& a,
                                 QuickNode<Width>& b) {
  using Colouring = ShareColouring<Width>;
  typename Colouring::Copies first_copies;
  Colouring first(a, first_copies);
  if constexpr (kPair) {
    const std::int16_t* const weights = node.frame.weights;
    const Word* const strangers = node.frame.stranger_rows;
    typename Colouring::Copies second_copies;
    Colouring second(b, second_copies);
    while (first.step(weights, strangers) && second.step(weights, strangers)) {
    }
    second.finish(node, b);
  }
  first.finish(node, a);
}

}  // namespace mewc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#endif
