#include "heuristics/core/search_graph.hpp"

#include <numeric>

#include "graph/wide.hpp"
#include "heuristics/core/state_kernels.hpp"
#include "search/tuning.hpp"

namespace mewc {
namespace {

/// A large matrix must not take many times the memory of the lists.
bool suits_rows(const Graph& graph) {
  return graph.density() >= (graph.vertex_count() <= 8192 ? kDefaultTuning.matrix_density : 0.25);
}

/// False, and no rows, if a weight does not fit.
template <class Entry>
bool fill_rows(const Problem& problem, std::size_t stride, AlignedVector<Entry>& rows) {
  rows.reserve(problem.vertex_count() * stride);
  bool fits = true;
  for (Vertex v = 0; v < problem.vertex_count() && fits; ++v) {
    rows.resize((v + 1) * stride, kNoEdge<Entry>);
    Entry* row = &rows[v * stride];
    problem.for_each_edge(v, [&](Vertex u, Weight weight) {
      row[u] = static_cast<Entry>(weight);
      fits &= weight > kNoEdge<Entry> && weight <= std::numeric_limits<Entry>::max();
    });
  }
  if (!fits) rows = AlignedVector<Entry>();
  return fits;
}

}  // namespace

SearchGraph::SearchGraph(const Problem& problem, Simd simd, std::optional<Layout> layout)
    : problem_(problem),
      simd_(simd),
      stride_(divide_up(problem.vertex_count(), kRowStep) * kRowStep),
      word_count_(divide_up<std::size_t>(problem.vertex_count(), 512) * 8),
      vertices_(problem.vertex_count()) {
  std::iota(vertices_.begin(), vertices_.end(), Vertex{0});
  if (vertex_count() > kMostDenseVertices || layout == Layout::kLists) return;
  if (layout || suits_rows(problem.graph())) {
    make_rows(layout.value_or(Layout::kRows16));
  }
}

void SearchGraph::make_rows(Layout least) {
  if (least <= Layout::kRows16 && fill_rows(problem_, stride_, rows16_)) {
    layout_ = Layout::kRows16;
  } else if (least <= Layout::kRows32 && fill_rows(problem_, stride_, rows32_)) {
    layout_ = Layout::kRows32;
  } else {
    fill_rows(problem_, stride_, rows64_);
    layout_ = Layout::kRows64;
  }
  non_edges_.resize(vertex_count() * word_count_);
  const auto mark_non_edges = state_kernels(simd_, layout_).mark_non_edges;
  for (const Vertex v : vertices_) mark_non_edges(rows(), stride_, v, &non_edges_[v * word_count_]);
}

const void* SearchGraph::rows() const {
  if (layout_ == Layout::kRows16) return rows16_.data();
  if (layout_ == Layout::kRows32) return rows32_.data();
  return rows64_.data();
}

}  // namespace mewc
