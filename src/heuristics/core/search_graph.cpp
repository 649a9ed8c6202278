#include "heuristics/core/search_graph.hpp"

#include <numeric>
#include <utility>

#include "graph/wide.hpp"
#include "heuristics/core/state_kernels.hpp"
#include "search/tuning.hpp"

namespace mewc {
namespace {

/// A large matrix must not take many times the memory of the lists.
bool suits_rows(const Graph& graph) {
  return graph.density() >= (graph.vertex_count() <= 8192 ? kDefaultTuning.matrix_density : 0.25);
}

/// False, and no rows, if a weight does not fit or the run is stopped.
template <class Entry>
bool fill_rows(const SearchGraph& graph, AlignedVector<Entry>& rows) {
  const std::size_t stride = graph.stride();
  rows.reserve(graph.vertex_count() * stride);
  bool fits = true;
  const auto fill = [&](Vertex v) {
    if (!fits) return;
    rows.resize((v + 1) * stride, kNoEdge<Entry>);
    Entry* row = &rows[v * stride];
    graph.problem().for_each_edge(v, [&](Vertex u, Weight weight) {
      row[u] = static_cast<Entry>(weight);
      fits &= weight > kNoEdge<Entry> && weight <= std::numeric_limits<Entry>::max();
    });
  };
  if (graph.for_each_vertex(fill, stride) && fits) return true;
  rows = AlignedVector<Entry>();
  return false;
}

}  // namespace

SearchGraph::SearchGraph(const Problem& problem, Simd simd, std::optional<Layout> layout,
                         std::function<bool()> stopped)
    : problem_(problem),
      stopped_(std::move(stopped)),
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
  if (least <= Layout::kRows16 && fill_rows(*this, rows16_)) {
    layout_ = Layout::kRows16;
  } else if (least <= Layout::kRows32 && fill_rows(*this, rows32_)) {
    layout_ = Layout::kRows32;
  } else if (fill_rows(*this, rows64_)) {
    layout_ = Layout::kRows64;
  } else {
    return;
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
