// The solver's certificates are accepted, and no false claim is. Brute force is the judge.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include <array>
#include <fstream>
#include <map>
#include <numeric>
#include <sstream>

#include "checker/verdict.hpp"
#include "exact/linear/structured_problems.hpp"
#include "exact/search_plan.hpp"
#include "graph/random.hpp"
#include "mewc/solve.hpp"
#include "search/tuning.hpp"
#include "simd/dispatch.hpp"
#include "solve/certificate/certificate_steps.hpp"
#include "solve/scratch_folder.hpp"
#include "support/brute_force.hpp"
#include "support/random_problem.hpp"
#include "support/seeds.hpp"

namespace mewc::testing {
namespace {

/// With the weights that count, and `bonus` more on one vertex.
std::string dimacs_of(const Problem& problem, Vertex favoured = 0, Weight bonus = 0) {
  std::string text =
      fmt::format("p edge {} {}\n", problem.vertex_count(), problem.graph().edge_count());
  const WeightScale& scale = problem.scale();
  for (Vertex v = 0; v < problem.vertex_count(); ++v) {
    const Weight weight = problem.vertex_weight(v) + (v == favoured ? bonus : 0);
    text += fmt::format("n {} {}\n", v + 1, scale.format(weight));
    problem.for_each_edge(v, [&](Vertex u, Weight w) {
      if (u < v) text += fmt::format("e {} {} {}\n", v + 1, u + 1, scale.format(w));
    });
  }
  return text;
}

std::string claim_line(const Problem& problem, const Clique* clique) {
  if (clique == nullptr) return "infeasible";
  std::string line = "optimum " + problem.scale().format(clique->weight);
  for (const Vertex v : clique->vertices) line += fmt::format(" {}", v + 1);
  return line;
}

std::string with_claim(std::string certificate, const std::string& claim) {
  const std::size_t start = certificate.find("imize\n") + 6;
  return certificate.replace(start, certificate.find('\n', start) - start, claim);
}

/// Changes a digit, a sign, a word or a line after the claim.
std::string damaged(std::string text, Random& random) {
  const std::size_t first = text.find('\n', text.find("imize\n") + 6) + 1;
  const auto anywhere = [&] { return first + random.below(text.size() - first); };
  const std::size_t place = anywhere();
  const auto around = [&](std::size_t at, const char* separators) {
    const std::size_t start = text.find_last_of(separators, at - 1) + 1;
    return std::pair(start, text.find_first_of(separators, at) + 1 - start);
  };
  const char* const separators = random.below(2) == 0 ? "\n" : " \n";
  const auto [start, length] = around(place, separators);
  const auto [other, other_length] = around(anywhere(), separators);
  switch (random.below(5)) {
    case 0:
      return text.erase(start, length);
    case 1:
      return text.insert(start, text.substr(other, other_length));
    case 2:
      return text.replace(start, length, text.substr(other, other_length));
    case 3:
      return text.insert(around(place, " \n").first, random.below(2) == 0 ? "-" : "~");
    default:
      return text.replace(place, 1, std::to_string(random.below(100)));
  }
}

std::string certified(const Problem& problem, Options options) {
  // An open descriptor is written directly, without a wait for the disk.
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> kept(std::tmpfile(), std::fclose);
  options.certificate = fmt::format("/dev/fd/{}", fileno(kept.get()));
  solve(problem, options);
  std::ifstream file(options.certificate);
  return {std::istreambuf_iterator(file), {}};
}

Options options_with(Bound bound, std::uint64_t seed) {
  Options options;
  options.threads = seed % 16 == 0 ? 3 : 1;
  options.pinning = Pinning::kNone;
  options.bound = bound;
  options.warm_start = seed % 8 == 1;
  options.tuning = {{"hand-over", seed % 4 == 3 ? "1" : "0"},
                    {"hand-over-vertices", "5"},
                    {"eager-stealing", options.threads > 1 ? "1" : "0"}};
  // Short nodes make trees of small problems.
  if (seed % 2 == 0) options.tuning["sdp-node-rounds"] = "1";
  options.tuning["knapsack-round-steps"] = std::to_string(1 + seed % 9);
  return options;
}

/// Counts the certificates that have each kind of line.
using LineCounts = std::map<std::string, int>;

void expect_only_true_claims(const Problem& problem, Bound bound, std::uint64_t seed,
                             LineCounts& counts, const std::string& table = "") {
  const auto verdict_on = [&](const std::string& graph, const std::string& certificate) {
    std::istringstream file(table);
    return testing::verdict_on(graph, certificate,
                               {.rules = {}, .table = table.empty() ? nullptr : &file});
  };
  SCOPED_TRACE(seed);
  if (problem.scale().penalty_step != 0 || problem.scale().rounded) return;
  const std::string graph = dimacs_of(problem);
  const std::string certificate = certified(problem, options_with(bound, seed));
  const CheckerVerdict verdict = verdict_on(graph, certificate);
  ASSERT_TRUE(verdict.is_accepted) << verdict.text << "\n" << certificate;
  for (const char* word : {"infeasible", "multipliers", "branch", "exclude x", "exclude ~", "slack",
                           "derive", "triangle", "set", "merge"}) {
    counts[word] += certificate.find(std::string("\n") + word) != std::string::npos ? 1 : 0;
  }
  const std::vector<Clique> cliques = all_cliques(problem);
  ASSERT_EQ(certificate.find("\ninfeasible") != std::string::npos, cliques.empty());
  if (cliques.empty()) return;
  const Weight best = cliques.front().weight;
  ASSERT_NE(verdict.text.find("weighs " + problem.scale().format(best) + "\n"), std::string::npos);

  Random random(seed);
  const auto expect_rejected = [&](const std::string& other_graph, const std::string& text) {
    EXPECT_FALSE(verdict_on(other_graph, text).is_accepted) << other_graph << text;
    for (int i = 0; i < 4; ++i) {
      const std::string changed = damaged(text, random);
      EXPECT_FALSE(verdict_on(other_graph, changed).is_accepted) << other_graph << changed;
    }
  };
  const auto next = std::ranges::find_if(cliques, [&](const Clique& c) { return c.weight < best; });
  expect_rejected(graph, with_claim(certificate,
                                    claim_line(problem, next == cliques.end() ? nullptr : &*next)));

  // A vertex outside the claimed clique gains just enough for its best clique to win by one unit.
  const auto v = static_cast<Vertex>(random.below(problem.vertex_count()));
  const auto holds_v = [&](const Clique& c) { return std::ranges::count(c.vertices, v) > 0; };
  const auto rival = std::ranges::find_if(cliques, holds_v);
  if (rival == cliques.end() || holds_v(cliques.front())) return;
  expect_rejected(dimacs_of(problem, v, best + 1 - rival->weight),
                  with_claim(certificate, claim_line(problem, &cliques.front())));
}

void expect_seen(const LineCounts& counts, std::initializer_list<const char*> words) {
  for (const char* word : words) EXPECT_GT(counts.at(word), 0) << word;
}

Problem either_way(const Problem& problem, std::uint64_t seed) {
  Objective objective = problem.objective();
  objective.minimize = seed % 5 == 4;
  return Problem(problem.graph(), objective);
}

TEST(CheckerClaims, Colouring) {
  LineCounts counts;
  for (const std::uint64_t seed : seeds(1000))
    expect_only_true_claims(either_way(random_problem(seed), seed), Bound::kAuto, seed, counts);
  expect_seen(counts, {"infeasible"});
}

TEST(CheckerClaims, Semidefinite) {
  LineCounts counts;
  for (const std::uint64_t seed : seeds(600)) {
    expect_only_true_claims(either_way(random_problem(seed), seed), Bound::kSemidefinite, seed,
                            counts);
  }
  expect_seen(counts,
              {"infeasible", "branch", "exclude x", "exclude ~", "slack", "derive", "triangle"});
}

TEST(CheckerClaims, BudgetsAndQuotas) {
  LineCounts counts;
  for (const std::uint64_t seed : seeds(800)) {
    const Problem plain = either_way(random_problem(seed, 12), seed);
    Random random(seed, 3);
    // Long costs are rounded for the relaxation, which the certificate has to derive.
    const auto amount = [&](std::size_t most) {
      return fmt::format("{}.{}", random.below(most),
                         random.below(seed % 3 == 0 ? 1'000'000'000'000 : 2));
    };
    VertexColumns columns{{}, {"a", "b c"}, {}};
    std::string table = "id,cost,group\n";
    for (Vertex v = 0; v < plain.vertex_count(); ++v) {
      table += fmt::format("{},{},{}\n", v + 1, columns.costs.emplace_back(amount(5)),
                           columns.group_names[columns.groups.emplace_back(random.below(2))]);
    }
    Objective objective = plain.objective();
    if (random.chance(0.8)) objective.constraints.push_back(budget_constraint(amount(14), columns));
    while (random.chance(0.5)) {
      const std::size_t least = random.below(3);
      objective.constraints.push_back(quota_constraint(
          {columns.group_names[random.below(2)], least, least + random.below(4)}, columns));
    }
    const Bound bound =
        std::array{Bound::kKnapsack, Bound::kSemidefinite, Bound::kKnapsack, Bound::kColouring,
                   Bound::kKnapsack, Bound::kSemidefinite, Bound::kLinear}[seed / 3 % 7];
    expect_only_true_claims(Problem(plain.graph(), objective), bound, seed, counts, table);
  }
  expect_seen(counts, {"infeasible", "branch", "exclude x", "exclude ~", "derive"});
}

TEST(CheckerClaims, Linear) {
  LineCounts counts;
  for (const std::uint64_t seed : seeds(300)) {
    for (const Problem& problem : {either_way(random_problem(seed), seed),
                                   choice_problem(seed, 5, 3), packing_problem(seed, 20, 11)})
      expect_only_true_claims(problem, Bound::kLinear, seed, counts);
  }
  expect_seen(counts, {"infeasible", "exclude x", "exclude ~", "set", "derive", "merge"});
}

// Too large for brute force, but with rows of several words and many levels.
TEST(CheckerClaims, TheSearchFindsACliqueThatWinsByOneUnit) {
  for (const std::uint64_t seed : seeds(40)) {
    const Problem unlimited = dense_problem(seed);
    Objective objective = unlimited.objective();
    if (seed % 3 == 1) objective.max_size = 3 + seed % 4;
    if (seed % 6 == 1) objective.min_size = 3;
    const Problem problem(unlimited.graph(), objective);
    Options options = options_with(Bound::kColouring, 1);
    const std::string certificate = certified(problem, options);
    ASSERT_TRUE(verdict_on(dimacs_of(problem), certificate).is_accepted) << seed;

    const Clique best = solve(problem, options).cliques.at(0);
    objective.exclude = {best.vertices[seed % best.vertices.size()]};
    const Clique rival = solve(Problem(unlimited.graph(), objective), options).cliques.at(0);
    const std::string claim = with_claim(certificate, claim_line(problem, &rival));
    for (const Weight lead : {0, 1}) {
      const std::string graph =
          dimacs_of(problem, objective.exclude[0], rival.weight + lead - best.weight);
      EXPECT_EQ(verdict_on(graph, claim).is_accepted, lead == 0) << seed;
    }
  }
}

/// Makes a search prune what could beat its best clique by only one unit.
class EagerSink final : public CliqueSink {
 public:
  explicit EagerSink(Clique first) : best(std::move(first)) {}
  [[nodiscard]] Weight threshold() const override { return best.weight + 1; }
  void offer(std::span<const Vertex> vertices, Weight weight, std::string_view) override {
    if (weight > threshold()) best = {{vertices.begin(), vertices.end()}, weight};
  }

  Clique best;
};

TEST(CheckerClaims, ASolverThatPrunesOneUnitTooEagerlyIsCaught) {
  int wrong_answers = 0;
  for (const std::uint64_t seed : seeds(90)) {
    const Problem problem(signed_graph(12, 0.8, 2, seed));
    const std::vector<Clique> cliques = all_cliques(problem);
    ProofLog log(std::filesystem::temp_directory_path());
    Tuning tuning;
    tuning.hand_over = false;
    const Bound bound =
        std::array{Bound::kColouring, Bound::kSemidefinite, Bound::kLinear}[seed % 3];
    const SearchPlan plan(problem, {.heaviest_only = true, .proofs = &log},
                          choose_simd(Simd::kAuto), tuning, bound);
    EagerSink sink(cliques[seed % 5]);
    TechniqueLog techniques;
    const auto search = plan.make_search(sink, techniques);
    search->start(plan.root(sink.threshold()));
    while (search->advance(TreeSearch::kUsualEffort)) {
    }
    std::string certificate = fmt::format(
        "mewc-certificate 1\nvertices 12\nunit 0\nsize 1 12\nobjective maximize\n{}\nshift 0 0\n",
        claim_line(problem, &sink.best));
    write_steps(problem, sink.threshold(), log, static_cast<int>(seed / 3 % 3),
                [&](std::string_view text) { certificate += text; });
    const bool is_wrong = sink.best.weight < cliques.front().weight;
    wrong_answers += is_wrong ? 1 : 0;
    // Steps that are one unit short may fail for a right answer too, but a search must not.
    if (is_wrong || bound == Bound::kColouring) {
      EXPECT_NE(verdict_on(dimacs_of(problem), certificate + "end\n").is_accepted, is_wrong)
          << seed;
    }
  }
  EXPECT_GT(wrong_answers, 0);
}

TEST(CheckerClaims, ARunThatIsStoppedAgainAndAgainKeepsItsProofs) {
  int stops = 0;
  for (const std::uint64_t seed : seeds(8)) {
    const Problem problem(signed_graph(26, 0.9, 100, seed));
    const ScratchFolder folder;
    Options options = options_with(seed % 4 < 2 ? Bound::kSemidefinite : Bound::kLinear, 2);
    options.checkpoint = folder / "saved";
    options.certificate = folder / "certificate";
    for (options.iterations = 2; solve(problem, options).status != Status::kOptimal; ++stops) {
      ASSERT_FALSE(exists(options.certificate));
      *options.iterations *= 2;
      std::ofstream(folder / "saved.steps", std::ios::app) << "half of an entry";
    }
    // A checkpoint of a search that has ended gives the certificate again.
    const std::string certificate = certified(problem, options);
    EXPECT_NE(certificate.find("multipliers"), std::string::npos) << seed;
    EXPECT_TRUE(verdict_on(dimacs_of(problem), certificate).is_accepted) << seed;
    remove(folder / "saved.steps");
    EXPECT_TRUE(verdict_on(dimacs_of(problem), certified(problem, options)).is_accepted) << seed;
  }
  EXPECT_GT(stops, 0);
}

}  // namespace
}  // namespace mewc::testing
