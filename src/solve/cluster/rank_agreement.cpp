#include "solve/cluster/rank_agreement.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>

#include "graph/reduction.hpp"
#include "parallel/ranks/collectives.hpp"
#include "solve/checkpoint/checksum.hpp"
#include "system/option_mention.hpp"

namespace mewc {
namespace {

/// In the order of fingerprints_of().
constexpr std::array kSubjects{"the graph",
                               "the weights",
                               "the size limits",
                               "whether to solve or to enumerate",
                               "the algorithm",
                               "its parameters",
                               MEWC_OPTION("top"),
                               MEWC_OPTION("min-weight"),
                               "having a time limit",
                               MEWC_OPTION("target"),
                               MEWC_OPTION("iterations"),
                               MEWC_OPTION("seed"),
                               "the initial clique",
                               "the warm start",
                               MEWC_OPTION("bound"),
                               MEWC_OPTION("tune"),
                               "the checking mode",
                               MEWC_OPTION("include") " or " MEWC_OPTION("exclude"),
                               MEWC_OPTION("minimize"),
                               MEWC_OPTION("all") " or " MEWC_OPTION("all-optimal"),
                               MEWC_OPTION("disjoint"),
                               MEWC_OPTION("certificate"),
                               MEWC_OPTION("limit"),
                               MEWC_OPTION("budget") " or " MEWC_OPTION("quota"),
                               MEWC_OPTION("metric")};

struct Terms {
  Fingerprints fingerprints;
  std::string checkpoint;
};

void wire_fields(auto& wire, Like<Terms> auto& terms) {
  wire(terms.fingerprints, terms.checkpoint);
}

/// One multiplication for each number, where a checkpoint's hash takes one for each byte.
void stir(std::uint64_t& hash, std::uint64_t number) {
  hash = std::rotl((hash ^ number) * 0x9e3779b97f4a7c15, 29);
}

std::uint64_t hash_of(const auto&... values) { return checksum(pack(values...)); }

std::uint64_t hash_of_map(const std::map<std::string, std::string>& map) {
  std::uint64_t hash = 0;
  for (const auto& [name, value] : map) stir(hash, hash_of(name, value));
  return hash;
}

}  // namespace

Fingerprints fingerprints_of(const Problem& problem, const Options& options, const Purpose& purpose,
                             const StopPoll& poll, bool is_one_graph) {
  const Graph& graph = problem.stored_graph();
  std::uint64_t edges = problem.lists_conflicts() ? 2 : 1;
  std::uint64_t weights = hash_of(problem.scale().exponent, problem.scale().penalty);
  if (problem.lists_conflicts()) stir(weights, problem.common_edge_weight());
  for (Vertex v = 0; !is_one_graph && v < problem.vertex_count(); ++v) {
    poll.advance(1 + graph.degree(v));
    stir(edges, graph.degree(v));
    stir(weights, problem.vertex_weight(v));
    if (problem.lists_conflicts()) {
      for (const Vertex u : graph.neighbours(v)) stir(edges, u);
      continue;
    }
    problem.for_each_edge(v, [&](Vertex u, Weight weight) {
      if (u < v) return;
      stir(edges, u);
      stir(weights, weight);
    });
  }
  std::vector<Vertex> initial = options.initial;
  std::ranges::sort(initial);
  const std::array<std::uint64_t, kSubjects.size()> hashes{
      edges, weights,
      hash_of(problem.min_size(), problem.max_size(), widens_ranking(problem, purpose.top)),
      // Whether cliques are counted or listed is for rank 0 to say.
      hash_of(purpose.kind >= RunKind::kCount), hash_of(options.algorithm),
      hash_of_map(options.parameters), purpose.top, hash_of(purpose.min_weight),
      // Callers may work out what is left of a limit, each by its own clock.
      hash_of(options.time_limit.has_value()), hash_of(options.target), hash_of(options.iterations),
      options.seed, hash_of(initial), hash_of(options.warm_start), hash_of(options.bound),
      hash_of_map(options.tuning), hash_of(options.known_optimum),
      hash_of(problem.objective().include, problem.objective().exclude),
      hash_of(problem.objective().minimize), hash_of(purpose.all), purpose.disjoint,
      hash_of(options.certificate.empty()), hash_of(purpose.limit),
      hash_of(problem.objective().constraints), hash_of(problem.objective().distance_error)};
  return {hashes.begin(), hashes.end()};
}

bool all_have_one_graph(Communicator& ranks, const Problem& problem, bool is_shared) {
  const Objective& objective = problem.objective();
  return !on_any_rank(ranks, !is_shared) &&
         is_same_on_all_ranks(ranks, hash_of(objective.edge_weights, objective.vertex_weights,
                                             objective.minimize, problem.lists_conflicts()));
}

std::string require_agreement(Communicator& ranks, const Fingerprints& mine,
                              const std::string& checkpoint) {
  Terms first{mine, checkpoint};
  broadcast_values(ranks, first);
  if (!on_any_rank(ranks, mine != first.fingerprints)) return first.checkpoint;
  const std::vector<Fingerprints> all = gather_values(ranks, mine);
  const auto other =
      std::ranges::find_if(all, [&](const Fingerprints& theirs) { return theirs != all.front(); });
  const auto subject = std::ranges::mismatch(*other, all.front()).in1 - other->begin();
  throw InputError(
      fmt::format("ranks 0 and {} disagree on {}; give all ranks the same, or set MEWC_ALONE=1 "
                  "to let each work alone",
                  other - all.begin(), kSubjects.at(subject)));
}

}  // namespace mewc
