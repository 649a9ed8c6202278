// Takes a node's branches one by one, and bounds each child in the parent's frame.
#if defined(MEWC_EXACT_CHILDREN_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef MEWC_EXACT_CHILDREN_INL
#undef MEWC_EXACT_CHILDREN_INL
#else
#define MEWC_EXACT_CHILDREN_INL
#endif

#include "exact/colouring/bounds/edge_weight-inl.hpp"
#include "exact/colouring/bounds/edge_weight_avx2-inl.hpp"
#include "exact/colouring/bounds/edge_weight_avx512-inl.hpp"
#include "exact/colouring/bounds/unweighted-inl.hpp"
#include "exact/colouring/bounds/vertex_weight-inl.hpp"
#include "exact/colouring/kernels/kernels.hpp"
#include "exact/colouring/kernels/uneven_degrees-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace mewc::HWY_NAMESPACE {

#if HWY_TARGET == HWY_SCALAR
template <class Width>
inline constexpr bool kHasBranchlessColouring = false;
template <class Width>
inline constexpr bool kColoursPairs = false;
constexpr bool suits_branchless_colouring(std::int64_t) { return false; }
#endif

template <class Lane>
HWY_INLINE bool suits_branchless_colouring(const Node<Lane>& node, std::int64_t gap) {
  return node.rule == BoundRule::kEdgeWeight && node.missing <= 1 && node.tuning->branchless &&
         suits_branchless_colouring(gap);
}

/// Fills in Node::branches by the node's rule.
template <bool kFewExpected, class Width, class Lane>
HWY_INLINE void find_branches(Width width, const Node<Lane>& node, std::int64_t gap) {
  if constexpr (sizeof(Lane) == 2) {
    if (node.rule == BoundRule::kUnweighted) {
      return unweighted_bound(whole_words(width), node,
                              std::max<std::int64_t>(gap, node.missing - 1));
    }
    if (node.rule == BoundRule::kVertexWeight && gap >= 0)
      return vertex_weight_bound(width, node, gap);
  }
  colour<kFewExpected>(width, node, gap);
}

/// The child for branch v of a parent that has `candidates` left.
template <class Width, class Lane>
HWY_INLINE void make_child(Width width, const Node<Lane>& parent, const Word* candidates,
                           std::size_t v, Word* child_candidates, Vector<Lane>* child_gains) {
  const Tag<Lane> tag;
  const Word* non_neighbours = parent.frame.non_neighbour_rows + v * width.words();
  const Lane* row = parent.frame.weights + v * width.lanes();
  for (std::size_t w = 0; w < width.words(); ++w) {
    child_candidates[w] = candidates[w] & ~non_neighbours[w];
  }
  for (std::size_t i = 0; i < width.vectors(); ++i) {
    child_gains[i] = add_floored<Lane>(hn::Load(tag, parent.gains + i * Width::kStep),
                                       hn::Load(tag, row + i * Width::kStep));
  }
}

/// Finds the branches of the child for v, which the parent has just given up. If it can, it finds
/// those of the next child too, and leaves them in Node::foreseen.
template <class Width>
HWY_INLINE void bound_branchless(Width width, Node<std::int16_t>& parent, std::size_t v,
                                 std::int64_t parent_gap, Word* branches) {
  constexpr std::size_t kWords = Width::kMostWords;
  if constexpr (kColoursPairs<Width>) {
    if (parent.foreseen_child == v) {
      for (std::size_t w = 0; w < kWords; ++w) branches[w] = parent.foreseen[w];
      return;
    }
  }
  RegisterNode<Width> child;
  child.gap = parent_gap - parent.gains[v];
  make_child(width, parent, parent.candidates, v, child.candidates, child.gains);
  bool paired = false;
  if constexpr (kColoursPairs<Width>) {
    if (width.any(parent.branches)) {
      const std::size_t next = width.highest(parent.branches);
      RegisterNode<Width> sibling;
      sibling.gap = parent_gap - parent.gains[next];
      paired = suits_branchless_colouring(sibling.gap);
      if (HWY_LIKELY(paired)) {
        Word rest[kWords];
        for (std::size_t w = 0; w < kWords; ++w) rest[w] = parent.candidates[w];
        width.remove(rest, next);
        make_child(width, parent, rest, next, sibling.candidates, sibling.gains);
        colour_branchless<true>(parent, child, sibling);
        parent.foreseen_child = static_cast<std::uint32_t>(next);
        for (std::size_t w = 0; w < kWords; ++w) parent.foreseen[w] = sibling.branches[w];
      }
    }
  }
  if (!paired) colour_branchless<false>(parent, child, child);
  for (std::size_t w = 0; w < kWords; ++w) branches[w] = child.branches[w];
}

struct NextChild {
  template <class Width, class Lane>
  static HWY_NOINLINE bool run(Width width, Node<Lane>& parent, Node<Lane>& child, Slice& slice) {
    const auto effort = static_cast<std::int64_t>(1 + width.lanes() * width.lanes() / 8192);
    const std::int64_t parent_gap = slice.threshold - parent.weight;
    while (width.any(parent.branches)) {
      if (!Width::kFixed && slice.effort <= 0) return false;
      const std::size_t v = width.highest(parent.branches);
      MEWC_ASSERT(v < parent.frame.size && has_bit(parent.candidates, v));
      width.remove(parent.branches, v);
      width.remove(parent.candidates, v);
      ++slice.nodes;
      slice.effort -= effort;

      const std::int64_t gap = parent_gap - parent.gains[v];
      bool bounded = false;
      if constexpr (kHasBranchlessColouring<Width>) {
        bounded = suits_branchless_colouring(child, gap) && !parent.children_are_large;
        if (HWY_LIKELY(bounded)) {
          bound_branchless(width, parent, v, parent_gap, child.branches);
          if (!width.any(child.branches)) continue;
        }
      }
      child.frame = parent.frame;
      make_child(width, parent, parent.candidates, v, child.candidates,
                 reinterpret_cast<Vector<Lane>*>(child.gains));
      if (!bounded && !parent.children_are_large) find_branches<true>(width, child, gap);
      if (parent.children_are_large || width.any(child.branches) || gap < 0) {
        child.weight = parent.weight + parent.gains[v];
        child.added = parent.frame.vertices[v];
        child.candidate_count = width.count(child.candidates);
        child.branch_count = width.count(child.branches);
        child.foreseen_child = kNoChild;
        child.children_are_large = false;
        return true;
      }
    }
    return false;
  }
};

struct ChooseBranches {
  template <class Width, class Lane>
  static HWY_NOINLINE void run(Width width, Node<Lane>& node, std::int64_t threshold) {
    const std::int64_t gap = threshold - node.weight;
    bool bounded = false;
    if constexpr (kHasBranchlessColouring<Width>) {
      bounded = suits_branchless_colouring(node, gap);
      if (HWY_LIKELY(bounded)) {
        RegisterNode<Width> quick;
        quick.gap = gap;
        std::copy_n(node.candidates, width.words(), quick.candidates);
        for (std::size_t i = 0; i < width.vectors(); ++i) {
          quick.gains[i] = hn::Load(Tag<Lane>(), node.gains + i * Width::kStep);
        }
        colour_branchless<false>(node, quick, quick);
        std::copy_n(quick.branches, width.words(), node.branches);
      }
    }
    if (!bounded) find_branches<false>(width, node, gap);
    node.branch_count = width.count(node.branches);
    MEWC_ASSERT(width.count_common(node.branches, node.candidates) ==
                static_cast<int>(node.branch_count));
    if (!node.keeps_order) widen_branches(whole_words(width), node);
  }
};

}  // namespace mewc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
