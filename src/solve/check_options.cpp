#include "solve/check_options.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <string>

#include "graph/parameters.hpp"
#include "mewc/solve.hpp"
#include "system/option_mention.hpp"

namespace mewc {
namespace {

void check_algorithm(const Options& options) {
  // Spares the usual run from building the table.
  if (options.algorithm == "exact" && options.parameters.empty()) return;
  const std::vector<AlgorithmInfo> known = algorithms();
  const auto found = std::ranges::find(known, options.algorithm, &AlgorithmInfo::name);
  if (found == known.end()) {
    std::string names;
    for (const AlgorithmInfo& info : known) names += (names.empty() ? "" : ", ") + info.name;
    throw InputError(
        fmt::format("there is no algorithm '{}'; choose one of {}", options.algorithm, names));
  }
  std::vector<ParameterInfo> declared;
  for (const AlgorithmInfo& info : known) {
    declared.insert(declared.end(), info.parameters.begin(), info.parameters.end());
  }
  const Parameters checked(declared, options.parameters);
}

void check_clique(const Problem& problem, const std::vector<Vertex>& vertices, const char* name) {
  if (vertices.empty()) return;
  if (!problem.weigh(vertices)) {
    throw InputError(fmt::format("the {} is not a clique of this graph; `verify` says why", name));
  }
  if (!problem.allows_size(vertices.size())) {
    throw InputError(
        fmt::format("the {} has {} vertices, which the size limits do not allow; give another",
                    name, vertices.size()));
  }
  if (const LinearConstraint* const broken = problem.broken_constraint(vertices))
    throw InputError(fmt::format("the {} breaks {}; give another", name, broken->name));
  if (!problem.allows(vertices)) {
    throw InputError(fmt::format("the {} goes against " MEWC_OPTION("include") " or " MEWC_OPTION(
                                     "exclude") "; give another",
                                 name));
  }
}

}  // namespace

void check_options(const Problem& problem, const Options& options) {
  check_algorithm(options);
  // The others would only have their cliques checked, and mostly find none that is allowed.
  constexpr std::array kKeepToConstraints{"exact", "bron-kerbosch", "portfolio", "tabu"};
  if (!problem.constraints().empty() &&
      std::ranges::count(kKeepToConstraints, options.algorithm) == 0) {
    throw InputError(fmt::format(
        MEWC_OPTION("algorithm {}") " cannot keep to {}; choose tabu, portfolio or exact",
        options.algorithm, problem.constraints().front().name));
  }
  if (options.top == 0) throw InputError(MEWC_OPTION("top") " must be at least 1");
  if ((options.top > 1 ? 1 : 0) + (options.all_optimal ? 1 : 0) + (options.disjoint > 0 ? 1 : 0) >
      1) {
    throw InputError(MEWC_OPTION("top") ", " MEWC_OPTION("all-optimal") " and " MEWC_OPTION(
        "disjoint") " do not go together; choose one");
  }
  if (options.threads > kMostThreads) {
    throw InputError(fmt::format(MEWC_OPTION("threads") " must be at most {}", kMostThreads));
  }
  // Written so that NaN fails too.
  if (options.time_limit && !(*options.time_limit >= 0)) {
    throw InputError(MEWC_OPTION("time-limit") " must not be negative");
  }
  if (!(options.checkpoint_every > 0))
    throw InputError(MEWC_OPTION("checkpoint-every") " must be positive");
  check_clique(problem, options.initial, "initial solution");
  check_clique(problem, options.known_optimum, "solution to check with");
  if (!options.known_optimum.empty() && options.algorithm != "exact" &&
      options.algorithm != "bron-kerbosch") {
    throw InputError(MEWC_OPTION(
        "check") " follows a clique through the exact search; leave out " MEWC_OPTION("algorithm"));
  }
}

}  // namespace mewc
