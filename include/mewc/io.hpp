#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "mewc/graph.hpp"
#include "mewc/problem.hpp"

namespace mewc {

/// What to do when an edge is given twice with different weights.
enum class Duplicates { kRefuse, kMax, kMin, kSum };

/// The cosine distance is 1 less the cosine of the angle at the origin.
enum class Metric { kEuclidean, kManhattan, kCosine };

/// Input past one of these is refused.
struct ReadLimits {
  std::uint64_t vertices = 1'000'000'000;
  /// Vertices that a header declares beyond those that the rest of the file could mention.
  std::uint64_t unmentioned_vertices = 10'000'000;
  std::uint64_t edges = 4'000'000'000;
  std::uint64_t line_bytes = std::uint64_t{256} << 20;
  /// Of a stream or an unpacked file. A quarter of the usable memory, if that is less.
  std::uint64_t unpacked_bytes = std::uint64_t{64} << 30;
};

/// Threads that a caller lends for reading a large file; see lend_threads() in cluster.hpp.
struct LentThreads {
  unsigned count = 1;
  /// Calls task(i) for each i below `tasks`, on any of the threads, and waits. No task throws.
  std::function<void(std::size_t tasks, const std::function<void(std::size_t)>& task)> run{};
};

/// Each option settles something that a file can leave open.
struct ReadOptions {
  /// A name from formats(); empty to detect it.
  std::string format;
  /// The file to read from a zip or tar archive that holds several.
  std::string member;
  /// As iconv knows it. If empty, text is UTF-8 unless the file says otherwise.
  std::string encoding;
  /// Read a file that has fewer edges than its header declares.
  bool ignore_counts = false;
  /// Which of a Pajek file's relations to read: a name, a number or "all".
  std::string relation;
  /// The file is a table of points, and every pair is an edge that weighs its distance.
  std::optional<Metric> metric;

  /// What separates the cells of a table or a matrix.
  std::optional<char> delimiter;
  /// Whether the first row of an edge list, a table or a matrix holds headings.
  std::optional<bool> header;
  /// The columns of an edge list or a table that hold an edge's ends and its weight, each by its
  /// heading or its number from 1. With two, the edges have no weights. Under a metric, they are
  /// the coordinates.
  std::vector<std::string> columns;

  /// The attribute or column that holds the edges' weights, or "none".
  std::string weight_attribute;
  /// The same for the vertices.
  std::string vertex_attribute;
  /// '.' or ','. The other one may then group thousands.
  std::optional<char> decimal_mark;
  Duplicates duplicates = Duplicates::kRefuse;
  /// A weight that stands for no edge, such as "0", "-1", "inf" or "NA". In a matrix, 0 is then an
  /// edge unless it is that weight.
  std::string no_edge;
  /// A 0 in a square matrix is an edge of weight 0, not a missing edge.
  bool zero_is_edge = false;
  /// A decimal number: the weight of an edge that has none, where others have.
  std::string missing_weight;
  /// The diagonal of a matrix holds the vertices' weights.
  bool diagonal_weights = false;

  /// If false, a file that leaves open where its edge weights are is read without them.
  bool needs_edge_weights = true;
  /// If false, the caller drops all edges of weight 0, so a file may leave open whether they are
  /// any.
  bool needs_zeros = true;
  /// If true, a table's column headed "cost" holds costs, and neither weights nor coordinates.
  bool needs_costs = false;
  /// If true, the caller heeds GraphFile::doubtful_row. If false, a file with one is refused.
  bool allows_doubtful_row = false;

  ReadLimits limits;
  ShouldStop should_stop;
  /// They change no graph, warning or error. Only the calling thread asks `should_stop`.
  LentThreads threads;
};

/// A first row that was read as an edge, but could be headings. Without it the graph would lack
/// only this edge and the vertices that it adds, so a best clique that has none of those is the
/// best under both readings.
struct DoubtfulRow {
  Vertex u = 0;
  Vertex v = 0;
  /// Whether no other row names the vertex.
  bool adds_u = false;
  bool adds_v = false;
  /// What to throw where the answer depends on the row.
  Diagnostic refusal;
};

struct GraphFile {
  Graph graph;
  /// A name from formats().
  std::string format;
  /// The clique size that the file asks for, as MDPLIB's header does.
  std::optional<std::size_t> size;
  /// What was odd about the file, such as loops and repeated edges.
  std::vector<Diagnostic> warnings;
  std::optional<DoubtfulRow> doubtful_row{};
  /// Such as "column 'score'" or "attribute 'weight'"; empty where the format leaves no choice.
  std::string edge_weight_source{};
  std::string vertex_weight_source{};
  /// For points: each edge's weight is within 10 to this power of a distance of negative type.
  std::optional<int> distance_error{};
};

struct FormatInfo {
  std::string name;
  std::vector<std::string> extensions;
  bool readable = true;
  bool writable = true;
};

std::vector<FormatInfo> formats();

/// Reads a file, or standard input for "-". Throws InputError: "file:line: cause; remedy".
GraphFile read_graph(const std::filesystem::path& path, const ReadOptions& options = {});

/// The same for a file's bytes. `name` is used in messages, and its extension in detection.
GraphFile parse_graph(std::string_view bytes, const std::string& name,
                      const ReadOptions& options = {});

struct WriteOptions {
  /// A name from formats(); empty to go by the extension, or DIMACS for standard output.
  std::string format;
  /// As GraphFile::size.
  std::optional<std::size_t> size;
  /// The clique that a Graphviz or GraphML file marks.
  std::vector<Vertex> highlight;
  /// Whether comments in a DIMACS file name the vertices, so that mewc-check finds them in a table.
  bool lists_names = false;
};

/// Writes a file, or standard output for "-". Returns notes on what the format could not hold.
std::vector<Diagnostic> write_graph(const std::filesystem::path& path, const Graph& graph,
                                    const WriteOptions& options = {});

/// What a solution file claims. The vertices exist but need not be a clique.
struct SolutionFile {
  std::size_t size = 0;
  /// A decimal number, as written.
  std::string weight;
  std::vector<Vertex> vertices;
};

SolutionFile read_solution(const std::filesystem::path& path, const Graph& graph);

/// Replaces the file atomically.
void write_solution(const std::filesystem::path& path, const Problem& problem,
                    const Clique& clique);

}  // namespace mewc
