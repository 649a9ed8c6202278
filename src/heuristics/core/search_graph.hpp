// The read-only graph that all heuristics of one rank share, in the problem's own numbering.
//
// A dense graph is a matrix with the narrowest entries that hold its weights exactly, so that one
// move updates every vertex with a few vector operations. A sparse graph stays in its lists.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <span>
#include <vector>

#include "heuristics/core/aligned_vector.hpp"
#include "mewc/options.hpp"
#include "mewc/problem.hpp"

namespace mewc {

enum class Layout { kLists, kRows16, kRows32, kRows64 };

/// The entry of a row for a pair that is not an edge, and for the diagonal.
template <class Entry>
inline constexpr Entry kNoEdge = std::numeric_limits<Entry>::min();

class SearchGraph {
 public:
  /// Rows are padded to a multiple of this, so that no vector needs a mask.
  static constexpr std::size_t kRowStep = 16;
  /// In entries of rows or lists: a millisecond or a few.
  static constexpr std::size_t kWorkBetweenStopChecks = 1U << 20;
  /// CliqueState counts the members adjacent to a vertex in 15 bits.
  static constexpr std::size_t kMostDenseVertices = (1U << 15) - 1;

  /// `problem` must outlive the graph, and the processor must have `simd`. Tests may ask for lists
  /// or for rows that are wider than needed. `stopped` says, to any thread, that the run is about
  /// to end; a large graph then stays in its lists.
  SearchGraph(const Problem& problem, Simd simd, std::optional<Layout> layout = {},
              std::function<bool()> stopped = {});

  /// For a method's set-up, which may then be cut short: the method must still find cliques, but
  /// they need not be good ones.
  [[nodiscard]] bool stopped() const { return stopped_ && stopped_(); }
  /// A pass of such a set-up. Returns false if it was stopped before the last vertex.
  template <class Visit>
  bool for_each_vertex(Visit&& visit, std::size_t work_per_vertex = 1) const {
    std::size_t work = 0;
    for (const Vertex v : vertices_) {
      visit(v);
      work += work_per_vertex + degree(v);
      if (work < kWorkBetweenStopChecks) continue;
      if (stopped()) return false;
      work = 0;
    }
    return true;
  }

  /// For the size limits, and for for_each_edge.
  [[nodiscard]] const Problem& problem() const { return problem_; }
  [[nodiscard]] Simd simd() const { return simd_; }
  [[nodiscard]] Layout layout() const { return layout_; }
  /// If not, the graph may have millions of vertices: avoid work for each vertex at each move.
  [[nodiscard]] bool is_dense() const { return layout_ != Layout::kLists; }

  [[nodiscard]] std::size_t vertex_count() const { return vertices_.size(); }
  /// 0, 1, 2, ...
  [[nodiscard]] std::span<const Vertex> vertices() const { return vertices_; }
  [[nodiscard]] std::size_t degree(Vertex v) const { return problem_.graph().degree(v); }
  [[nodiscard]] std::span<const Vertex> neighbours(Vertex v) const {
    return problem_.graph().neighbours(v);
  }
  [[nodiscard]] Weight vertex_weight(Vertex v) const { return problem_.vertex_weight(v); }

  /// Nothing for a pair that is not an edge. One load if dense, else a binary search.
  [[nodiscard]] std::optional<Weight> edge_weight(Vertex u, Vertex v) const {
    switch (layout_) {
      case Layout::kRows16:
        return weight_of(rows16_[u * stride_ + v]);
      case Layout::kRows32:
        return weight_of(rows32_[u * stride_ + v]);
      case Layout::kRows64:
        return weight_of(rows64_[u * stride_ + v]);
      default:
        return problem_.edge_weight(u, v);
    }
  }
  [[nodiscard]] bool adjacent(Vertex u, Vertex v) const { return edge_weight(u, v).has_value(); }

  /// The length of a padded row.
  [[nodiscard]] std::size_t stride() const { return stride_; }
  /// The matrix of a dense graph, whose entries have the type that layout() names.
  [[nodiscard]] const void* rows() const;
  /// The words of a row of bits, padded to whole cache lines.
  [[nodiscard]] std::size_t word_count() const { return word_count_; }
  /// For a dense graph, the vertices that are not adjacent to v, itself among them, as bits. The
  /// padding may have any value.
  [[nodiscard]] const std::uint64_t* non_edges(Vertex v) const {
    return &non_edges_[v * word_count_];
  }

 private:
  template <class Entry>
  static std::optional<Weight> weight_of(Entry entry) {
    if (entry == kNoEdge<Entry>) return std::nullopt;
    return entry;
  }

  void make_rows(Layout least);

  const Problem& problem_;
  std::function<bool()> stopped_;
  Simd simd_;
  Layout layout_ = Layout::kLists;
  std::size_t stride_;
  std::size_t word_count_;
  std::vector<Vertex> vertices_;
  AlignedVector<std::int16_t> rows16_;
  AlignedVector<std::int32_t> rows32_;
  AlignedVector<std::int64_t> rows64_;
  AlignedVector<std::uint64_t> non_edges_;
};

}  // namespace mewc
