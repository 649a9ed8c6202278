#include "solve/cluster/graph_broadcast.hpp"

#include <bit>
#include <cstdint>
#include <utility>

#include "parallel/ranks/wire.hpp"

namespace mewc {
namespace {

/// Sends `source` from rank 0 into `copy` elsewhere, without a buffer in between.
template <class Item>
void broadcast_array(Communicator& ranks, const std::vector<Item>& source,
                     std::vector<Item>& copy) {
  std::size_t size = source.size();
  ranks.broadcast(std::as_writable_bytes(std::span(&size, 1)));
  if (size == 0) return;
  if (ranks.rank() != 0) copy.resize(size);
  // Rank 0's data is only read.
  Item* data = ranks.rank() == 0 ? const_cast<Item*>(source.data()) : copy.data();
  ranks.broadcast(std::as_writable_bytes(std::span(data, size)));
}

void broadcast_as_bit_matrix(Communicator& ranks, const Graph& graph, GraphData& copy) {
  const bool sending = ranks.rank() == 0;
  const std::size_t n = sending ? graph.vertex_count() : copy.offsets.size() - 1;
  const std::size_t row_words = (n + 63) / 64;
  std::vector<std::uint64_t> matrix(n * row_words);
  for (Vertex v = 0; sending && v < n; ++v) {
    for (const Vertex u : graph.neighbours(v)) {
      matrix[v * row_words + u / 64] |= std::uint64_t{1} << (u % 64);
    }
  }
  ranks.broadcast(std::as_writable_bytes(std::span(matrix)));
  if (sending) return;

  copy.neighbours.reserve(copy.offsets.back());
  for (std::size_t word = 0; word < matrix.size(); ++word) {
    const std::size_t first = word % row_words * 64;
    for (std::uint64_t bits = matrix[word]; bits != 0; bits &= bits - 1) {
      copy.neighbours.push_back(static_cast<Vertex>(first + std::countr_zero(bits)));
    }
  }
}

}  // namespace

void broadcast_graph(Communicator& ranks, Graph& graph) {
  if (ranks.size() == 1) return;
  const GraphData& source = graph.data();
  GraphData copy;
  copy.scale = source.scale;
  copy.labels = source.labels;
  bool dense = graph.density() > 1.0 / (8 * sizeof(Vertex));
  broadcast_values(ranks, dense, copy.scale.exponent, copy.scale.rounded, copy.scale.large,
                   copy.scale.penalty_step, copy.scale.penalty, copy.scale.penalties_differ,
                   copy.labels.first_id, copy.labels.ids, copy.labels.names);
  broadcast_array(ranks, source.offsets, copy.offsets);
  if (dense) {
    broadcast_as_bit_matrix(ranks, graph, copy);
  } else {
    broadcast_array(ranks, source.neighbours, copy.neighbours);
  }
  broadcast_array(ranks, source.edge_weights, copy.edge_weights);
  broadcast_array(ranks, source.vertex_weights, copy.vertex_weights);
  if (ranks.rank() != 0) graph = Graph(std::move(copy));
}

}  // namespace mewc
