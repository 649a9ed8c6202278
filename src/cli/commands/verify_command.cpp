// Checks a solution file against the graph alone; no search is involved.
#include <fmt/format.h>

#include <cmath>
#include <cstdlib>

#include "cli/commands/commands.hpp"
#include "cli/report_text.hpp"
#include "graph/weights/weight_scale.hpp"
#include "request/doubtful_row.hpp"
#include "request/job_advice.hpp"
#include "request/question.hpp"
#include "request/report_json.hpp"

namespace mewc::cli {
namespace {

bool states_weight(const std::string& stated, const Problem& problem, Weight weight,
                   std::size_t size) {
  const WeightScale& scale = problem.scale();
  const Weight slack = problem.rounding_error(size);
  const auto not_above = [&](const std::string& decimal, Weight limit) {
    return scale.at_least(decimal) <= std::min(limit, kPlusInfinity - 1 - slack) + slack;
  };
  const bool penalised = scale.penalties_in(weight) > 0;
  if (penalised ? stated == scale.format(weight)
                : not_above(stated, weight) && not_above(negated_text(stated), -weight))
    return true;
  // Other programs add real weights in doubles, and print 1.2000000000000002 for 1.2.
  constexpr double kDoubleSlack = 1e-14;
  const double exact = scale.to_double(weight);
  return (scale.exponent < 0 || penalised) && std::isfinite(exact) &&
         std::abs(std::strtod(stated.c_str(), nullptr) - exact) <= kDoubleSlack * std::abs(exact);
}

std::optional<std::string> claim_fault(const Problem& problem, const SolutionFile& solution,
                                       Weight weight) {
  const std::size_t size = solution.vertices.size();
  if (solution.size != size) {
    return fmt::format("it states {} vertices but lists {}", solution.size, size);
  }
  if (!problem.allows_size(size)) {
    return size < problem.min_size() ? fmt::format("the least size is {}", problem.min_size())
                                     : fmt::format("the largest size is {}", problem.max_size());
  }
  if (const LinearConstraint* const broken = problem.broken_constraint(solution.vertices)) {
    const Cost sum = broken->sum(solution.vertices);
    return fmt::format("it has {} where {} is at {} {}", broken->format(sum), broken->name,
                       sum < broken->least ? "least" : "most",
                       broken->format(sum < broken->least ? broken->least : broken->most));
  }
  if (!states_weight(solution.weight, problem, weight, size)) {
    return fmt::format("it states the weight {}; was it solved with the same weight options?",
                       solution.weight);
  }
  return std::nullopt;
}

}  // namespace

int verify_command(Session& session) {
  const Question question = read_question(session);
  const Problem problem = pose_problem(session, question);
  const SolutionFile solution = read_solution(session.request.operands[1], problem.stored_graph());
  if (needs_doubtful_row(question.file, solution.vertices))
    throw InputError(question.file.doubtful_row.value().refusal);
  std::optional<std::string> fault = clique_fault(problem, solution.vertices);
  const std::optional<Weight> weight =
      solution.vertices.empty() ? std::nullopt : problem.weigh(solution.vertices);
  if (weight) problem.check_weight(*weight);
  if (!fault) fault = claim_fault(problem, solution, weight.value());

  if (session.request.json) {
    write_output(json_document({{"valid", !fault},
                                {"clique", weight.has_value()},
                                {"weight", weight_json(problem.scale(), weight)},
                                {"size", solution.vertices.size()},
                                {"fault", fault},
                                {"warnings", notes_json(session.notes(), spelt_as_flag)}}));
  } else {
    write_output(text_field("status", fault ? "invalid" : "valid"));
    if (weight) write_output(text_field("weight", problem.scale().format(*weight)));
    write_output(text_field("size", std::to_string(solution.vertices.size())));
    if (fault) write_output(text_field("fault", terminal_text(*fault)));
  }
  return fault ? kExitFailure : kExitOrderly;
}

}  // namespace mewc::cli
