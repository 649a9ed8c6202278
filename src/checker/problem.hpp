// The problem that a claim is about, and the nodes into which a proof divides it.
#pragma once

#include <istream>
#include <span>
#include <vector>

#include "table.hpp"
#include "words.hpp"

namespace checker {

/// From 0 here, and from 1 in the files.
using Vertex = std::uint32_t;
using Weight = std::int64_t;
inline constexpr Weight kNoEdge = INT64_MIN;

inline Weight as_weight(Integer number) { return number.within(kNoEdge + 1, INT64_MAX); }

enum class Rule { kNone, kFile, kUnit, kMod200 };

/// Which weights count. With neither rule the file's own do, or 1 for each edge if it has none.
struct Rules {
  Rule edges = Rule::kNone;
  Rule vertices = Rule::kNone;
};

struct Graph {
  struct Edge {
    Vertex to;
    Weight weight;
    // NOLINTNEXTLINE(modernize-use-nullptr): as in integer.hpp.
    auto operator<=>(const Edge&) const = default;
  };

  /// Reads DIMACS text, with weights in units of 10 to the `unit`. Throws a Rejection if it is not
  /// the graph of a certificate with this unit and size, and std::runtime_error if it is no graph.
  /// `table_file` may be null.
  Graph(std::istream& file, std::istream* table_file, Rules asked, std::int64_t unit,
        std::size_t size);

  [[nodiscard]] std::size_t size() const { return weights.size(); }
  [[nodiscard]] Vertex vertex(std::string_view word) const {
    return static_cast<Vertex>(integer_of(word).within(1, std::ssize(weights)) - 1);
  }
  [[nodiscard]] Weight edge(Vertex u, Vertex v) const;
  /// Rejects what is no clique.
  [[nodiscard]] Integer weigh(std::span<const Vertex> clique) const;

  Rules rules;
  Table table;
  std::size_t edge_count = 0;
  std::vector<Weight> weights;
  /// For each vertex, in increasing order.
  std::vector<std::vector<Edge>> edges;
};

/// A linear constraint: the constant and the coefficients of a clique's vertices add up to 0 or
/// more.
struct Row {
  Integer constant;
  std::vector<Integer> coefficients;
  /// No vertex is in the groups of two quotas.
  bool is_quota = false;

  [[nodiscard]] Integer at(std::span<const Vertex> clique) const {
    Integer sum = constant;
    for (const Vertex v : clique) sum += coefficients[v];
    return sum;
  }
};

/// The steps must show that no clique which satisfies the rows weighs more than the threshold.
struct Problem {
  Graph graph;
  std::vector<Row> rows{};
  /// The rows imply these two, which the search prunes with.
  std::int64_t least_size = 1;
  std::int64_t most_size = 0;
  Integer threshold{};

  [[nodiscard]] bool allows(std::span<const Vertex> clique) const {
    return std::ranges::all_of(rows, [&](const Row& row) { return row.at(clique) >= 0; });
  }
};

/// The cliques that are made of `clique` and some of the candidates, or none of them.
struct Node {
  std::vector<Vertex> clique;
  /// In increasing order. Each is adjacent to all of `clique`.
  std::vector<Vertex> candidates;
  /// Whether contrary conclusions have left it no clique at all.
  bool is_void = false;
};

/// A node's candidates, by their places in it.
struct Subgraph {
  Subgraph(const Problem& problem, const Node& node);

  [[nodiscard]] Weight edge(std::size_t i, std::size_t j) const { return edges[i * size + j]; }

  std::size_t size;
  /// What the candidates may add to the node's clique without passing the threshold.
  Integer gap;
  /// Each candidate's own weight and that of its edges into the clique.
  std::vector<Integer> gains;
  std::vector<Weight> edges;
};

}  // namespace checker
