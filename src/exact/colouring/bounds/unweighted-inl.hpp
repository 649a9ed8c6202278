// The bound where only the number of vertices counts: colouring, then conflicts between classes
// as in Li and Quan's MaxCLQ.
//
// A clique takes at most one vertex from each class, so the first `gap` classes hold no clique
// that is too large. Call a group of classes conflicting if no clique takes a vertex from each.
// Disjoint conflicting groups lower the bound by one each, so one more class may be added if it
// conflicts with classes that are in no group yet. Unit propagation finds those: assume a vertex
// of the new class, strike out its non_neighbours, assume the last vertex of any class that has
// only one left, and so on until a class is empty.
#if defined(MEWC_EXACT_UNWEIGHTED_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef MEWC_EXACT_UNWEIGHTED_INL
#undef MEWC_EXACT_UNWEIGHTED_INL
#else
#define MEWC_EXACT_UNWEIGHTED_INL
#endif

#include <algorithm>
#include <bit>

#include "exact/colouring/kernels/row_width-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace mewc::HWY_NAMESPACE {

/// The last 64 colour classes of a node, of which some may still join a conflicting group.
template <class Width>
class ClassConflicts {
 public:
  HWY_INLINE ClassConflicts(Width width, const Word* non_neighbours)
      : width_(width), non_neighbours_(non_neighbours) {}

  HWY_INLINE void keep(std::size_t number, const Word* members) {
    for (std::size_t w = 0; w < width_.words(); ++w) classes_[w][number % kWordBits] = members[w];
    unused_ |= bit_of(number);
  }

  /// The unused classes that, with v, allow no clique with a vertex from each; 0 if none is found.
  HWY_INLINE Word refute(std::size_t v) const {
    Word alive[kWords];
    for (std::size_t w = 0; w < width_.words(); ++w)
      alive[w] = ~non_neighbours_[v * width_.words() + w];
    Step trail[kWordBits];
    std::size_t steps = 0;
    for (Word undecided = unused_;;) {
      const auto [empty, single] = find_short_classes(alive, undecided);
      if (empty != 0) return explain(std::countr_zero(empty), trail, steps);
      if (single == 0) return 0;
      undecided ^= single;
      for (Word left = single; left != 0; left &= left - 1) {
        const std::size_t number = std::countr_zero(left);
        std::size_t u = 0;
        Word any = 0;
        for (std::size_t w = 0; w < width_.words(); ++w) {
          const Word bit = alive[w] & classes_[w][number];
          any |= bit;
          u += (w * kWordBits + std::countr_zero(bit)) & (0 - Word{bit != 0});
        }
        if (any == 0) return explain(number, trail, steps);
        trail[steps].number = number;
        for (std::size_t w = 0; w < width_.words(); ++w) {
          alive[w] ^= trail[steps].struck[w] = alive[w] & non_neighbours_[u * width_.words() + w];
        }
        ++steps;
      }
    }
  }

  HWY_INLINE void use(Word group) {
    // Groups lower the bound by one each only if they are disjoint.
    MEWC_ASSERT((group & ~unused_) == 0);
    unused_ &= ~group;
  }

 private:
  static constexpr std::size_t kWords = Width::kMostWords;

  /// A class whose last vertex was assumed, and what that struck out.
  struct Step {
    std::size_t number;
    Word struck[kWords];
  };
  struct ShortClasses {
    Word empty;
    Word single;
  };

  HWY_INLINE ShortClasses find_short_classes(const Word* alive, Word among) const {
    const Tag<Word> tag;
    Word empty = 0;
    Word at_most_one = 0;
    const std::size_t end = std::bit_width(unused_);
    for (std::size_t first = 0; first < end; first += kLanes<Word>) {
      auto folded = hn::Zero(tag);
      auto twice = hn::Zero(tag);
      for (std::size_t w = 0; w < width_.words(); ++w) {
        const auto members = hn::And(hn::Load(tag, classes_[w] + first), hn::Set(tag, alive[w]));
        twice = hn::Or(twice, hn::And(folded, members));
        folded = hn::Or(folded, members);
      }
      twice = hn::Or(twice, hn::And(folded, hn::Sub(folded, hn::Set(tag, 1))));
      empty |= mask_bits<Word>(hn::Eq(folded, hn::Zero(tag))) << first;
      at_most_one |= mask_bits<Word>(hn::Eq(twice, hn::Zero(tag))) << first;
    }
    return {empty & among, at_most_one & among};
  }

  /// The empty class, and the classes whose assumptions emptied it, directly or not.
  HWY_INLINE Word explain(std::size_t empty, const Step* trail, std::size_t steps) const {
    Word group = bit_of(empty);
    Word members[kWords];
    for (std::size_t w = 0; w < width_.words(); ++w) members[w] = classes_[w][empty];
    while (steps-- > 0) {
      const Step& step = trail[steps];
      Word hit = 0;
      for (std::size_t w = 0; w < width_.words(); ++w) hit |= step.struck[w] & members[w];
      const Word needed = 0 - Word{hit != 0};
      group |= bit_of(step.number) & needed;
      for (std::size_t w = 0; w < width_.words(); ++w) {
        members[w] |= classes_[w][step.number] & needed;
      }
    }
    return group;
  }

  HWY_ALIGN Word classes_[kWords][kWordBits];
  Width width_;
  const Word* non_neighbours_;
  Word unused_ = 0;
};

/// Fills in Node::branches so that no more than `gap` of the other candidates form a clique.
template <class Width>
HWY_NOINLINE void unweighted_bound(Width width, const Node<std::int16_t>& node, std::int64_t gap) {
  const Word* const non_neighbours = node.frame.non_neighbour_rows;
  Word open[Width::kMostWords];
  Word members[Width::kMostWords];
  for (std::size_t w = 0; w < width.words(); ++w) {
    open[w] = node.candidates[w];
    node.branches[w] = 0;
  }
  ClassConflicts<Width> conflicts(width, non_neighbours);
  for (std::int64_t number = 0; number < gap; ++number) {
    if (width.count(open) <= gap - number) return;
    for (std::size_t w = 0; w < width.words(); ++w) members[w] = open[w];
    take_independent(width, non_neighbours, open,
                     [&](std::size_t, std::size_t w, Word bit) HWY_ATTR { open[w] ^= bit; });
    for (std::size_t w = 0; w < width.words(); ++w) members[w] ^= open[w];
    conflicts.keep(number, members);
  }

  for (Word group = node.tuning->class_conflicts ? 1 : 0; group != 0 && width.any(open);) {
    group = 0;
    take_independent(width, non_neighbours, open,
                     [&](std::size_t v, std::size_t w, Word bit) HWY_ATTR {
                       const Word refutation = conflicts.refute(v);
                       group |= refutation;
                       open[w] ^= bit;
                       node.branches[w] |= refutation == 0 ? bit : 0;
                     });
    conflicts.use(group);
  }
  for (std::size_t w = 0; w < width.words(); ++w) node.branches[w] |= open[w];
}

}  // namespace mewc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
