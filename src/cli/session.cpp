#include "cli/session.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>

#include "cli/output/text.hpp"
#include "cli/signals.hpp"
#include "io/atomic_file.hpp"

namespace mewc::cli {
namespace {

namespace fs = std::filesystem;

bool same_file(const fs::path& one, const fs::path& other) {
  if (other.empty() || other == "-") return false;
  if (is_stream(one) && is_stream(other)) return false;
  std::error_code ignored;
  if (fs::exists(one, ignored)) {
    return fs::is_regular_file(one, ignored) && fs::equivalent(one, other, ignored);
  }
  return fs::absolute(one).lexically_normal() == fs::absolute(other).lexically_normal();
}

void check_writable(const fs::path& path) {
  std::error_code ignored;
  if (fs::is_directory(path, ignored)) {
    throw InputError(fmt::format("{}: is a folder; name a file", path.string()));
  }
  const fs::path holder = fs::exists(path, ignored) ? path : fs::absolute(path).parent_path() / ".";
  if (is_stream(path) ? !can_write_stream(path) : access(holder.c_str(), W_OK) != 0) {
    throw InputError(fmt::format("{}: cannot be written: {}; choose another place", path.string(),
                                 std::strerror(errno)));
  }
}

}  // namespace

GraphFile read_graph_operand(const Session& session, const ShouldStop& should_stop) {
  ReadOptions options = session.request.read;
  options.should_stop = should_stop;
  GraphFile file = read_graph(session.request.operands.front(), options);
  for (const std::string& warning : file.warnings) session.console.note(warning);
  return file;
}

Problem pose_problem(const Session& session, const GraphFile& file, const ShouldStop& should_stop) {
  const Request& request = session.request;
  Objective objective = request.objective;
  const bool sized = request.has("size") || request.has("min-size") || request.has("max-size");
  if (file.size && !sized && request.command != kEnumerate) {
    objective.min_size = objective.max_size = *file.size;
    session.console.note(fmt::format("the file asks for exactly {}; --size overrides it",
                                     counted(*file.size, "vertex", "vertices")));
  }
  try {
    Problem problem(file.graph, objective, should_stop);
    const bool weights_matter = request.command != kEnumerate || request.min_weight;
    for (const std::string& note : problem.notes()) {
      if (weights_matter) session.console.note(note);
    }
    if (weights_matter) problem.check_weight();
    const bool weights_show = weights_matter || (request.json && !request.count);
    if (weights_show && session.is_root() && problem.rounding() >= Rounding::kCoarse) {
      session.console.warning(problem.rounding_warning());
    }
    return problem;
  } catch (const InputError& error) {
    throw InputError(request.operands.front() + ": " + error.what());
  }
}

Input load_input(const Session& session) {
  const Request& request = session.request;
  catch_termination_signals();
  // Each of --runs has the whole time limit to itself.
  const std::optional<double> limit = request.runs ? std::nullopt : request.options.time_limit;
  const auto is_late = [&](double grace) { return limit && session.seconds() >= *limit + grace; };
  // Rank 0 names the reason, so its clock must be the first to run out.
  constexpr double kGraceOfOtherRanks = 0.1;
  const ShouldStop should_stop = [&] {
    return stop_requested() || is_late(session.is_root() ? 0 : kGraceOfOtherRanks);
  };

  GraphFile file;
  try {
    file = session.cluster.share_graph(
        [&] {
          check_destinations(request);
          return read_graph_operand(session, should_stop);
        },
        should_stop);
    session.console.line(fmt::format("{}: {}, {}, {}", request.operands.front(), file.format,
                                     counted(file.graph.vertex_count(), "vertex", "vertices"),
                                     counted(file.graph.edge_count(), "edge", "edges")));
    std::optional<Problem> problem;
    session.cluster.together([&] { problem = pose_problem(session, file, should_stop); });
    return {std::move(file), std::move(problem).value()};
  } catch (const Stopped& stopped) {
    session.console.note(stopped.what());
    Result result;
    result.stopped_by =
        is_late(0) && !stop_requested() ? StopReason::kTimeLimit : StopReason::kSignal;
    result.seconds = session.seconds();
    result.ranks = session.cluster.size();
    return {std::move(file), Problem(Graph()), result};
  }
}

Controls controls_of(const Session& session) {
  Controls controls;
  Console& console = session.console;
  controls.on_note = [&console](std::string_view note) { console.note(note); };
  if (!session.request.quiet) {
    controls.on_progress = [&console](const Progress& now) { console.progress(now); };
  }
  controls.interrupt = &stop_requested();
  controls.seconds_spent = session.seconds();
  controls.cluster = &session.cluster;
  return controls;
}

std::optional<std::string> clique_fault(const Problem& problem, std::span<const Vertex> vertices) {
  const auto name = [&](const Vertex& v) { return vertex_list(problem.graph().labels(), {&v, 1}); };
  if (vertices.empty()) return "it has no vertices";
  for (std::size_t i = 0; i < vertices.size(); ++i) {
    const Vertex v = vertices[i];
    for (const Vertex u : vertices.first(i)) {
      if (u == v) return fmt::format("{} is listed twice", name(v));
      if (!problem.graph().adjacent(u, v)) {
        return fmt::format("{} and {} are not adjacent{}", name(u), name(v),
                           problem.objective().complement ? " in the complement" : "");
      }
    }
  }
  return std::nullopt;
}

void check_destinations(const Request& request) {
  using Role = std::pair<std::string_view, fs::path>;
  const Role graph{"the graph", request.operands.front()};
  const Role initial{"--initial", request.initial};
  const Role checkpoint{"--checkpoint", request.options.checkpoint};
  const Role output{"--output", request.output};
  const auto check = [](const Role& written, std::initializer_list<Role> others) {
    const auto& [option, path] = written;
    if (path.empty()) return;
    if (path == "-") throw InputError(fmt::format("{} cannot be '-'; name a file", option));
    check_writable(path);
    for (const Role& other : others) {
      if (!same_file(path, other.second)) continue;
      throw InputError(fmt::format("{}: {} would overwrite {}; choose another name", path.string(),
                                   option, other.first));
    }
  };
  check(checkpoint, {graph, initial});
  // --output may replace --initial: that is how a solution is improved in place.
  check(output, {graph, checkpoint});
  check({"--trace", request.trace}, {graph, initial, checkpoint, output});
}

}  // namespace mewc::cli
