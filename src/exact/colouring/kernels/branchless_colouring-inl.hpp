// Greedy colouring of a short bitset, one vertex at a time, without a jump that depends on the
// data. Compilers would turn the conditional moves back into jumps, so they are in assembly.
#if defined(MEWC_EXACT_BRANCHLESS_COLOURING_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef MEWC_EXACT_BRANCHLESS_COLOURING_INL
#undef MEWC_EXACT_BRANCHLESS_COLOURING_INL
#else
#define MEWC_EXACT_BRANCHLESS_COLOURING_INL
#endif

#include <array>

#include "exact/colouring/kernels/row_width-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace mewc::HWY_NAMESPACE {

/// A node that lives in registers while it is bounded.
template <class Width>
struct RegisterNode {
  Word candidates[Width::kMostWords];
  Word branches[Width::kMostWords];
  Vector<typename Width::Lane> gains[Width::kMostVectors];
  std::int64_t gap;
};

#if HWY_TARGET == HWY_AVX2 || HWY_TARGET == HWY_AVX3
/// For each vertex of a set, and one past them, the set of all other vertices.
template <std::size_t kWords>
inline constexpr auto kAllBut = [] {
  constexpr std::size_t kVertices = kWords * kWordBits;
  std::array<Word, (kVertices + 1) * kWords> sets{};
  sets.fill(~Word{0});
  for (std::size_t v = 0; v < kVertices; ++v) sets[kWords * v + v / kWordBits] ^= bit_of(v);
  return sets;
}();

/// In a single instruction, and in a form that keeps the loads from it simple.
template <class Width>
HWY_INLINE const std::int16_t* row_of(const std::int16_t* weights, std::size_t v) {
  std::size_t bytes = 0;
  asm("imul %2, %1, %0" : "=r"(bytes) : "r"(v), "i"(2 * Width::kMostLanes) : "cc");
  asm("add %1, %0" : "+r"(bytes) : "g"(weights) : "cc");
  return std::bit_cast<const std::int16_t*>(bytes);
}

/// Its functions skip the words before `kFirst`, whose vertices must all be coloured.
template <std::size_t kWords>
struct BranchlessColouring {
  static_assert(kWords <= 3);
  static constexpr std::size_t kNone = kWords * kWordBits;
  static constexpr std::size_t kLast = kWords - 1;

  HWY_INLINE explicit BranchlessColouring(const Word* candidates) {
#pragma GCC unroll 3
    for (std::size_t w = 0; w < kWords; ++w) open[w] = free[w] = candidates[w];
  }

  /// The lowest vertex that may join the class, or kNone.
  template <std::size_t kFirst = 0>
  [[nodiscard]] HWY_INLINE std::size_t lowest() const {
    std::size_t v = 0;
    [[maybe_unused]] std::size_t lower = 0;
    if constexpr (kFirst == kLast) {
      asm("tzcnt %1, %0" : "=r"(v) : "r"(free[kLast]) : "cc");
      v += kLast * kWordBits;
    } else if constexpr (kFirst + 1 == kLast) {
      asm("tzcnt %[free1], %[v]; add $64, %[v]; tzcnt %[free0], %[lower]; cmovnc %[lower], %[v]"
          : [v] "=&r"(v), [lower] "=r"(lower)
          : [free0] "r"(free[kFirst]), [free1] "r"(free[kLast])
          : "cc");
      v += kFirst * kWordBits;
    } else {
      asm("tzcnt %[free2], %[v]; add $128, %[v];"
          "tzcnt %[free1], %[lower]; lea 64(%[lower]), %[lower]; cmovnc %[lower], %[v];"
          "tzcnt %[free0], %[lower]; cmovnc %[lower], %[v]"
          : [v] "=&r"(v), [lower] "=&r"(lower)
          : [free0] "r"(free[0]), [free1] "r"(free[1]), [free2] "r"(free[2])
          : "cc");
    }
    return v;
  }

  /// Puts a vertex in the class. Doing so twice, or with kNone once all are coloured, is harmless.
  template <std::size_t kFirst = 0>
  HWY_INLINE void add(std::size_t v, const Word* non_neighbours) {
    std::size_t row = kWords * v;
    // The empty statements keep one index for all words, and the words out of vector registers.
    if constexpr (kWords > 1) asm("" : "+r"(row));
    if constexpr (kFirst == kLast) asm("btr %1, %0" : "+r"(open[kLast]) : "r"(v) : "cc");
#pragma GCC unroll 3
    for (std::size_t w = kFirst; w < kWords; ++w) {
      free[w] &= non_neighbours[row + w];
      if constexpr (kFirst < kLast) open[w] &= kAllBut<kWords>[row + w];
      asm("" : "+r"(free[w]), "+r"(open[w]));
    }
  }

  /// Starts the next class and returns zero if no vertex can join this one; else returns all ones.
  template <std::size_t kFirst = 0>
  HWY_INLINE Word close_if_full() {
    Word any = free[kFirst];
    if constexpr (kFirst == kLast) {
      asm("neg %[any]; cmovz %[open], %[free]; sbb %[any], %[any]"
          : [any] "+&r"(any), [free] "+&r"(free[kLast])
          : [open] "r"(open[kLast])
          : "cc");
    } else if constexpr (kFirst + 1 == kLast) {
      asm("or %[free1], %[any]; cmovz %[open0], %[free0]; cmovz %[open1], %[free1];"
          "neg %[any]; sbb %[any], %[any]"
          : [any] "+&r"(any), [free0] "+&r"(free[kFirst]), [free1] "+&r"(free[kLast])
          : [open0] "r"(open[kFirst]), [open1] "r"(open[kLast])
          : "cc");
    } else {
      asm("or %[free1], %[any]; or %[free2], %[any];"
          "cmovz %[open0], %[free0]; cmovz %[open1], %[free1]; cmovz %[open2], %[free2];"
          "neg %[any]; sbb %[any], %[any]"
          : [any] "+&r"(any), [free0] "+&r"(free[0]), [free1] "+&r"(free[1]), [free2] "+&r"(free[2])
          : [open0] "r"(open[0]), [open1] "r"(open[1]), [open2] "r"(open[2])
          : "cc");
    }
    return any;
  }

  /// The uncoloured vertices, and those of them that may still join the class.
  Word open[kWords];
  Word free[kWords];
};
#endif

}  // namespace mewc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
