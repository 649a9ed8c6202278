// The random choice of a vertex from a row of bits, by least penalty. With one row, there are no
// penalties and any candidate may be chosen.
#if defined(MEWC_PENALTIES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef MEWC_PENALTIES_INL
#undef MEWC_PENALTIES_INL
#else
#define MEWC_PENALTIES_INL
#endif

#include <array>

#include "heuristics/tabu/bit_clique-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace mewc::HWY_NAMESPACE {

/// Penalties as rows of bits: row p holds the vertices whose penalty is at most p. The last
/// row holds all, so penalties stop rising there; more than four rows gained nothing.
template <std::size_t kRows>
class Penalties {
 public:
  Penalties(std::size_t vertex_count, std::size_t words)
      : real_words_((vertex_count + 63) / 64), words_(words), rows_(words * kRows, ~Word{0}) {}

  void reset() { std::ranges::fill(rows_, ~Word{0}); }

  void raise(const Word* vertices) {
    for (std::size_t w = 0; w < words_; w += kWordLanes) {
      const Words raised = load(vertices + w);
      Words below = hn::Zero(WordTag());
      for (std::size_t p = 0; p + 1 < kRows; ++p) {
        const Words row = load(at(p, w));
        store(hn::Or(below, hn::AndNot(raised, row)), at(p, w));
        below = row;
      }
    }
  }

  /// Lowers all by one, and returns how many vertices still have one.
  std::size_t fade() {
    std::copy(rows_.begin() + words_, rows_.end(), rows_.begin());
    std::size_t count = 0;
    for (std::size_t w = 0; w < words_; ++w) count += hwy::PopCount(~rows_[w]);
    return count;
  }

  /// One of the candidates with the least penalty, or kNoVertex.
  HWY_INLINE Vertex pick(const Word* candidates, Word luck) {
    std::size_t best_row = kRows;
    std::size_t best_word = 0;
    const std::size_t start = (luck >> 32) * real_words_ >> 32;
    // One block of 64 words, unless the graph has thousands of vertices.
    for (std::size_t first = 0; first < words_; first += 64) {
      std::array<Word, kRows> used{};
      for (std::size_t w = first; w < std::min(words_, first + 64); w += kWordLanes) {
        const Words these = load(candidates + w);
        for (std::size_t p = 0; p < kRows; ++p) {
          used[p] |= used_lanes(hn::And(these, load(at(p, w)))) << (w - first);
        }
      }
      std::size_t row = 0;
      for (const Word words : used) row += words == 0 ? 1 : 0;
      if (row == kRows || row > best_row || (row == best_row && first > start)) continue;
      best_row = row;
      best_word = first + next_bit(used[row], start % 64);
    }
    if (best_row == kRows) return kNoVertex;
    const Word bits = candidates[best_word] & *at(best_row, best_word);
    return static_cast<Vertex>(64 * best_word + next_bit(bits, luck % 64));
  }

 private:
  /// The first set bit from `start` on, wrapping around.
  static std::size_t next_bit(Word bits, std::size_t start) {
    return (start + std::countr_zero(std::rotr(bits, static_cast<int>(start)))) % 64;
  }
  Word* at(std::size_t row, std::size_t word) { return &rows_[row * words_ + word]; }

  /// Without the padding, which differs between the SIMD paths.
  std::size_t real_words_;
  std::size_t words_;
  BitRow rows_;
};

}  // namespace mewc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
