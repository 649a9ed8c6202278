// A clique of a dense graph without its weights, for searches that choose by adjacency alone.
//
// How many members each vertex misses is a binary counter with one row of bits for each digit, so a
// move takes two operations for each digit and vector: a tenth of what it takes in CliqueState.
#if defined(MEWC_BIT_CLIQUE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef MEWC_BIT_CLIQUE_INL
#undef MEWC_BIT_CLIQUE_INL
#else
#define MEWC_BIT_CLIQUE_INL
#endif

#include <hwy/highway.h>

#include <algorithm>
#include <bit>
#include <cstdint>
#include <vector>

#include "heuristics/core/walk.hpp"
#include "system/assert.hpp"

HWY_BEFORE_NAMESPACE();
namespace mewc::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using Word = std::uint64_t;
using WordTag = hn::ScalableTag<Word>;
using Words = hn::Vec<WordTag>;
using BitRow = AlignedVector<Word>;
inline constexpr std::size_t kWordLanes = HWY_LANES(Word);

HWY_INLINE Words load(const Word* words) { return hn::Load(WordTag(), words); }
HWY_INLINE void store(Words value, Word* words) { hn::Store(value, WordTag(), words); }

/// A bit for each lane that is not zero.
HWY_INLINE Word used_lanes(Words value) {
  Word bits = 0;
  hn::StoreMaskBits(WordTag(), hn::Ne(value, hn::Zero(WordTag())),
                    reinterpret_cast<std::uint8_t*>(&bits));
  return bits;
}

/// The part, from word `first` on, of the row that holds only v. Setting a bit in memory instead
/// would stall the vector load that follows.
HWY_INLINE Words only(Vertex v, std::size_t first) {
  const WordTag d;
  return hn::IfThenElseZero(hn::Eq(hn::Iota(d, 0), hn::Set(d, v / 64 - first)),
                            hn::Set(d, Word{1} << (v % 64)));
}

class BitClique {
 public:
  explicit BitClique(const SearchGraph& graph)
      : graph_(graph),
        words_((graph.vertex_count() + 64 * kWordLanes - 1) / (64 * kWordLanes) * kWordLanes),
        counters_(words_ * kMostDigits),
        vertices_(words_),
        members_(words_),
        unused_(words_),
        addable_(words_),
        swappable_(words_) {
    for (const Vertex v : graph.vertices()) vertices_[v / 64] |= Word{1} << (v % 64);
  }

  [[nodiscard]] std::size_t word_count() const { return words_; }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] const Word* members() const { return members_.data(); }
  [[nodiscard]] bool contains(Vertex v) const { return (members_[v / 64] >> (v % 64) & 1) != 0; }

  [[nodiscard]] std::vector<Vertex> list_members() const {
    std::vector<Vertex> list;
    list.reserve(size_);
    for (std::size_t w = 0; w < words_; ++w) {
      for (Word bits = members_[w]; bits != 0; bits &= bits - 1) {
        list.push_back(static_cast<Vertex>(64 * w + std::countr_zero(bits)));
      }
    }
    return list;
  }

  // Both leave out the vertices that have entered since forgive(), as of the last move.
  [[nodiscard]] const Word* addable() const { return addable_.data(); }
  [[nodiscard]] const Word* swappable() const { return swappable_.data(); }
  [[nodiscard]] bool can_add() const { return can_add_; }

  /// A member that is not adjacent to v, or kNoVertex.
  [[nodiscard]] HWY_INLINE Vertex conflict(Vertex v) const {
    const Word* apart = graph_.non_edges(v);
    for (std::size_t first = 0; first < words_; first += 64) {
      Word used = 0;
      for (std::size_t w = first; w < std::min(words_, first + 64); w += kWordLanes) {
        used |= used_lanes(hn::And(load(apart + w), load(&members_[w]))) << (w - first);
      }
      if (used == 0) continue;
      const std::size_t w = first + std::countr_zero(used);
      return static_cast<Vertex>(64 * w + std::countr_zero(apart[w] & members_[w]));
    }
    return kNoVertex;
  }

  HWY_INLINE void add(Vertex v) {
    if (++size_ >> digits_ != 0) ++digits_;
    update<false, true>(v, v);
  }
  HWY_INLINE void remove(Vertex v) {
    --size_;
    update<true, false>(v, v);
  }
  HWY_INLINE void swap(Vertex out, Vertex in) { update<true, true>(out, in); }

  void forgive() {
    for (std::size_t w = 0; w < words_; w += kWordLanes) {
      store(hn::AndNot(load(&members_[w]), load(&vertices_[w])), &unused_[w]);
    }
  }

  void clear() {
    size_ = 0;
    const Words zero = hn::Zero(WordTag());
    for (std::size_t w = 0; w < words_; w += kWordLanes) {
      for (std::size_t digit = 0; digit < digits_; ++digit) store(zero, counter(w, digit));
      store(zero, &members_[w]);
    }
    forgive();
  }

 private:
  static constexpr std::size_t kMostDigits = std::bit_width(SearchGraph::kMostDenseVertices);

  Word* counter(std::size_t word, std::size_t digit) {
    return &counters_[word * kMostDigits + digit * kWordLanes];
  }

  template <bool kLeaves, bool kEnters>
  HWY_INLINE void update(Vertex out, Vertex in) {
    const Words zero = hn::Zero(WordTag());
    MEWC_ASSERT(!kLeaves || contains(out));
    MEWC_ASSERT(!kEnters || (!contains(in) && (kLeaves || conflict(in) == kNoVertex)));
    const Word* out_row = graph_.non_edges(out);
    const Word* in_row = graph_.non_edges(in);
    // Copies, since the compiler must assume that a vector store changes any member.
    const std::size_t words = words_;
    const std::size_t digits = digits_;
    Word* const counters = counters_.data();
    Word* const members = members_.data();
    Word* const unused_row = unused_.data();
    Word* const addable_row = addable_.data();
    Word* const swappable_row = swappable_.data();
    Words any_addable = zero;
    for (std::size_t w = 0; w < words; w += kWordLanes) {
      const Words down = kLeaves ? load(out_row + w) : zero;
      Words carry = hn::Xor(down, kEnters ? load(in_row + w) : zero);
      Word* place = counters + w * kMostDigits;
      const Words odd = hn::Xor(load(place), carry);
      carry = hn::And(carry, hn::Xor(load(place), down));
      store(odd, place);
      Words several = zero;
      for (std::size_t digit = 1; digit < digits; ++digit) {
        place += kWordLanes;
        const Words before = load(place);
        const Words after = hn::Xor(before, carry);
        carry = hn::And(carry, hn::Xor(before, down));
        store(after, place);
        several = hn::Or(several, after);
      }

      const Words entering = kEnters ? only(in, w) : zero;
      const Words leaving = kLeaves ? only(out, w) : zero;
      store(hn::Xor(load(members + w), hn::Xor(entering, leaving)), members + w);
      const Words unused = hn::AndNot(entering, load(unused_row + w));
      store(unused, unused_row + w);
      const Words near = hn::AndNot(several, unused);
      store(hn::And(odd, near), swappable_row + w);
      store(hn::AndNot(odd, near), addable_row + w);
      any_addable = hn::Or(any_addable, hn::AndNot(odd, near));
    }
    can_add_ = used_lanes(any_addable) != 0;
  }

  const SearchGraph& graph_;
  std::size_t words_;
  std::size_t size_ = 0;
  /// Enough for the largest size so far.
  std::size_t digits_ = 1;
  BitRow counters_;
  BitRow vertices_;
  BitRow members_;
  BitRow unused_;
  BitRow addable_;
  BitRow swappable_;
  bool can_add_ = false;
};

}  // namespace mewc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
