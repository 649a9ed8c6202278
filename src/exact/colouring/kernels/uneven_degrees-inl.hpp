// Where degrees differ widely, it pays to branch on more candidates than the bound asks for.
//
// Some candidates of low degree find room in an early class. They are then not branches, so they
// stay in every child and widen its frames, whereas their own subtrees would be tiny. Any set that
// holds the branches may be branched on, so take all candidates from the first branch on.
#if defined(MEWC_EXACT_UNEVEN_DEGREES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef MEWC_EXACT_UNEVEN_DEGREES_INL
#undef MEWC_EXACT_UNEVEN_DEGREES_INL
#else
#define MEWC_EXACT_UNEVEN_DEGREES_INL
#endif

#include "exact/colouring/kernels/row_width-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace mewc::HWY_NAMESPACE {

/// Whether the candidates' degrees vary far more than those of a random graph of that density.
template <class Width>
bool has_uneven_degrees(Width width, const Node<typename Width::Lane>& node) {
  double sum = 0;
  double sum_of_squares = 0;
  for_each_bit(node.candidates, width.words(), [&](std::size_t v) HWY_ATTR {
    const double non_neighbours = width.count_common(node.frame.non_neighbours(v), node.candidates);
    sum += non_neighbours;
    sum_of_squares += non_neighbours * non_neighbours;
  });
  const double count = node.candidate_count;
  const double mean = sum / count;
  return sum_of_squares / count - mean * mean >
         node.tuning->wide_branching_variance * mean * (1 - mean / count);
}

/// For a node whose frame is in order of falling degree.
template <class Width>
HWY_INLINE void widen_branches(Width width, Node<typename Width::Lane>& node) {
  if (HWY_LIKELY(node.branch_count < node.tuning->wide_branching_branches) ||
      !has_uneven_degrees(width, node))
    return;
  std::size_t w = 0;
  while (node.branches[w] == 0) ++w;
  node.branches[w] = node.candidates[w] & (node.branches[w] | (0 - node.branches[w]));
  for (++w; w < width.words(); ++w) node.branches[w] = node.candidates[w];
  node.branch_count = width.count(node.branches);
}

}  // namespace mewc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
