// A set of vertices of a dense graph, and for each vertex its weight and its edges to the members,
// less a penalty for each member that is not adjacent to it. That is one small number where
// CliqueState has two exact ones, so a move is faster, and can pick the next one as it goes.
//
// The weights are rounded and capped so that a term fits in 15 bits. They only steer a search.
#if defined(MEWC_HEURISTICS_PENALISED_GAINS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef MEWC_HEURISTICS_PENALISED_GAINS_INL
#undef MEWC_HEURISTICS_PENALISED_GAINS_INL
#else
#define MEWC_HEURISTICS_PENALISED_GAINS_INL
#endif

#include <hwy/highway.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

#include "graph/random.hpp"
#include "heuristics/core/walk.hpp"
#include "system/assert.hpp"

HWY_BEFORE_NAMESPACE();
namespace mewc::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// `Entry` is that of the graph's rows.
template <class Entry>
class PenalisedGains {
 public:
  explicit PenalisedGains(const SearchGraph& graph)
      : graph_(graph),
        rows_(static_cast<const Entry*>(graph.rows())),
        gains_(graph.stride()),
        changes_(graph.stride()),
        members_(graph.word_count()) {}

  /// Empties the set. The penalty is in the problem's weights.
  void reset(double penalty) {
    shift_ = std::clamp(std::ilogb(std::max(penalty, 1.0)) - (kTermBits - 1), 0, kMostShift);
    penalty_ = static_cast<Entry>(std::clamp<double>(std::ldexp(penalty, -shift_), 1, kMostTerm));
    std::ranges::fill(gains_, -kBlocked);
    for (const Vertex v : graph_.vertices()) {
      gains_[v] = static_cast<std::int32_t>(
          std::clamp<Weight>(graph_.vertex_weight(v) >> shift_, -kMostOwn, kMostOwn));
    }
    std::ranges::fill(members_, 0);
    score_ = 0;
    missing_edges_ = 0;
  }

  [[nodiscard]] bool contains(Vertex v) const { return (members_[v / 64] >> v % 64 & 1) != 0; }
  /// The set's weight less its penalties.
  [[nodiscard]] std::int64_t score() const { return score_; }
  [[nodiscard]] std::size_t missing_edges() const { return missing_edges_; }
  /// How many other members are not adjacent to v.
  [[nodiscard]] std::size_t missing(Vertex v) const {
    const std::uint64_t* const non_edges = graph_.non_edges(v);
    std::size_t count = 0;
    for (std::size_t w = 0; w < members_.size(); ++w)
      count += hwy::PopCount(non_edges[w] & members_[w]);
    return count - (contains(v) ? 1 : 0);
  }

  /// What the set would lose without this member. A row has no edge on its diagonal, so a member
  /// has been given one penalty too many.
  [[nodiscard]] std::int32_t of_member(Vertex v) const {
    return gains_[v] + changes_[v] + kBlocked + penalty_;
  }

  // At most two vertices may move between two calls of best_outside().

  /// For a vertex that is not blocked.
  void enter(Vertex v) {
    score_ += gains_[v] + changes_[v];
    missing_edges_ += missing(v);
    members_[v / 64] ^= std::uint64_t{1} << v % 64;
    gains_[v] -= kBlocked;
    change_by_row</*kEnters=*/true>(v);
  }

  /// It stays blocked.
  void leave(Vertex v) {
    score_ -= of_member(v);
    missing_edges_ -= missing(v);
    members_[v / 64] ^= std::uint64_t{1} << v % 64;
    change_by_row</*kEnters=*/false>(v);
  }

  void unblock(Vertex v) { gains_[v] += kBlocked; }

  /// The vertex that would gain most, unless all are members or blocked.
  Vertex best_outside(Random& random) {
    std::int32_t* HWY_RESTRICT gains = gains_.data();
    Entry* HWY_RESTRICT changes = changes_.data();
    std::int32_t most = -kBlocked;
    for (std::size_t v = 0, end = gains_.size(); v < end; ++v) {
      gains[v] += static_cast<std::int32_t>(std::exchange(changes[v], 0));
      most = std::max(most, gains[v]);
    }
    return most > -kBlocked / 2 ? find(most, random) : kNoVertex;
  }

 private:
  static constexpr int kTermBits = 13;
  static constexpr int kMostShift = 8 * sizeof(Entry) - 1;
  static constexpr Entry kMostTerm = 1 << kTermBits;
  static constexpr std::int32_t kMostOwn = 1 << 24;
  /// Members and tabu vertices have this much less. No sum of terms comes to half of it.
  static constexpr std::int32_t kBlocked = 1 << 30;
  static_assert((SearchGraph::kMostDenseVertices + 1) * kMostTerm + kMostOwn < kBlocked / 2);

  using Sums = hn::ScalableTag<std::int32_t>;

  template <bool kEnters>
  void change_by_row(Vertex v) {
    const hn::CappedTag<Entry, SearchGraph::kRowStep> tag;
    const Entry* HWY_RESTRICT row = rows_ + v * graph_.stride();
    Entry* HWY_RESTRICT changes = changes_.data();
    const auto no_edge_term = hn::Set(tag, static_cast<Entry>(-penalty_));
    const int shift = shift_;
    for (std::size_t u = 0, end = changes_.size(); u < end; u += hn::Lanes(tag)) {
      const auto entries = hn::Load(tag, row + u);
      const auto term = hn::IfThenElse(
          hn::Eq(entries, hn::Set(tag, kNoEdge<Entry>)), no_edge_term,
          hn::Clamp(hn::ShiftRightSame(entries, shift), no_edge_term, hn::Set(tag, kMostTerm)));
      const auto change = hn::Load(tag, changes + u);
      hn::Store(kEnters ? hn::Add(change, term) : hn::Sub(change, term), tag, changes + u);
    }
  }

  /// The first with this gain from a random place on.
  Vertex find(std::int32_t gain, Random& random) const {
    constexpr std::size_t kStep = SearchGraph::kRowStep;
    const Sums tag;
    for (std::size_t first = random.below(gains_.size() / kStep) * kStep;;
         first = first + kStep == gains_.size() ? 0 : first + kStep) {
      auto most = hn::Eq(hn::Load(tag, &gains_[first]), hn::Set(tag, gain));
      for (std::size_t lane = hn::Lanes(tag); lane < kStep; lane += hn::Lanes(tag))
        most = hn::Or(most, hn::Eq(hn::Load(tag, &gains_[first + lane]), hn::Set(tag, gain)));
      if (!hn::AllFalse(tag, most))
        return std::find(&gains_[first], &gains_[first] + kStep, gain) - gains_.data();
    }
  }

  const SearchGraph& graph_;
  const Entry* rows_;
  /// A gain is the sum of these two. The changes are those of the last moves.
  AlignedVector<std::int32_t> gains_;
  AlignedVector<Entry> changes_;
  std::vector<std::uint64_t> members_;
  int shift_ = 0;
  Entry penalty_ = 0;
  std::int64_t score_ = 0;
  std::size_t missing_edges_ = 0;
};

}  // namespace mewc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
