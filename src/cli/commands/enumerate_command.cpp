// Cliques are printed as they are found, in JSON too, since there may be more than memory holds.
#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <climits>
#include <exception>
#include <utility>

#include "cli/commands/commands.hpp"
#include "cli/commands/searches.hpp"
#include "cli/options/values.hpp"
#include "cli/output/report.hpp"
#include "cli/signals.hpp"

namespace mewc::cli {
namespace {

constexpr std::string_view kCliquesOpening = "{\n  \"cliques\": [";

class CliquePrinter {
 public:
  CliquePrinter(const Problem& problem, bool json) : problem_(problem), json_(json) {}

  /// Runs inside the search, which it stops if the output fails.
  void print(std::span<const Vertex> vertices, Weight weight) {
    if (failure_) return;
    clique_.vertices.assign(vertices.begin(), vertices.end());
    clique_.weight = weight;
    std::ranges::sort(clique_.vertices);
    try {
      if (json_) {
        add(fmt::format("{}\n    {}", started_ ? "," : kCliquesOpening,
                        json_object(clique_json(problem_, clique_)).text));
      } else {
        add(vertex_list(problem_.graph().labels(), clique_.vertices) + "\n");
      }
      started_ = true;
    } catch (const std::exception&) {
      failure_ = std::current_exception();
      stop_requested() = true;
    }
  }

  void flush() {
    if (failure_) std::rethrow_exception(failure_);
    write_output(std::exchange(pending_, {}));
  }

  /// Leaves a JSON document open for more members.
  void finish() {
    flush();
    if (json_) write_output(fmt::format("{}\n  ],\n", started_ ? "" : kCliquesOpening));
  }

 private:
  /// Each write ends with a clique, and is small enough for a pipe to take whole or not at all.
  void add(const std::string& clique) {
    if (pending_.size() + clique.size() > PIPE_BUF) flush();
    pending_ += clique;
    if (to_terminal_) flush();
  }

  const Problem& problem_;
  bool json_;
  bool to_terminal_ = isatty(STDOUT_FILENO) != 0;
  std::string pending_;
  bool started_ = false;
  Clique clique_;
  std::exception_ptr failure_;
};

}  // namespace

Enumeration enumeration_of(const Request& request, const Problem& problem) {
  Enumeration enumeration;
  if (request.min_weight) enumeration.min_weight = problem.scale().at_least(*request.min_weight);
  enumeration.all = request.all;
  enumeration.limit = request.limit;
  enumeration.output = request.output;
  return enumeration;
}

int enumerate_command(const Session& session) {
  const Request& request = session.request;
  const Input input = load_input(session);
  const Problem& problem = input.problem;

  CliquePrinter printer(problem, request.json);
  Enumeration enumeration = enumeration_of(request, problem);
  const bool prints = !request.count && request.output.empty();
  if (prints) {
    enumeration.on_clique = [&](std::span<const Vertex> vertices, Weight weight) {
      printer.print(vertices, weight);
    };
    enumeration.before_checkpoint = [&] { printer.flush(); };
    if (isatty(STDOUT_FILENO) != 0) session.console.avoid_live_row();
  }
  session.console.start_table(problem.scale(), /*counting=*/true);
  const Result result =
      input.stopped ? *input.stopped
                    : enumerate(problem, enumeration, request.options, controls_of(session));
  if (!session.is_root()) return kExitOrderly;

  if (prints) printer.finish();
  show_effort(session, result);
  const bool complete = result.stopped_by == StopReason::kFinished;
  if (request.json) {
    const JsonMembers outcome{{"count", result.count},
                              {"status", kStatuses[result.status]},
                              {"stopped_by", kStopReasons[result.stopped_by]}};
    JsonMembers members = effort_json(session, input, result);
    members.insert(members.begin(), outcome.begin(), outcome.end());
    write_output(prints ? json_lines(members) + "}\n" : json_document(members));
    return exit_status_of(result);
  }
  if (request.count) write_output(fmt::format("{}\n", result.count));
  // Even under --quiet: nothing else tells a part of the list from the whole.
  if (result.stopped_by == StopReason::kLimit) {
    session.console.note("--limit was reached; there may be more");
  } else if (!complete) {
    print_error(fmt::format("stopped by {} after {}; there may be more",
                            kStopReasons[result.stopped_by],
                            counted(result.count, "clique", "cliques")));
  }
  return exit_status_of(result);
}

}  // namespace mewc::cli
