#include "solve/cluster/graph_broadcast.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <utility>

#include "parallel/ranks/wire.hpp"

namespace mewc {
namespace {

/// Between pieces of this size, the ranks can stop.
constexpr std::size_t kPieceBytes = 16 << 20;

/// Sends `source` from rank 0 into `copy` elsewhere; numbers go without a buffer in between.
template <class Item>
void broadcast_array(Communicator& ranks, const std::vector<Item>& source, std::vector<Item>& copy,
                     const StopPoll& poll) {
  const bool sending = ranks.rank() == 0;
  std::size_t size = source.size();
  ranks.broadcast(std::as_writable_bytes(std::span(&size, 1)));
  if (!sending) copy.reserve(size);
  for (std::size_t done = 0; done < size;) {
    const std::size_t count = std::min(size - done, kPieceBytes / sizeof(Item));
    if (!sending) copy.resize(done + count);
    // Rank 0's data is only read.
    const std::span piece((sending ? const_cast<Item*>(source.data()) : copy.data()) + done, count);
    if constexpr (Scalar<Item>) {
      ranks.broadcast(std::as_writable_bytes(piece));
    } else {
      std::vector<Item> items(piece.begin(), piece.end());
      broadcast_values(ranks, items);
      if (!sending) std::ranges::move(items, piece.begin());
    }
    done += count;
    poll.advance(count);
  }
}

void broadcast_as_bit_matrix(Communicator& ranks, const Graph& graph, GraphData& copy,
                             const StopPoll& poll) {
  const bool sending = ranks.rank() == 0;
  const std::size_t n = sending ? graph.vertex_count() : copy.offsets.size() - 1;
  const std::size_t row_words = (n + 63) / 64;
  std::vector<std::uint64_t> matrix;
  if (sending) poll.resize(matrix, n * row_words);
  for (Vertex v = 0; sending && v < n; ++v) {
    poll.advance(graph.degree(v));
    for (const Vertex u : graph.neighbours(v)) {
      matrix[v * row_words + u / 64] |= std::uint64_t{1} << (u % 64);
    }
  }
  std::vector<std::uint64_t> received;
  broadcast_array(ranks, matrix, received, poll);
  if (sending) return;

  copy.neighbours.reserve(copy.offsets.back());
  for (std::size_t word = 0; word < received.size(); ++word) {
    poll.advance(64);
    const std::size_t first = word % row_words * 64;
    for (std::uint64_t bits = received[word]; bits != 0; bits &= bits - 1) {
      copy.neighbours.push_back(static_cast<Vertex>(first + std::countr_zero(bits)));
    }
  }
}

}  // namespace

void broadcast_graph(Communicator& ranks, Graph& graph, const StopPoll& poll) {
  if (ranks.size() == 1) return;
  const GraphData& source = graph.data();
  GraphData copy;
  copy.scale = source.scale;
  copy.labels.first_id = source.labels.first_id;
  bool dense = graph.density() > 1.0 / (8 * sizeof(Vertex));
  broadcast_values(ranks, dense, copy.scale.exponent, copy.scale.rounded, copy.scale.large,
                   copy.scale.penalty_step, copy.scale.penalty, copy.scale.penalties_differ,
                   copy.labels.first_id);
  broadcast_array(ranks, source.labels.ids, copy.labels.ids, poll);
  broadcast_array(ranks, source.labels.names, copy.labels.names, poll);
  broadcast_array(ranks, source.offsets, copy.offsets, poll);
  if (dense) {
    broadcast_as_bit_matrix(ranks, graph, copy, poll);
  } else {
    broadcast_array(ranks, source.neighbours, copy.neighbours, poll);
  }
  broadcast_array(ranks, source.edge_weights, copy.edge_weights, poll);
  broadcast_array(ranks, source.vertex_weights, copy.vertex_weights, poll);
  if (ranks.rank() != 0) graph = Graph(std::move(copy));
}

}  // namespace mewc
