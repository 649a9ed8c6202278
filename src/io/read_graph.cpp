// From bytes to a graph: unpack, decode, detect the format, parse, build.
#include "io/detection.hpp"
#include "io/encoding.hpp"
#include "io/packing/packing.hpp"
#include "io/tables/points_table.hpp"
#include "io/vertex_finder.hpp"

namespace mewc {
namespace io {
namespace {

GraphFile parse_as(const Format& format, Bytes content, const ReadOptions& options,
                   const Diagnostics& earlier) {
  Diagnostics diagnostics = earlier;
  Reading reading(content.view(), options, diagnostics);
  format.read(reading);
  if (const auto mark = reading.weights.corrected_mark()) {
    ReadOptions settled = options;
    settled.decimal_mark = mark;
    reading.builder.forget_edges();
    return parse_as(format, std::move(content), settled, earlier);
  }
  if (!options.columns.empty() && format.read != read_table) {
    diagnostics.note(kWholeFile,
                     MEWC_OPTION("columns") " was ignored: the format {} has none to choose",
                     format.name);
  }
  const auto names = [](const std::string& option) {
    return !option.empty() && option != kNoAttribute;
  };
  if ((!reading.has_edge_attributes && names(options.weight_attribute)) ||
      (!reading.has_vertex_attributes && names(options.vertex_attribute))) {
    diagnostics.fail(kWholeFile,
                     "the format {} has no such attributes; leave out " MEWC_OPTION(
                         "weight-attribute") " and " MEWC_OPTION("vertex-attribute"),
                     format.name);
  }
  if (!reading.has_relations && !options.relation.empty() && options.relation != "all") {
    diagnostics.fail(kWholeFile,
                     "the format {} has no relations; leave out " MEWC_OPTION("relation"),
                     format.name);
  }
  // A large file's text and its adjacency lists need not be in memory together.
  content = Bytes();
  GraphFile file{reading.builder.finish(),    std::string(format.name), reading.size,
                 diagnostics.warnings(),      reading.doubtful_row,     reading.edge_weight_source,
                 reading.vertex_weight_source};
  if (!file.graph.has_edge_weights()) file.edge_weight_source.clear();
  if (file.doubtful_row) {
    if (!options.allows_doubtful_row) throw InputError(file.doubtful_row->refusal);
    const VertexFinder finder(file.graph);
    file.doubtful_row->u = finder.find(reading.doubtful_ends[0]).value();
    file.doubtful_row->v = finder.find(reading.doubtful_ends[1]).value();
  }
  return file;
}

GraphFile parse(NamedBytes file, const ReadOptions& options, Diagnostics& diagnostics) try {
  const Format* format = options.format.empty() ? nullptr : &format_named(options.format);
  auto [content, name, is_sparse_matrix] = unpack(std::move(file), options, diagnostics);
  if (options.metric) {
    if (is_numpy_array(content.view()))
      return read_points_array(content.view(), options, diagnostics);
    content = decode(std::move(content), options.encoding, diagnostics);
    return read_points_table(content.view(), options, diagnostics);
  }
  const auto is_open = [&](std::string_view kin) {
    return format == nullptr || format->name == kin;
  };
  if (is_open("dimacs") && is_binary_dimacs(content.view()))
    format = &format_named("dimacs-binary");
  if (is_open("npz") && is_numpy_array(content.view())) format = &format_named("npy");
  if (is_open("npy") && is_sparse_matrix) format = &format_named("npz");
  const bool is_binary =
      format != nullptr && (format->read == read_binary_dimacs || format->read == read_numpy ||
                            format->read == read_sparse_numpy);
  if (!is_binary) {
    content = decode(std::move(content), options.encoding, diagnostics,
                     Parts(options.threads, options.should_stop));
  }
  if (trimmed(content.view()).empty()) {
    diagnostics.fail(kWholeFile, "the file is empty; give one that holds a graph");
  }
  if (format == nullptr) format = &detect_format(content.view(), name, options, diagnostics);
  return parse_as(*format, std::move(content), options, diagnostics);
} catch (const std::bad_alloc&) {
  diagnostics.fail(kWholeFile,
                   "there is too little memory to read it; ask for more, or use a smaller graph");
}

}  // namespace
}  // namespace io

GraphFile read_graph(const std::filesystem::path& path, const ReadOptions& options) {
  io::Diagnostics diagnostics(io::display_name(path), options.should_stop);
  return io::parse({io::load(path, options.limits, diagnostics), path.string()}, options,
                   diagnostics);
}

GraphFile parse_graph(std::string_view bytes, const std::string& name, const ReadOptions& options) {
  io::Diagnostics diagnostics(name, options.should_stop);
  return io::parse({io::Bytes(bytes), name}, options, diagnostics);
}

}  // namespace mewc
