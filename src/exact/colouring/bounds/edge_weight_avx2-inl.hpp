// The bound of edge_weight-inl.hpp without its look-ahead, for AVX2. It needs about a fifth more
// nodes, but has no jump at the end of a class, and that jump is mostly mispredicted.
//
// A clique whose last vertex is v weighs at most charge(v) plus the largest charge of each earlier
// class. A vertex joins a class only if that is within the gap. One whose charge may have saturated
// becomes a branch afterwards.
//
// AVX2 has no masks to close a class with. So there are two copies of the sums in memory: each step
// reads those of the closed classes and writes them with the open class added, and closing swaps
// the two. A step waits for the last one's table look-up, so two siblings are coloured side by
// side.
#if defined(MEWC_EXACT_EDGE_WEIGHT_AVX2_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef MEWC_EXACT_EDGE_WEIGHT_AVX2_INL
#undef MEWC_EXACT_EDGE_WEIGHT_AVX2_INL
#else
#define MEWC_EXACT_EDGE_WEIGHT_AVX2_INL
#endif

#include <algorithm>
#include <bit>

#include "exact/colouring/kernels/branchless_colouring-inl.hpp"

#if HWY_TARGET == HWY_AVX2
HWY_BEFORE_NAMESPACE();
namespace mewc::HWY_NAMESPACE {

template <class Width>
class Avx2Colouring {
  using Lane = std::int16_t;
  static constexpr std::size_t kVectors = Width::kMostVectors;
  static constexpr std::size_t kWords = Width::kMostWords;
  static constexpr Tag<Lane> kTag{};
  /// Two vertices to a step save stores, which limit the speed on long rows.
  static constexpr bool kTakesTwo = kWords > 1;

 public:
  struct Sums {
    Lane charges[Width::kMostLanes];
    /// The classes' largest charges, less the gap and one: negative while they are within it.
    std::int64_t excess;
  };
  /// The addresses of the two copies differ in this bit alone.
  static constexpr std::size_t kOtherCopy = std::bit_ceil(sizeof(Sums));
  struct alignas(2 * kOtherCopy) Copies {
    Sums one;
    alignas(kOtherCopy) Sums other;
  };

  HWY_INLINE Avx2Colouring(RegisterNode<Width>& node, Copies& copies)
      : classes_(node.candidates), closed_(&copies.one), excess_(~node.gap) {
#pragma GCC unroll 12
    for (std::size_t i = 0; i < kVectors; ++i) charge_[i] = node.gains[i];
#pragma GCC unroll 3
    for (std::size_t w = 0; w < kWords; ++w) node.branches[w] = 0;
    save(*closed_);
  }

  /// Colours a vertex or two. False if none is left, or if the next one cannot join a class.
  HWY_INLINE bool step(const Lane* weights, const Word* non_neighbours) {
    const std::size_t u = classes_.lowest();
    if (HWY_UNLIKELY(u == BranchlessColouring<kWords>::kNone || !join(u, non_neighbours)))
      return false;
    std::size_t second = u;
    if constexpr (kTakesTwo) {
      second = next_or(u);
      if (HWY_UNLIKELY(!join(second, non_neighbours))) second = u;
    }
    add_rows(row_of<Width>(weights, u), row_of<Width>(weights, second));
    closed_ = flip(closed_, kOtherCopy);
    save(*closed_);
    closed_ = flip(closed_, classes_.close_if_full() & kOtherCopy);
    return true;
  }

  /// Makes branches of the uncoloured vertices that cannot join a class. False if none is left.
  HWY_INLINE bool reject(RegisterNode<Width>& node) {
    if (classes_.lowest() == BranchlessColouring<kWords>::kNone) return false;
    const std::int64_t room = std::min<std::int64_t>(~closed_->excess, LaneRange<Lane>::kHighest);
    Vector<Lane> charges[kVectors];
#pragma GCC unroll 12
    for (std::size_t i = 0; i < kVectors; ++i) {
      charges[i] = hn::Load(kTag, closed_->charges + i * Width::kStep);
    }
#pragma GCC unroll 3
    for (std::size_t w = 0; w < kWords; ++w) {
      const Word rejected =
          classes_.open[w] & Width{}.above(charges, w, hn::Set(kTag, static_cast<Lane>(room)));
      node.branches[w] |= rejected;
      classes_.open[w] ^= rejected;
      classes_.free[w] &= ~rejected;
    }
    closed_ = flip(closed_, ~classes_.close_if_full() & kOtherCopy);
    return classes_.lowest() != BranchlessColouring<kWords>::kNone;
  }

  HWY_INLINE void finish(const Node<Lane>& parent, RegisterNode<Width>& node) {
    const Lane* const weights = parent.frame.weights;
    const Word* const non_neighbours = parent.frame.non_neighbour_rows;
    do {
      while (step(weights, non_neighbours)) {
      }
    } while (reject(node));
    add_unsure(node, parent.highest_charge);
  }

 private:
  HWY_INLINE void add_unsure(RegisterNode<Width>& node, Lane highest_charge) const {
    Vector<Lane> charges[kVectors];
#pragma GCC unroll 12
    for (std::size_t i = 0; i < kVectors; ++i) charges[i] = charge_[i];
#pragma GCC unroll 3
    for (std::size_t w = 0; w < kWords; ++w) {
      node.branches[w] |=
          node.candidates[w] & Width{}.above(charges, w, hn::Set(kTag, highest_charge));
    }
  }

  static HWY_INLINE Sums* flip(Sums* sums, std::uintptr_t bit) {
    return std::bit_cast<Sums*>(std::bit_cast<std::uintptr_t>(sums) ^ bit);
  }

  [[nodiscard]] HWY_INLINE std::size_t next_or(std::size_t last) const {
    std::size_t next = classes_.lowest();
    asm("cmp %2, %0; cmove %1, %0"
        : "+r"(next)
        : "r"(last), "i"(BranchlessColouring<kWords>::kNone)
        : "cc");
    return next;
  }

  /// Puts the vertex in the class if its bound is within the gap.
  HWY_INLINE bool join(std::size_t v, const Word* non_neighbours) {
    const std::int64_t excess = closed_->excess + closed_->charges[v];
    if (HWY_UNLIKELY(excess >= 0)) return false;
    excess_ = excess > excess_ ? excess : excess_;
    classes_.add(v, non_neighbours);
    return true;
  }

  HWY_INLINE void add_rows(const Lane* first, const Lane* second) {
#pragma GCC unroll 12
    for (std::size_t i = 0; i < kVectors; ++i) {
      auto edges = hn::Load(kTag, first + i * Width::kStep);
      if constexpr (kTakesTwo) edges = hn::Max(edges, hn::Load(kTag, second + i * Width::kStep));
      charge_[i] = hn::Max(
          charge_[i], hn::SaturatedAdd(edges, hn::Load(kTag, closed_->charges + i * Width::kStep)));
    }
  }

  HWY_INLINE void save(Sums& sums) const {
#pragma GCC unroll 12
    for (std::size_t i = 0; i < kVectors; ++i) {
      hn::Store(charge_[i], kTag, sums.charges + i * Width::kStep);
    }
    sums.excess = excess_;
  }

  BranchlessColouring<kWords> classes_;
  /// The copy without the open class.
  Sums* closed_;
  /// With the open class.
  std::int64_t excess_;
  Vector<Lane> charge_[kVectors];
};

template <class Width>
inline constexpr bool kHasBranchlessColouring = Width::kMostWords <= 3;

template <class Width>
inline constexpr bool kColoursPairs = Width::kMostWords <= 2;

constexpr bool suits_branchless_colouring(std::int64_t gap) { return gap >= 0; }

/// Fills in the branches of a node, or of one or two of its children.
template <bool kPair, class Width>
HWY_NOINLINE void colour_branchless(const Node<std::int16_t>& node, RegisterNode<Width>& a,
                                    RegisterNode<Width>& b) {
  using Colouring = Avx2Colouring<Width>;
  typename Colouring::Copies first_copies;
  Colouring first(a, first_copies);
  if constexpr (kPair) {
    const std::int16_t* const weights = node.frame.weights;
    const Word* const non_neighbours = node.frame.non_neighbour_rows;
    typename Colouring::Copies second_copies;
    Colouring second(b, second_copies);
    while (first.step(weights, non_neighbours) && second.step(weights, non_neighbours)) {
    }
    second.finish(node, b);
  }
  first.finish(node, a);
}

}  // namespace mewc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#endif
