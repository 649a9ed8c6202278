#include "solve/checkpoint/checkpoint_format.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <set>
#include <string>

#include "graph/complement.hpp"
#include "graph/reduction.hpp"
#include "graph/wide.hpp"
#include "search/wire.hpp"
#include "solve/checkpoint/checksum.hpp"
#include "system/option_mention.hpp"

namespace mewc {

void wire_fields(auto& wire, Like<RunIdentity> auto& run) {
  wire(run.vertex_count, run.edge_count, run.graph_hash, run.weight_hash, run.min_size,
       run.max_size, run.purpose.kind, run.purpose.top, run.purpose.min_weight, run.purpose.all,
       run.purpose.disjoint, run.purpose.limit, run.choice_hash, run.minimize);
}

void wire_fields(auto& wire, Like<SearchCounters> auto& counters) {
  wire(counters.nodes, counters.cliques, counters.fraction_done);
}

void wire_fields(auto& wire, Like<SavedState> auto& state) {
  wire(state.counters, state.cliques, state.open, state.list.bytes, state.list.tail_checksum,
       state.peeled);
}

namespace {

constexpr std::string_view kMagic = "MEWCCKPT";
constexpr std::uint32_t kVersion = 3;
constexpr std::size_t kChecksumSize = sizeof(std::uint64_t);

/// Fields that Subtree has gained since keep their default values.
struct Version1Subtree {
  Subtree subtree;
};

void wire_fields(WireReader& read, Version1Subtree& old) {
  Subtree& subtree = old.subtree;
  read(subtree.bound, subtree.fraction, subtree.clique, subtree.candidates, subtree.branches,
       subtree.excluded);
}

void read_version_1(WireReader& read, RunIdentity& run, SavedState& state) {
  std::vector<Version1Subtree> open;
  read(run.vertex_count, run.edge_count, run.graph_hash, run.weight_hash, run.min_size,
       run.max_size, run.purpose.kind, run.purpose.top, run.purpose.min_weight, state.counters,
       state.cliques, open);
  for (Version1Subtree& old : open) state.open.push_back(std::move(old.subtree));
}

std::span<const std::byte> magic() { return std::as_bytes(std::span(kMagic)); }

[[noreturn]] void refuse_as_damaged() {
  throw InputError("the checkpoint is damaged; restore a copy, or remove it to start afresh");
}

/// Empty if there is none.
std::string difference(const RunIdentity& saved, const RunIdentity& run) {
  constexpr std::array kKinds{
      MEWC_OPTION("algorithm exact"),
      MEWC_OPTION("algorithm bron-kerbosch"),
      "a heuristic",
      "enumerate " MEWC_OPTION("count"),
      "enumerate without " MEWC_OPTION("count") " or " MEWC_OPTION("output"),
      "enumerate " MEWC_OPTION("output")};
  if (saved.choice_hash != run.choice_hash)
    return "another " MEWC_OPTION("include") ", " MEWC_OPTION("exclude") ", " MEWC_OPTION(
        "budget") " or " MEWC_OPTION("quota");
  if (saved.minimize != run.minimize)
    return saved.minimize ? MEWC_OPTION("minimize") : "no " MEWC_OPTION("minimize");
  if (saved.vertex_count != run.vertex_count || saved.edge_count != run.edge_count ||
      saved.graph_hash != run.graph_hash) {
    return fmt::format("another graph ({} vertices, {} edges)", saved.vertex_count,
                       saved.edge_count);
  }
  const auto kind = static_cast<std::size_t>(saved.purpose.kind);
  if (kind >= kKinds.size()) refuse_as_damaged();
  if (saved.purpose.kind != run.purpose.kind) return kKinds[kind];
  if (saved.weight_hash != run.weight_hash) return "other weights";
  if (saved.min_size != run.min_size || saved.max_size != run.max_size) return "other size limits";
  if (saved.purpose.top != run.purpose.top)
    return fmt::format(MEWC_OPTION("top {}"), saved.purpose.top);
  if (saved.purpose.min_weight != run.purpose.min_weight)
    return "another " MEWC_OPTION("min-weight");
  if (saved.purpose.all != run.purpose.all && run.purpose.top > 1) {
    return saved.purpose.all ? MEWC_OPTION("min-size 1")
                             : "only maximal cliques, as without " MEWC_OPTION("min-size");
  }
  if (saved.purpose.all != run.purpose.all) {
    return fmt::format("{}" MEWC_OPTION("all{}"), saved.purpose.all ? "" : "no ",
                       saved.purpose.kind >= RunKind::kCount ? "" : "-optimal");
  }
  if (saved.purpose.disjoint != run.purpose.disjoint) return "another " MEWC_OPTION("disjoint");
  if (saved.purpose.limit != run.purpose.limit) return "another " MEWC_OPTION("limit");
  return {};
}

/// The searches trust a subtree's lists to be sets of vertices that fit together.
bool is_well_formed(const Subtree& subtree, std::size_t vertex_count) {
  const auto sorted_set = [&](std::vector<Vertex>& vertices) {
    std::ranges::sort(vertices);
    return std::ranges::adjacent_find(vertices) == vertices.end() &&
           (vertices.empty() || vertices.back() < vertex_count);
  };
  std::vector<Vertex> candidates = subtree.candidates;
  std::vector<Vertex> branches = subtree.branches;
  std::vector<Vertex> all = subtree.clique;
  all.insert(all.end(), candidates.begin(), candidates.end());
  all.insert(all.end(), subtree.excluded.begin(), subtree.excluded.end());
  return sorted_set(all) && sorted_set(candidates) && sorted_set(branches) &&
         std::ranges::includes(candidates, branches) && subtree.mode <= kLastSearchMode;
}

bool is_answer(const Clique& clique, const Problem& problem, const StopPoll& poll) {
  poll.advance(clique.vertices.size() * clique.vertices.size());
  return problem.weigh(clique.vertices) == clique.weight && problem.allows(clique.vertices);
}

bool are_disjoint_cliques(const std::vector<PeeledClique>& peeled, const Problem& problem,
                          const StopPoll& poll) {
  std::set<Vertex> used;
  return std::ranges::all_of(peeled, [&](const PeeledClique& one) {
    return is_answer(one.clique, problem, poll) &&
           (one.proof.status == Status::kOptimal || one.proof.status == Status::kFeasible) &&
           std::ranges::all_of(one.clique.vertices,
                               [&](Vertex v) { return used.insert(v).second; });
  });
}

}  // namespace

RunIdentity::RunIdentity(const Problem& problem, const Purpose& run_purpose, const StopPoll& poll,
                         bool by_conflicts)
    : vertex_count(problem.vertex_count()),
      edge_count(problem.edge_count()),
      min_size(problem.min_size()),
      max_size(problem.max_size()),
      purpose(run_purpose),
      minimize(problem.objective().minimize) {
  if (widens_ranking(problem, purpose.top)) purpose.all = true;
  const Objective& objective = problem.objective();
  if (!objective.include.empty() || !objective.exclude.empty()) {
    choice_hash = checksum(pack(objective.include, objective.exclude));
  }
  for (const LinearConstraint& constraint : problem.constraints())
    choice_hash = checksum(pack(choice_hash, constraint.terms, constraint.least, constraint.most));
  Checksum edges;
  Checksum weights;
  weights.add(std::int32_t{problem.scale().exponent});
  by_conflicts = by_conflicts && problem.lists_conflicts();
  if (by_conflicts) weights.add(problem.common_edge_weight());
  if (!by_conflicts && !Complement::is_ready(problem)) Complement::build(problem, poll);
  const Graph& graph = by_conflicts ? problem.stored_graph() : problem.graph();
  for (Vertex v = 0; v < vertex_count; ++v) {
    poll.advance(1 + graph.degree(v));
    weights.add(problem.vertex_weight(v));
    if (by_conflicts) {
      edges.add(std::uint64_t{graph.degree(v)});
      for (const Vertex u : graph.neighbours(v)) edges.add(u);
      continue;
    }
    problem.for_each_edge(v, [&](Vertex u, Weight weight) {
      if (u < v) return;
      edges.add(v);
      edges.add(u);
      weights.add(weight);
    });
  }
  graph_hash = edges.value();
  weight_hash = weights.value();
}

bool starts_like_a_checkpoint(std::span<const std::byte> bytes) {
  return bytes.size() >= magic().size() && std::ranges::equal(bytes.first(magic().size()), magic());
}

Bytes encode_checkpoint(const RunIdentity& identity, const SavedState& state) {
  Bytes bytes(magic().begin(), magic().end());
  const auto append = [&](const Bytes& more) {
    bytes.insert(bytes.end(), more.begin(), more.end());
  };
  append(pack(kVersion, std::string(MEWC_VERSION), identity, state, state.trees, state.counts,
              state.kernel));
  append(pack(checksum(bytes)));
  return bytes;
}

SavedState decode_checkpoint(std::span<const std::byte> bytes, const RunIdentity& identity,
                             const Problem& problem, const StopPoll& poll) {
  if (!starts_like_a_checkpoint(bytes)) {
    throw InputError("this is not a checkpoint; give " MEWC_OPTION("checkpoint") " another path");
  }
  if (bytes.size() < magic().size() + sizeof kVersion + kChecksumSize) refuse_as_damaged();
  const auto covered = bytes.first(bytes.size() - kChecksumSize);
  if (unpack<std::uint64_t>(bytes.last(kChecksumSize)) != checksum(covered)) refuse_as_damaged();

  WireReader read(covered.subspan(magic().size()));
  std::uint32_t version = 0;
  read(version);
  if (version == 0 || version > kVersion) {
    throw InputError(fmt::format(
        "the checkpoint has format version {}, and this program reads 1 to {}; use a newer one",
        version, kVersion));
  }
  RunIdentity saved;
  SavedState state;
  try {
    // Recorded so that a later release can refuse the proofs of one that turns out to be faulty.
    std::string solver_version;
    version == 1 ? read_version_1(read, saved, state) : read(solver_version, saved, state);
    if (version >= 3) read(state.trees, state.counts, state.kernel);
  } catch (const WireError&) {
    refuse_as_damaged();
  }
  // Before version 3 there was one tree, and its subtrees tell whose.
  for (const Subtree& subtree : version < 3 ? std::span(state.open) : std::span<Subtree>()) {
    if (subtree.mode == SearchMode::kSemidefinite) state.trees.leader = Bound::kSemidefinite;
    if (subtree.mode == SearchMode::kLinear) state.trees.leader = Bound::kLinear;
  }
  if (version < 3) state.counts = {state.counters.cliques};
  const RunIdentity expected = version < 3 && problem.lists_conflicts()
                                   ? RunIdentity(problem, identity.purpose, poll, false)
                                   : identity;
  // The first release rounded the weights beside a penalty, which did not change what it
  // enumerated.
  const bool enumerates =
      saved.purpose.kind == RunKind::kCount || saved.purpose.kind == RunKind::kList;
  if (enumerates && !saved.purpose.min_weight && problem.scale().penalty_step != 0) {
    saved.weight_hash = expected.weight_hash;
  }
  if (const std::string other = difference(saved, expected); !other.empty()) {
    throw InputError(fmt::format(
        "the checkpoint belongs to a run with {}; repeat that run, or give " MEWC_OPTION(
            "checkpoint") " another path",
        other));
  }
  if (!read.at_end() || !are_disjoint_cliques(state.peeled, problem, poll)) refuse_as_damaged();
  return state;
}

void add_to_weights(SavedState& state, Weight amount) {
  const auto add = [amount](Weight& weight) {
    if (weight != kMinusInfinity && weight != kPlusInfinity)
      weight = std::clamp(clamp_to_weight(WideWeight{weight} + amount), kMinusInfinity + 1,
                          kPlusInfinity - 1);
  };
  if (amount == 0) return;
  for (Clique& clique : state.cliques) add(clique.weight);
  for (Subtree& subtree : state.open) add(subtree.bound);
  for (SavedTree& tree : state.trees.followers) {
    for (Subtree& subtree : tree.open) add(subtree.bound);
  }
}

void check_saved_search(const SavedState& state, const Problem& searched, const StopPoll& poll) {
  const auto clique_fits = [&](const Clique& clique) { return is_answer(clique, searched, poll); };
  const auto subtree_fits = [&](const Subtree& subtree) {
    poll.advance(subtree.clique.size() + subtree.candidates.size());
    return is_well_formed(subtree, searched.vertex_count());
  };
  const auto is_sound = [](Bound bound, double seconds) {
    return bound >= Bound::kColouring && bound <= Bound::kTangent && seconds >= 0 &&
           std::isfinite(seconds);
  };
  std::set<Bound> bounds{state.trees.leader};
  const auto tree_fits = [&](const SavedTree& tree) {
    return is_sound(tree.bound, tree.seconds) && bounds.insert(tree.bound).second &&
           !tree.open.empty() && std::ranges::all_of(tree.open, subtree_fits);
  };
  if (!is_sound(state.trees.leader, state.trees.leader_seconds) ||
      !std::ranges::all_of(state.trees.followers, tree_fits) ||
      !std::ranges::all_of(state.cliques, clique_fits) ||
      !std::ranges::all_of(state.open, subtree_fits))
    refuse_as_damaged();
}

}  // namespace mewc
