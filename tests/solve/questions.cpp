#include "solve/questions.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <bit>
#include <map>

#include "graph/random.hpp"
#include "mewc/cluster.hpp"
#include "solve/agreement.hpp"
#include "support/random_problem.hpp"

namespace mewc::testing {
namespace {

/// A set of vertices, one bit each.
using Mask = std::uint32_t;

Mask mask_of(std::span<const Vertex> vertices) {
  Mask mask = 0;
  for (const Vertex v : vertices) mask |= Mask{1} << v;
  return mask;
}

class RandomQuestion {
 public:
  explicit RandomQuestion(std::uint64_t seed, bool may_have_constraints = true)
      : random(seed, 17), count_(1 + random.below(10)) {
    const int least = random.chance(0.4) ? -3 : static_cast<int>(random.below(2));
    const auto weight = [&] { return least + static_cast<Weight>(random.below(6)); };
    const double density = random.chance(0.3) ? 1 : random.chance(0.7) ? 0.7 : 0.3;
    for (Vertex v = 0; v < count_; ++v) {
      for (Vertex u = 0; u < v; ++u) {
        if (random.chance(density)) edges_.push_back({u, v, weight()});
      }
    }
    GraphData data = Graph::lists_of(count_, edges_, /*weighted=*/true);
    if (random.chance(0.5))
      std::generate_n(std::back_inserter(data.vertex_weights), count_, weight);
    graph = Graph(std::move(data));
    choose_objective();
    if (may_have_constraints && seed % 3 == 0)
      objective.constraints = random_constraints(count_, seed);
    shape();
    for (Mask mask = 1; mask < Mask{1} << count_; ++mask) weigh(mask);
  }

  /// The allowed cliques that avoid `used`, with weights in the file's sign.
  [[nodiscard]] std::map<Mask, Weight> allowed(bool maximal_only, Mask used = 0) const {
    std::map<Mask, Weight> found;
    const Mask included = mask_of(objective.include);
    for (const auto& [mask, weight] : cliques_) {
      const std::size_t size = std::popcount(mask);
      bool wanted = (mask & used) == 0 && (mask & included) == included &&
                    size >= objective.min_size && size <= objective.max_size;
      for (const LinearConstraint& constraint : objective.constraints) {
        Cost sum = 0;
        for (const auto& [v, coefficient] : constraint.terms) sum += (mask >> v & 1) * coefficient;
        wanted = wanted && constraint.least <= sum && sum <= constraint.most;
      }
      for (Vertex v = 0; maximal_only && v < count_; ++v) {
        const Mask larger = mask | Mask{1} << v;
        if (larger != mask && cliques_.contains(larger)) wanted = false;
      }
      if (wanted) found[mask] = weight;
    }
    return found;
  }

  /// Best first.
  [[nodiscard]] std::vector<Weight> ranked(const std::map<Mask, Weight>& cliques) const {
    std::vector<Weight> weights;
    weights.reserve(cliques.size());
    for (const auto& [mask, weight] : cliques) weights.push_back(weight);
    std::ranges::sort(weights);
    if (!objective.minimize) std::ranges::reverse(weights);
    return weights;
  }

  Random random;
  Graph graph;
  Objective objective;

 private:
  void choose_objective() {
    const auto some = [&] { return random.chance(0.3); };
    objective.absolute = some();
    if (some()) objective.min_edge_weight = std::to_string(static_cast<int>(random.below(4)) - 2);
    if (some()) objective.max_edge_weight = std::to_string(1 + random.below(4)) + ".5";
    objective.complement = random.chance(0.25);
    objective.minimize = some();
    if (some()) objective.min_size = 1 + random.below(4);
    if (some()) objective.max_size = std::max<std::size_t>(objective.min_size, 1) + random.below(3);
    if (some()) objective.edge_weights = static_cast<WeightRule>(random.below(3));
    if (some()) objective.vertex_weights = static_cast<WeightRule>(random.below(3));
    for (std::vector<Vertex>* list : {&objective.include, &objective.exclude}) {
      while (random.chance(0.35)) list->push_back(random.below(count_));
    }
    for (std::size_t left = some() ? count_ : 0; left > 0; --left) {
      objective.groups.push_back(random.chance(0.2) ? kNoGroup : random.below(4));
    }
  }

  void shape() {
    for (const Edge& edge : edges_) {
      const Weight weight = objective.absolute ? std::abs(edge.weight) : edge.weight;
      if (static_cast<double>(weight) >= std::stod(objective.min_edge_weight.value_or("-99")) &&
          static_cast<double>(weight) <= std::stod(objective.max_edge_weight.value_or("99"))) {
        kept_[{edge.u, edge.v}] = weight;
      }
    }
    edge_rule_ = objective.edge_weights;
    vertex_rule_ = objective.vertex_weights;
    if (edge_rule_ || vertex_rule_) return;
    if (graph.has_vertex_weights()) vertex_rule_ = WeightRule::kFile;
    if (!objective.complement || !vertex_rule_) edge_rule_ = WeightRule::kFile;
  }

  static Weight by_rule(std::optional<WeightRule> rule, Weight in_file, Weight ordinal) {
    if (!rule) return 0;
    if (rule == WeightRule::kFile) return in_file;
    return rule == WeightRule::kUnit ? 1 : ordinal % 200 + 1;
  }

  void weigh(Mask mask) {
    if ((mask & mask_of(objective.exclude)) != 0) return;
    const std::vector<std::uint32_t>& groups = objective.groups;
    Weight total = 0;
    for (Vertex v = 0; v < count_; ++v) {
      if ((mask >> v & 1) == 0) continue;
      total += by_rule(vertex_rule_,
                       graph.has_vertex_weights() ? graph.arrays().vertex_weights[v] : 0, v + 1);
      for (Vertex u = 0; u < v; ++u) {
        if ((mask >> u & 1) == 0) continue;
        if (kept_.contains({u, v}) == objective.complement) return;
        if (!groups.empty() && groups[u] == groups[v] && groups[u] != kNoGroup) return;
        total += by_rule(edge_rule_, objective.complement ? 1 : kept_.at({u, v}), u + v + 2);
      }
    }
    cliques_[mask] = total;
  }

  std::size_t count_;
  std::vector<Edge> edges_;
  std::map<std::pair<Vertex, Vertex>, Weight> kept_;
  std::optional<WeightRule> edge_rule_;
  std::optional<WeightRule> vertex_rule_;
  std::map<Mask, Weight> cliques_;
};

Weight as_in_file(const Problem& problem, Weight weight) {
  return std::stoll(problem.scale().format(weight));
}

/// The weights of distinct cliques that are all among the allowed ones.
std::vector<Weight> checked_weights(const Problem& problem, std::span<const Clique> cliques,
                                    std::map<Mask, Weight> allowed) {
  std::vector<Weight> weights;
  for (const Clique& clique : cliques) {
    weights.push_back(as_in_file(problem, clique.weight));
    const auto found = allowed.extract(mask_of(clique.vertices));
    EXPECT_TRUE(found && found.mapped() == weights.back());
  }
  return weights;
}

void choose_what_is_asked(Random& random, Options& options) {
  const std::size_t choice = random.below(5);
  options.top = choice == 0 ? 2 + random.below(4) : 1;
  options.all_optimal = choice == 1;
  if (choice == 2) options.disjoint = random.chance(0.5) ? kAllDisjoint : 1 + random.below(3);
}

Result to_the_end(Options options, const std::filesystem::path& checkpoint, Cluster* cluster,
                  const std::function<Result(const Options&)>& call) {
  if (checkpoint.empty()) return call(options);
  options.checkpoint = checkpoint;
  options.iterations = 3;
  Result result = call(options);
  for (; result.stopped_by == StopReason::kIterations; result = call(options))
    *options.iterations += 2;
  if (cluster == nullptr || cluster->rank() == 0) std::filesystem::remove(checkpoint);
  return result;
}

void expect_right_peeling(const RandomQuestion& question, const Problem& problem,
                          const Result& result, std::size_t wanted, bool proves) {
  ASSERT_EQ(result.proofs.size(), result.cliques.size());
  Mask used = 0;
  for (std::size_t i = 0; i < result.cliques.size(); ++i) {
    const auto allowed = question.allowed(false, used);
    const Weight weight = checked_weights(problem, {&result.cliques[i], 1}, allowed).front();
    if (proves || result.proofs[i].status == Status::kOptimal) {
      EXPECT_EQ(weight, question.ranked(allowed).at(0));
      EXPECT_EQ(result.proofs[i].status, Status::kOptimal);
    }
    used |= mask_of(result.cliques[i].vertices);
  }
  EXPECT_LE(result.cliques.size(), wanted);
  EXPECT_TRUE(!proves || result.cliques.size() == wanted || question.allowed(false, used).empty());
}

}  // namespace

void expect_right_answer(std::uint64_t seed, Options options,
                         const std::filesystem::path& checkpoint, Cluster* cluster) {
  SCOPED_TRACE(seed);
  RandomQuestion question(seed);
  const Problem problem(question.graph, question.objective);
  choose_what_is_asked(question.random, options);
  if (question.random.chance(0.3)) options.algorithm = "bron-kerbosch";
  options.warm_start = question.random.chance(0.3);
  if (options.algorithm == "exact") options.bound = static_cast<Bound>(question.random.below(6));
  Controls controls = on(cluster);
  std::optional<Weight> last_shown;
  controls.on_improvement = [&](const Improvement& better) {
    last_shown = checked_weights(problem, {&better.clique, 1}, question.allowed(false)).front();
  };
  const Result result = to_the_end(options, checkpoint, cluster, [&](const Options& now) {
    return solve(problem, now, controls);
  });

  const auto allowed = question.allowed(options.top > 1 && problem.is_monotone() &&
                                        question.objective.min_size == 0);
  std::vector<Weight> wanted = question.ranked(allowed);
  ASSERT_EQ(result.status, wanted.empty() ? Status::kInfeasible : Status::kOptimal);
  if (wanted.empty()) return;
  EXPECT_EQ(as_in_file(problem, result.bound.value()), wanted.front());
  EXPECT_EQ(last_shown.value_or(wanted.front()), wanted.front());
  if (options.disjoint > 0)
    return expect_right_peeling(question, problem, result, options.disjoint, true);
  wanted.resize(options.all_optimal ? std::ranges::count(wanted, wanted.front())
                                    : std::min(wanted.size(), options.top));
  EXPECT_EQ(checked_weights(problem, result.cliques, allowed), wanted);
}

void expect_allowed_answer(std::uint64_t seed, Options options) {
  SCOPED_TRACE(seed);
  RandomQuestion question(seed, options.algorithm == "tabu" || options.algorithm == "portfolio");
  const Problem problem(question.graph, question.objective);
  choose_what_is_asked(question.random, options);
  const Result result = solve(problem, options);
  if (options.disjoint > 0)
    return expect_right_peeling(question, problem, result, options.disjoint, false);
  const auto allowed = question.allowed(false);
  const std::vector<Weight> weights = checked_weights(problem, result.cliques, allowed);
  if (problem.min_size() == 1) {
    EXPECT_EQ(weights.empty(), allowed.empty());
  }
  if (result.status == Status::kOptimal) {
    EXPECT_EQ(weights.front(), question.ranked(allowed).front());
  }
  EXPECT_TRUE(result.status != Status::kInfeasible || allowed.empty());
}

void expect_right_list(std::uint64_t seed, Options options, const std::filesystem::path& checkpoint,
                       Cluster* cluster) {
  SCOPED_TRACE(seed);
  RandomQuestion question(seed);
  question.objective.minimize = false;
  const Problem problem(question.graph, question.objective);
  Random& random = question.random;
  Enumeration enumeration;
  enumeration.all = random.chance(0.5);
  if (random.chance(0.3)) enumeration.min_weight = random.below(8);
  if (random.chance(0.3)) enumeration.limit = 1 + random.below(12);
  std::vector<Clique> listed;
  const bool lists = random.chance(0.6);
  if (lists) {
    enumeration.on_clique = [&](std::span<const Vertex> vertices, Weight weight) {
      listed.push_back({{vertices.begin(), vertices.end()}, weight});
    };
  }
  enumeration.by_size = !lists && !enumeration.limit;
  const Result result = to_the_end(
      std::move(options), checkpoint, cluster,
      [&](const Options& now) { return enumerate(problem, enumeration, now, on(cluster)); });

  auto allowed = question.allowed(!enumeration.all);
  std::erase_if(allowed,
                [&](const auto& clique) { return clique.second < enumeration.min_weight; });
  const bool limited = enumeration.limit && allowed.size() >= *enumeration.limit;
  EXPECT_EQ(result.count, limited ? *enumeration.limit : allowed.size());
  EXPECT_EQ(result.stopped_by, limited ? StopReason::kLimit : StopReason::kFinished);
  EXPECT_EQ(result.exact_count, std::to_string(result.count));
  if (enumeration.by_size) {
    std::vector<std::string> counts{"0"};
    for (const auto& [mask, weight] : allowed) {
      const std::size_t size = std::popcount(mask);
      counts.resize(std::max(counts.size(), size + 1), "0");
      counts[size] = std::to_string(std::stoi(counts[size]) + 1);
    }
    EXPECT_EQ(result.counts, counts);
  }
  if (lists && (cluster == nullptr || cluster->rank() == 0)) {
    EXPECT_EQ(checked_weights(problem, listed, allowed).size(), result.count);
  }
}

}  // namespace mewc::testing
