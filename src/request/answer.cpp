#include "mewc/answer.hpp"

#include <fmt/format.h>

#include "request/doubtful_row.hpp"
#include "request/job_advice.hpp"
#include "request/provenance.hpp"
#include "request/question.hpp"
#include "request/recorder.hpp"
#include "request/statistics.hpp"

namespace mewc {
namespace {

/// Empty without a file.
std::vector<Vertex> clique_from(const Session& session, const Problem& problem,
                                const std::filesystem::path& file, const char* option) {
  if (file.empty()) return {};
  return session.cluster.share_vertices([&] {
    std::vector<Vertex> vertices = read_solution(file, problem.stored_graph()).vertices;
    if (const auto fault = clique_fault(problem, vertices)) {
      throw InputError(fmt::format("{}: {}; " MEWC_OPTION("{}") " needs a clique of this graph",
                                   file.string(), *fault, option));
    }
    std::ranges::sort(vertices);
    return vertices;
  });
}

/// With what could not be set before the graph was read.
Options options_for(const Session& session, const Problem& problem) {
  const Request& request = session.request;
  Options options = request.options;
  if (request.target) options.target = problem.scale().at_least(*request.target);
  session.cluster.together([&] {
    if (request.named.initial.empty()) return;
    options.initial = vertices_labelled(request.named.initial, problem.stored_graph(), "initial");
  });
  if (!request.initial.empty())
    options.initial = clique_from(session, problem, request.initial, "initial");
  options.known_optimum = clique_from(session, problem, request.known_optimum, "check");
  return options;
}

/// Short runs may end without a look at the flag, and all ranks must make the same choice.
bool was_signalled(const Session& session, const Result& last) {
  const bool here = last.stopped_by == StopReason::kSignal || session.is_interrupted();
  return !session.cluster.share_text([&] { return here ? "stop" : ""; }).empty();
}

/// Adds the run that `search` makes to the answer.
void run_once(Session& session, Answer& answer, std::uint64_t seed, const auto& search) {
  session.tell(session.controls.on_start, answer.problem);
  answer.runs.push_back({seed, search(session.run_controls())});
  session.tell(session.controls.on_end, answer.runs.back());
}

void answer_solve(Session& session, Answer& answer) {
  const Request& request = session.request;
  Options options = options_for(session, answer.problem);
  Recorder recorder(session, answer.problem);
  do {
    run_once(session, answer, options.seed, [&](Controls controls) {
      controls.on_improvement = [&](const Improvement& improvement) {
        session.tell(session.controls.on_improvement, improvement);
        recorder.record(improvement, options.seed);
      };
      if (!request.trace.empty()) {
        controls.on_progress = [&](const Progress& progress) {
          session.tell(session.controls.on_progress, progress);
          recorder.record(progress, options.seed);
        };
      }
      // Runs that are compared must each have the whole time limit.
      if (request.runs) controls.seconds_spent = 0;
      Result result = solve(answer.problem, options, controls);
      avoid_doubtful_row(session, answer, options, result);
      if (session.is_root()) recorder.end_run(result, options.seed);
      return result;
    });
    ++options.seed;
  } while (answer.runs.size() < request.runs.value_or(1) &&
           !was_signalled(session, answer.runs.back().result));
  answer.statistics = statistics_of(answer.runs, answer.problem.scale(), options.target);
  if (session.is_root()) answer.file_error = recorder.finish(answer.best().result);
}

void answer_estimate(Session& session, Answer& answer) {
  const Request& request = session.request;
  const double setup_seconds = session.seconds();
  const Options options = options_for(session, answer.problem);
  run_once(session, answer, options.seed, [&](const Controls& controls) {
    answer.estimate = estimate(answer.problem, options, controls);
    avoid_doubtful_row(session, answer, options, answer.estimate.trial);
    return answer.estimate.trial;
  });
  if (!options.checkpoint.empty() && !answer.estimate.trial.resumed) {
    session.note({fmt::format("{} holds no search, so this is of the whole proof",
                              options.checkpoint.string())});
  }
  answer.advice = advise(request, answer, setup_seconds);
}

void answer_enumerate(Session& session, Answer& answer) {
  const Request& request = session.request;
  Enumeration enumeration;
  if (request.min_weight)
    enumeration.min_weight = answer.problem.scale().at_least(*request.min_weight);
  enumeration.all = request.all;
  enumeration.by_size = request.by_size;
  enumeration.limit = request.limit;
  enumeration.output = request.output;
  if (!request.count && request.output.empty()) enumeration.on_clique = session.controls.on_clique;
  run_once(session, answer, request.options.seed, [&](const Controls& controls) {
    return enumerate(answer.problem, enumeration, request.options, controls);
  });
}

/// False if a time limit or a signal came first. The answer is then complete.
bool load(Session& session, Answer& answer) {
  try {
    load_problem(session, answer);
    return true;
  } catch (const Stopped& stopped) {
    session.note({stopped.what()});
    const Request& request = session.request;
    Result& result = answer.estimate.trial;
    result.seconds = session.seconds();
    const bool is_late = !request.runs && request.options.time_limit <= result.seconds &&
                         request.options.time_limit && !session.is_interrupted();
    result.stopped_by = is_late ? StopReason::kTimeLimit : StopReason::kSignal;
    result.ranks = session.cluster.size();
    answer.runs = {{request.options.seed, result}};
    answer.advice = advise(request, answer, 0);
    if (request.command == kSolve && session.is_root())
      answer.file_error = Recorder(session, answer.problem).finish(result);
    return false;
  }
}

}  // namespace

Answer answer(const Request& request, const RequestControls& controls) {
  request.check();
  if (request.operands.empty() || (request.command & kSearches) == 0)
    throw InputError("the request names no graph or no search; set its operands and its command");
  Session session(request, controls);
  const double cpu_seconds = process_cpu_seconds();
  Answer found;
  if (load(session, found)) {
    if (request.command == kSolve) answer_solve(session, found);
    if (request.command == kEstimate) answer_estimate(session, found);
    if (request.command == kEnumerate) answer_enumerate(session, found);
  }
  found.usage = usage_since(cpu_seconds, session.cluster);
  if (request.command == kSolve && !request.options.certificate.empty()) {
    const Result& result = found.best().result;
    if (found.file_error.empty()) found.file_error = result.certificate_error;
    if (result.status != Status::kOptimal && result.status != Status::kInfeasible)
      session.note({"no certificate was written, since the search ended without a proof"});
  }
  found.notes = session.notes();
  return found;
}

}  // namespace mewc
