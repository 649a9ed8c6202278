// A graph travels as one block, which the ranks then use where it lies.
#include "solve/cluster/graph_broadcast.hpp"

#include <algorithm>
#include <cstdint>
#include <utility>

#include "exact/core/frame.hpp"
#include "graph/complement.hpp"
#include "parallel/ranks/collectives.hpp"
#include "parallel/ranks/node_memory.hpp"
#include "solve/checkpoint/checksum.hpp"

namespace mewc {

void wire_fields(auto& wire, Like<WeightScale> auto& scale) {
  wire(scale.exponent, scale.rounded, scale.large, scale.penalty_step, scale.penalty,
       scale.penalties_differ, scale.negated);
}

void wire_fields(auto& wire, Like<Objective> auto& objective) {
  // A new field must not be forgotten.
  auto& [edges, vertices, min_size, max_size, complement, minimize, absolute, least, most, groups,
         include, exclude, constraints, distance_error] = objective;
  wire(edges, vertices, min_size, max_size, complement, absolute, least, most, groups, include,
       exclude, minimize, constraints, distance_error);
}

namespace {

/// Between pieces of this size, the ranks can stop.
constexpr std::size_t kPieceBytes = 4 << 20;

struct GraphSizes {
  std::size_t vertices = 0;
  std::size_t arcs = 0;
  std::size_t edge_weights = 0;
  std::size_t vertex_weights = 0;
  std::uint64_t first_id = 0;
  std::size_t ids = 0;
  std::size_t names = 0;
  std::size_t name_bytes = 0;
};

void wire_fields(auto& wire, Like<GraphSizes> auto& sizes) {
  wire(sizes.vertices, sizes.arcs, sizes.edge_weights, sizes.vertex_weights, sizes.first_id,
       sizes.ids, sizes.names, sizes.name_bytes);
}

GraphSizes sizes_of(const Graph& graph) {
  const auto& [offsets, neighbours, edge_weights, vertex_weights] = graph.arrays();
  const VertexLabels& labels = graph.labels();
  GraphSizes sizes{graph.vertex_count(),  neighbours.size(), edge_weights.size(),
                   vertex_weights.size(), labels.first_id,   labels.ids.size(),
                   labels.names.size()};
  for (const std::string& name : labels.names) sizes.name_bytes += name.size();
  return sizes;
}

struct GraphLayout {
  explicit GraphLayout(const GraphSizes& sizes)
      : first_id(sizes.first_id),
        offsets(all.add<std::size_t>(sizes.vertices + 1)),
        edge_weights(all.add<Weight>(sizes.edge_weights)),
        vertex_weights(all.add<Weight>(sizes.vertex_weights)),
        ids(all.add<std::uint64_t>(sizes.ids)),
        name_ends(all.add<std::size_t>(sizes.names)),
        names(all.add<char>(sizes.name_bytes)),
        neighbours(all.add<Vertex>(sizes.arcs)) {}

  void write(const Graph& graph, std::byte* memory, const StopPoll& poll) const {
    const auto copy = [&](const auto& from, const auto& array) {
      poll.in_runs(from.size(), [&](std::size_t first, std::size_t end) {
        std::copy(from.data() + first, from.data() + end, array.in(memory).data() + first);
      });
    };
    copy(graph.arrays().offsets, offsets);
    copy(graph.arrays().edge_weights, edge_weights);
    copy(graph.arrays().vertex_weights, vertex_weights);
    copy(graph.labels().ids, ids);
    copy(graph.arrays().neighbours, neighbours);
    std::size_t end = 0;
    for (std::size_t v = 0; v < name_ends.count; ++v) {
      const std::string& name = graph.labels().names[v];
      poll.advance(1 + name.size());
      std::ranges::copy(name, names.in(memory).data() + end);
      name_ends.in(memory)[v] = end += name.size();
    }
  }

  [[nodiscard]] VertexLabels labels(const MemoryBlock& block) const {
    VertexLabels labels{first_id, {ids.in(block).begin(), ids.in(block).end()}, {}};
    labels.names.reserve(name_ends.count);
    std::size_t start = 0;
    for (const std::size_t end : name_ends.in(block)) {
      labels.names.emplace_back(names.in(block).data() + start, end - start);
      start = end;
    }
    return labels;
  }

  BlockLayout all;
  std::uint64_t first_id;
  BlockArray<std::size_t> offsets;
  BlockArray<Weight> edge_weights;
  BlockArray<Weight> vertex_weights;
  BlockArray<std::uint64_t> ids;
  BlockArray<std::size_t> name_ends;
  BlockArray<char> names;
  /// Last, so that a dense graph's can be sent apart.
  BlockArray<Vertex> neighbours;
};

/// Only the node's fillers have `memory`.
void broadcast_bytes(Communicator& ranks, const NodeMemory& node, std::byte* memory,
                     std::size_t bytes, const StopPoll& poll) {
  for (std::size_t done = 0; done < bytes; done += kPieceBytes) {
    const std::size_t size = std::min(bytes - done, kPieceBytes);
    ranks.multicast(memory == nullptr ? nullptr : memory + done, size, node.fillers());
    poll.advance(size / sizeof(Vertex));
  }
}

void broadcast_as_bit_matrix(Communicator& ranks, const Graph& graph, const GraphLayout& layout,
                             const NodeMemory& node, const StopPoll& poll) {
  std::byte* const memory = node.to_fill();
  const bool sending = ranks.rank() == 0;
  const std::size_t n = layout.offsets.count - 1;
  const std::size_t row_words = (n + kWordBits - 1) / kWordBits;
  std::vector<Word> matrix;
  if (memory != nullptr) poll.resize(matrix, n * row_words);
  for (Vertex v = 0; sending && v < n; ++v) {
    poll.advance(graph.degree(v));
    for (const Vertex u : graph.neighbours(v)) set_bit(&matrix[v * row_words], u);
  }
  broadcast_bytes(ranks, node,
                  memory == nullptr ? nullptr : reinterpret_cast<std::byte*>(matrix.data()),
                  n * row_words * sizeof(Word), poll);
  if (sending || memory == nullptr) return;

  Vertex* next = layout.neighbours.in(memory).data();
  for (Vertex v = 0; v < n; ++v) {
    poll.advance(n);
    for_each_bit(&matrix[v * row_words], row_words,
                 [&](std::size_t u) { *next++ = static_cast<Vertex>(u); });
  }
}

}  // namespace

MemoryBlock broadcast_graph(Communicator& ranks, Graph& graph, std::vector<Diagnostic>& notes,
                            const StopPoll& poll) {
  GraphSizes sizes = ranks.rank() == 0 ? sizes_of(graph) : GraphSizes{};
  WeightScale scale = graph.scale();
  bool dense = graph.density() > 1.0 / (8 * sizeof(Vertex));
  broadcast_values(ranks, sizes, scale, dense);
  const GraphLayout layout(sizes);
  NodeMemory node(ranks, layout.all.bytes(), "the graph", poll);
  if (!node.note().empty()) notes.push_back({node.note()});

  std::byte* const memory = node.to_fill();
  if (ranks.rank() == 0) layout.write(graph, memory, poll);
  if (node.fillers().size() > 1) {
    broadcast_bytes(ranks, node, memory, dense ? layout.neighbours.offset : layout.all.bytes(),
                    poll);
    if (dense) broadcast_as_bit_matrix(ranks, graph, layout, node, poll);
  }
  // A rank that has had nothing to do may ask for a stop too.
  poll.advance(layout.all.bytes() / sizeof(Vertex));
  MemoryBlock block = node.finish([](std::byte* /*filled*/) {});
  graph = Graph({layout.offsets.in(block), layout.neighbours.in(block),
                 layout.edge_weights.in(block), layout.vertex_weights.in(block)},
                block, std::move(scale), [layout, block] { return layout.labels(block); });
  return block;
}

bool ProblemBroadcast::is_possible(Communicator& ranks, const Objective& objective,
                                   bool has_same_graph) {
  return !on_any_rank(ranks, !has_same_graph) &&
         is_same_on_all_ranks(ranks, checksum(pack(objective)));
}

Problem ProblemBroadcast::make(Communicator& ranks, const Graph& graph, const Objective& objective,
                               const ShouldStop& should_stop, MemoryBlock& memory) {
  Problem problem = ranks.rank() == 0 ? Problem(graph, objective, should_stop) : Problem();
  // A new field must not be forgotten.
  auto& [own_graph, complement, own_objective, edge_rule, vertex_rule, scale, one, residues,
         vertex_weights, has_negative_weight, wants_every_clique, notes, rounding, tolerance] =
      problem;
  bool keeps_graph = own_graph.arrays().offsets.data() == graph.arrays().offsets.data();
  bool lists_conflicts = complement != nullptr;
  broadcast_values(ranks, keeps_graph, lists_conflicts, own_objective, edge_rule, vertex_rule,
                   scale, one, residues, vertex_weights, has_negative_weight, wants_every_clique,
                   notes, rounding, tolerance);
  if (lists_conflicts) complement = std::make_shared<Complement>();
  if (keeps_graph) {
    own_graph = graph;
  } else {
    memory = broadcast_graph(ranks, own_graph, notes, StopPoll(should_stop));
  }
  return problem;
}

}  // namespace mewc
