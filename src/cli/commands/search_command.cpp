// solve, estimate and enumerate: the library answers, and this shows what it does.
#include <fmt/format.h>

#include "cli/clique_printer.hpp"
#include "cli/commands/commands.hpp"
#include "cli/report_text.hpp"
#include "request/job_advice.hpp"
#include "request/values.hpp"

namespace mewc::cli {
namespace {

void print_enumeration(const Request& request, const Result& result, Console& console) {
  if (request.count && !request.by_size) write_output(result.exact_count + "\n");
  for (std::size_t size = 0; size < result.counts.size(); ++size) {
    if (result.counts[size] != "0") write_output(fmt::format("{} {}\n", size, result.counts[size]));
  }
  if (result.stopped_by == StopReason::kLimit) {
    console.note({"--limit was reached; there may be more"});
  } else if (result.stopped_by != StopReason::kFinished) {
    // Even under --quiet: nothing else tells a part of the list from the whole.
    print_error(fmt::format("stopped by {} after {}; there may be more",
                            kStopReasons[result.stopped_by],
                            counted(result.count, "clique", "cliques")));
  }
}

void print_text(const Request& request, const Answer& found, Console& console) {
  const Result& result = found.best().result;
  if (request.command == kEnumerate) return print_enumeration(request, result, console);
  if (request.command == kEstimate) return write_output(estimate_text(request, found));
  write_output(result_text(found.problem, result, request.wants_several()));
  if (request.runs)
    write_output(statistics_text(found.problem.scale(), found.statistics, found.runs.size()));
}

}  // namespace

int search_command(const Request& request, RequestControls controls, Console& console) {
  const bool lists = request.command == kEnumerate && !request.count && request.output.empty();
  if (lists && isatty(STDOUT_FILENO) != 0) console.avoid_live_row();
  CliquePrinter printer(request.json);
  const Problem* problem = nullptr;

  controls.on_graph = [&](const GraphFile& file) {
    console.line(fmt::format("{}: {}, {}, {}{}", request.operands.front(), file.format,
                             counted(file.graph.vertex_count(), "vertex", "vertices"),
                             counted(file.graph.edge_count(), "edge", "edges"),
                             weight_sources(file)));
  };
  controls.on_start = [&](const Problem& posed) {
    problem = &posed;
    console.start_table(posed.scale(), /*counting=*/request.command == kEnumerate);
  };
  controls.on_improvement = [&](const Improvement& better) { console.improved(better); };
  if (!request.quiet) controls.on_progress = [&](const Progress& now) { console.progress(now); };
  controls.on_clique = [&](std::span<const Vertex> vertices, Weight weight) {
    printer.print(*problem, vertices, weight);
  };
  controls.on_end = [&](const SeededRun& run) {
    if (const auto weight = run.weight(); request.runs) {
      console.line(fmt::format("seed {}: {}", run.seed,
                               weight ? problem->scale().format(*weight) : "no clique"));
    }
    show_effort(console, run.result, request.verbose);
  };
  const Answer found = answer(request, controls);
  if (controls.cluster->rank() != 0) return kExitOrderly;

  if (!found.file_error.empty()) print_error(found.file_error);
  if (lists) printer.finish();
  if (request.json) {
    write_output((lists ? "" : "{\n") + json_lines(answer_json(request, found, spelt_as_flag)) +
                 "}\n");
  } else {
    print_text(request, found, console);
  }
  // A job script must not take a lost checkpoint for progress.
  const std::string& checkpoint_error = found.best().result.checkpoint_error;
  if (!checkpoint_error.empty()) print_error(checkpoint_error);
  return found.file_error.empty() && checkpoint_error.empty() ? kExitOrderly : kExitFailure;
}

}  // namespace mewc::cli
