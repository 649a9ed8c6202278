// A certificate is of the problem without its excluded vertices, whose numbers are then those in
// the file that `convert` writes. docs/certificate-format.md has its lines.
#include "solve/certificate/certified_answer.hpp"

#include <algorithm>

#include "exact/relaxation/proof_text.hpp"
#include "io/atomic_file.hpp"
#include "io/quoting.hpp"
#include "solve/certificate/certificate_steps.hpp"
#include "solve/certificate/merged_classes.hpp"
#include "solve/conflicts/kernel_run.hpp"
#include "solve/proof.hpp"
#include "system/option_mention.hpp"

namespace mewc {
namespace {

/// By how many vertices the checker's search is divided, where the solver's took so many nodes.
int levels_of_division(const Graph& graph, std::uint64_t nodes) {
  // A short search gains nothing, and would lose the colouring of the whole graph. But the checker
  // keeps a matrix of a step's candidates.
  if (nodes < 1 << 16 && graph.vertex_count() <= 2048) return 0;
  // With two levels there is a step for each edge, and work for more cores than there are vertices.
  return nodes > 1 << 30 && graph.edge_count() <= 1 << 22 ? 2 : 1;
}

/// What the reduction has taken off each edge and off each vertex.
std::pair<Weight, Weight> shift_of(const Problem& whole, const Reduction& reduction) {
  const Problem& part = reduction.problem();
  if (part.min_size() != part.max_size()) return {};
  for (Vertex u = 0; u < part.vertex_count(); ++u) {
    if (part.graph().degree(u) == 0) continue;
    const Vertex v = part.graph().neighbours(u).front();
    const Vertex whole_u = reduction.lift(std::span(&u, 1), 0).vertices.front();
    const Vertex whole_v = reduction.lift(std::span(&v, 1), 0).vertices.front();
    return {whole.edge_weight(whole_u, whole_v).value() - part.edge_weight(u, v).value(),
            whole.vertex_weight(whole_u) - part.vertex_weight(u)};
  }
  return {};
}

void check_certifiable(const Problem& problem, const Options& options) {
  const auto refuse = [](std::string_view what, std::string_view remedy) {
    throw InputError(fmt::format(MEWC_OPTION("certificate") " cannot cover {}; {}", what, remedy));
  };
  if (options.algorithm != "exact" && options.algorithm != "bron-kerbosch")
    refuse("a heuristic, which proves nothing", "leave out " MEWC_OPTION("algorithm"));
  if (options.top > 1 || options.all_optimal || options.disjoint > 0) {
    refuse("a list of cliques", "leave out " MEWC_OPTION("top") ", " MEWC_OPTION(
                                    "all-optimal") " and " MEWC_OPTION("disjoint"));
  }
  if (!problem.objective().include.empty())
    refuse(MEWC_OPTION("include"), "a graph file cannot say that a vertex is needed");
  for (const LinearConstraint& constraint : problem.constraints()) {
    if (!constraint.is_budget &&
        (!constraint.group || terminal_text(*constraint.group) != constraint.group))
      refuse(constraint.name, "the checker knows a budget, and quotas of groups with plain names");
  }
  if (problem.rounding() != Rounding::kNone || problem.scale().rounded)
    refuse("weights that had to be rounded", "round them in the file, to fewer digits");
  if (problem.scale().penalty_step != 0)
    refuse("weights that dwarf the others", "remove those edges, or give them smaller penalties");
}

/// Switches off what would end a search by an argument that the checker can neither be told nor
/// find again.
Options with_checkable_bounds(Options options) {
  for (const char* name : {"message-passing", "node-trials", "blocks", "kernel", "elimination"})
    options.tuning[name] = "0";
  // The linear bound also takes the small classes that message passing would have had.
  options.tuning.try_emplace("choice-class-size", "2");
  return options;
}

/// No clique of an allowed size weighs less, by the same sum as the checker's.
WideWeight least_allowed_weight(const Problem& problem) {
  std::vector<Weight> weights;
  Weight least_edge = problem.graph().edge_count() > 0 ? kPlusInfinity : 0;
  for (Vertex v = 0; v < problem.vertex_count(); ++v) {
    weights.push_back(problem.vertex_weight(v));
    problem.for_each_edge(v, [&](Vertex, Weight w) { least_edge = std::min(least_edge, w); });
  }
  std::ranges::sort(weights);
  std::optional<WideWeight> least;
  WideWeight sum = 0;
  for (std::size_t size = 1; size <= std::min(problem.max_size(), weights.size()); ++size) {
    sum += weights[size - 1] + WideWeight{least_edge} * (size - 1);
    if (size >= problem.min_size()) least = std::min(sum, least.value_or(sum));
  }
  return least.value_or(0);
}

ProofLog open_log(const Call& call, const Problem& searched) {
  namespace fs = std::filesystem;
  const Options& options = call.options;
  if (call.ranks.rank() != 0) return ProofLog(fs::temp_directory_path());
  const bool is_a_file = !is_stream(options.certificate);
  // A place that cannot be written must show before the search.
  if (is_a_file) const AtomicFile trial(options.certificate);
  if (options.checkpoint.empty()) {
    return ProofLog(is_a_file ? fs::absolute(options.certificate).parent_path()
                              : fs::temp_directory_path());
  }
  const RunIdentity identity(searched, {});
  return {options.checkpoint.string() + ".steps",
          pack(std::string("mewc steps 1"), identity.graph_hash, identity.weight_hash,
               identity.min_size, identity.max_size, identity.choice_hash),
          call.resumes};
}

std::string claim_of(const Problem& whole, const Reduction& reduction, const Result& result) {
  const Problem& problem = reduction.problem();
  const WeightScale& scale = whole.scale();
  const std::size_t most = std::max(problem.vertex_count(), problem.min_size());
  std::string text =
      fmt::format("mewc-certificate 1\nvertices {}\nunit {}\nsize {} {}\n", problem.vertex_count(),
                  scale.exponent, problem.min_size(), std::min(problem.max_size(), most));
  for (const LinearConstraint& constraint : problem.constraints()) {
    if (constraint.is_budget) {
      append(text, "budget {} {}\n", constraint.most, constraint.exponent);
    } else {
      const Cost largest = std::max<Cost>(constraint.least, problem.vertex_count());
      append(text, "quota {} {} {}\n", constraint.least, std::min(constraint.most, largest),
             constraint.group.value());
    }
  }
  append(text, "objective {}\n", scale.negated ? "minimize" : "maximize");
  if (result.cliques.empty()) {
    text += "infeasible";
  } else {
    append(text, "optimum {}", scale.format(result.cliques.front().weight));
    for (const Vertex v : reduction.lower(result.cliques.front().vertices))
      append(text, " {}", v + 1);
  }
  return text + '\n';
}

void write_certificate(const Call& call, const Reduction& reduction, std::string_view changes,
                       const ProofLog& log, const Result& result) {
  if (!log.error().empty()) throw std::runtime_error(log.error());
  const Problem& problem = reduction.problem();
  const WideWeight threshold =
      result.cliques.empty()
          ? least_allowed_weight(problem) - 1
          : problem.weigh(reduction.lower(result.cliques.front().vertices)).value();
  const int levels = levels_of_division(problem.graph(), result.nodes);

  AtomicFile file(call.options.certificate);
  std::string pending = claim_of(call.problem, reduction, result).append(changes);
  write_steps(problem, threshold, log, levels, [&](std::string_view text) {
    constexpr std::size_t kMostPending = 1 << 16;
    pending += text;
    if (pending.size() > kMostPending) file.write(std::exchange(pending, {}));
  });
  file.write(pending + "end\n");
  file.commit();
}

}  // namespace

void answer_certified(Call& call, Result& result) {
  call.problem.check_weight();
  check_certifiable(call.problem, call.options);
  const Options options = with_checkable_bounds(call.options);
  const auto merged = merge_classes(call.problem, tuning_with(options.tuning), call.poll);
  const Problem& whole = merged ? merged->problem : call.problem;
  Reduction reduction(whole, {}, Reduction::Wanted::kAsUsual, call.poll);
  if (purpose_of(call.options).kind == RunKind::kExact) reduction.normalise(call.poll);
  const auto [off_edges, off_vertices] = shift_of(whole, reduction);
  const std::string changes =
      fmt::format("{}shift {} {}\n", merged ? merged->text : "", off_edges, off_vertices);
  ProofLog log = open_log(call, reduction.problem());
  if (call.checkpoint && call.resumes && !log.has_resumed()) {
    call.monitor.note(fmt::format(
        "{}.steps has no steps of the earlier runs, so the checker will have to search where "
        "their bounds have pruned, which may take far longer",
        call.options.checkpoint.string()));
  }
  const auto search = [&](Run& run) {
    run.proofs = &log;
    if (!run.options.checkpoint.empty()) run.on_pause = [&] { log.collect(run.ranks); };
    // A relaxation's proof is a number, so it can show `infeasible` only against a threshold.
    if (run.problem.min_size() > 1 || !run.problem.constraints().empty()) {
      const WideWeight least = least_allowed_weight(run.problem);
      if (least > kMinusInfinity / 4)
        run.incumbent.ignore_below(std::min(clamp_to_weight(least), kPlusInfinity / 4));
    }
    return run_on_kernel(run, [](Run& whole_run) { return prove(whole_run); });
  };
  result = run_reduced(call, reduction, options, call.controls, search);
  log.collect(call.ranks);
  const bool is_proved = result.status == Status::kOptimal || result.status == Status::kInfeasible;
  try {
    if (is_proved && call.ranks.rank() == 0)
      write_certificate(call, reduction, changes, log, result);
  } catch (const std::runtime_error& error) {
    result.certificate_error = fmt::format("no certificate was written: {}", error.what());
  }
}

}  // namespace mewc
