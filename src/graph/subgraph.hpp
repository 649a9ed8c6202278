// The graphs that an objective makes of a file's graph.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "graph/stop_poll.hpp"
#include "mewc/problem.hpp"

namespace mewc {

/// With the edges that the objective leaves, in this order: magnitudes, the range of weights, the
/// complement, and then none within a group or at an excluded vertex. Vertices keep their numbers.
/// Throws InputError if the objective does not fit the graph.
Graph shaped_graph(const Graph& graph, const Objective& objective, const StopPoll& poll = {});

/// The pairs that shaped_graph() would not join, but for those with an excluded vertex. Nothing
/// unless that is a complement whose edges weigh the same and outnumber these pairs.
std::optional<Graph> shaped_conflicts(const Graph& graph, const Objective& objective,
                                      const StopPoll& poll = {});

/// The vertices of a shaped graph that can join the included ones, in increasing order.
std::vector<Vertex> free_vertices(const Graph& shaped, const Objective& objective);
/// The same by its conflicts.
std::vector<Vertex> vertices_without_conflict(const Graph& conflicts, const Objective& objective);

/// For each of `count` vertices, whether it is one of these.
std::vector<bool> marks_of(std::span<const Vertex> vertices, std::size_t count);

/// The graph on these vertices, which are in increasing order, without labels.
GraphData induced_subgraph(const Graph& graph, std::span<const Vertex> kept,
                           const StopPoll& poll = {});
VertexLabels labels_of(const VertexLabels& labels, std::span<const Vertex> kept);

/// With the other sign on every weight.
Graph negated_graph(const Graph& graph);

}  // namespace mewc
