#include "heuristics/portfolio/portfolio.hpp"

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <utility>

#include "heuristics/core/weight_spread.hpp"
#include "heuristics/method_table.hpp"
#include "heuristics/tabu/push_walk.hpp"
#include "heuristics/tabu/tabu.hpp"

namespace mewc {
namespace {

struct WalkQuota {
  /// Nothing for annealing.
  std::optional<Phase> phase;
  /// If the weights differ, and if only the size counts.
  double quota;
  double unweighted_quota;
  /// The part of its turns that start from the elite.
  double from_elite;
};

constexpr std::array<WalkQuota, 6> kWalkQuotas{{
    {Phase::kMoves, 50, 8, 0.1},
    {Phase::kPenalties, 35, 20, 0},
    {Phase::kPushes, 15, 20, 0.4},
    {Phase::kPlateaus, 8, 40, 0.05},
    {Phase::kEdgeWeighting, 3, 4, 0.1},
    {std::nullopt, 5, 4, 0.2},
}};
/// Of the two walks that seek a large clique first and its heaviest image then. The second holds
/// while no clique was found with more vertices than the best one, since size then seems to decide.
constexpr double kSizeFirstQuota = 5;
constexpr double kDecidingSizeQuota = 60;
/// Their moves are about this much cheaper than those of a tabu walk.
constexpr std::uint64_t kSizeFirstMoves = 8;
/// The quota of each other method of the table.
constexpr double kOtherMethodQuota = 0.5;
/// Past this, a copy of each for every worker would take too much memory and time to set up.
constexpr std::size_t kMostVerticesForAllMethods = 100000;
/// A task that cannot pause is cut off after this part of the time so far, or the least time.
constexpr double kLongestTaskFraction = 0.02;
constexpr double kLeastTaskSeconds = 0.002;

double now() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

}  // namespace

AlgorithmInfo portfolio_info() {
  return {"portfolio",
          "all heuristics together, with time for those that improve; an iteration is one turn",
          {whole_parameter("portfolio-elite", "8", 1, 1000,
                           "how many different good cliques the methods share")}};
}

PortfolioContext::PortfolioContext(const SearchGraph& search_graph, const Options& run_options,
                                   Incumbent& rank_incumbent)
    : graph(search_graph),
      options(run_options),
      incumbent(rank_incumbent),
      elite(incumbent,
            parameters_of(portfolio_info(), options.parameters).count("portfolio-elite")) {}

struct Portfolio::Member {
  std::string name;
  MethodEntry entry;
  Parameters parameters;
  double quota = 0;
  double from_elite = 0;

  // From its first turn on, a member has `run`, or the workspace and one of the two before it.
  std::unique_ptr<Walk> own_walk{};
  std::unique_ptr<Method> walker{};
  std::optional<Workspace> workspace{};
  std::optional<SerialRun> run{};
  bool is_walk = false;

  std::uint64_t turns = 0;
  /// The seconds of each turn, over the quota at the time.
  double lead = 0;
  /// The sum of the times at which it improved on the best clique: early gains soon count little.
  double gain_times = 0;
  /// How often it has found the best clique anew.
  double repeats = 0;
  Weight repeated = kMinusInfinity;
};

Portfolio::Portfolio(PortfolioContext& context, CliqueState& state, std::uint64_t worker,
                     Members members, std::function<bool()> stopped)
    : context_(context),
      state_(state),
      seed_(Random(context.options.seed, worker).next()),
      random_(seed_),
      stopped_(std::move(stopped)) {
  const bool weights_matter = WeightSpread(context.graph).matters();
  for (const WalkQuota& walk : kWalkQuotas) {
    if (walk.phase && !phase_suits(*walk.phase, context.graph)) continue;
    const MethodEntry entry = find_method(walk.phase ? "tabu" : "anneal");
    auto given = context.options.parameters;
    std::string name = entry.info.name;
    if (walk.phase) name += "/" + (given["tabu-phase"] = name_of(*walk.phase));
    const bool sizes_alone = !weights_matter && phase_suits(Phase::kPlateaus, context.graph);
    members_.push_back(std::make_unique<Member>(
        Member{name, entry, parameters_of(entry.info, given),
               sizes_alone ? walk.unweighted_quota : walk.quota, walk.from_elite}));
    members_.back()->is_walk = true;
  }
  if (weights_matter && phase_suits(Phase::kPlateaus, context.graph)) add_size_first_walks();
  if (members == Members::kWalks || context.graph.vertex_count() > kMostVerticesForAllMethods)
    return;
  for (const MethodEntry& entry : method_table()) {
    const std::string& name = entry.info.name;
    if (name == "tabu" || name == "anneal") continue;
    members_.push_back(std::make_unique<Member>(
        Member{name, entry, parameters_of(entry.info, context.options.parameters),
               kOtherMethodQuota, 0.05}));
    // Each must earn its first turn, or a short run would go on setting methods up.
    members_.back()->lead = kLeastTaskSeconds / kOtherMethodQuota * random_.real();
  }
}

Portfolio::~Portfolio() = default;

void Portfolio::add_size_first_walks() {
  const auto add = [this](const char* name, double from_elite, std::unique_ptr<Walk> walk) {
    members_.push_back(std::make_unique<Member>(
        Member{name, {}, {}, kSizeFirstQuota, from_elite, std::move(walk)}));
    members_.back()->is_walk = true;
  };
  auto symmetry = std::make_unique<SymmetryWalk>(context_.graph, Random(random_.next()));
  symmetry_ = symmetry.get();
  add("symmetry", 0.5, std::move(symmetry));
  if (context_.graph.problem().is_monotone())
    add("size-pushes", 0.1, make_bit_push_walk(context_.graph));
}

void Portfolio::play(double seconds) {
  const double start = now();
  if (player_ == nullptr) begin_turn();
  if (!player_->is_walk) return play_whole_task(*player_);
  bool goes_on = true;
  while ((goes_on = walk_->advance(*task_)) && !stopped_() && now() - start < seconds) {
  }
  turn_seconds_ += now() - start;
  if (!goes_on) end_turn(task_->outcome.best);
}

void Portfolio::begin_turn() {
  player_ = std::ranges::min_element(members_, {}, [](const auto& member) {
              return member->lead;
            })->get();
  Member& member = *player_;
  turn_seconds_ = 0;
  best_before_ = context_.incumbent.best_weight();
  from_elite_ = random_.chance(member.from_elite);
  if (!member.is_walk) return;

  if (!member.workspace) {
    if (!member.own_walk) member.walker = member.entry.make(context_.graph, member.parameters);
    member.workspace.emplace(
        Workspace{state_, context_.incumbent, member.name, stopped_, context_.options.top > 1});
  }
  task_.emplace(*member.workspace, random_.next(), member.turns, 0);
  if (from_elite_) state_.assign(context_.elite.draw(random_).vertices);
  if (member.walker) {
    walk_ = &static_cast<const WalkingMethod&>(*member.walker).begin(*task_);
    return;
  }
  walk_ = member.own_walk.get();
  if (walk_ == symmetry_ && !from_elite_) state_.assign(context_.elite.largest().vertices);
  walk_->begin(*task_, kSizeFirstMoves * shortest_walk(context_.graph) *
                           (walk_ == symmetry_ ? 1 : luby(member.turns)));
}

void Portfolio::play_whole_task(Member& member) {
  const double start = now();
  Clique best;
  try {
    if (!member.run) {
      const auto stopped = [this] { return stopped_() || now() > deadline_; };
      member.run.emplace(
          member.entry.make(context_.graph, member.parameters),
          Workspace{state_, context_.incumbent, member.name, stopped, context_.options.top > 1},
          random_.next());
    }
    if (from_elite_) {
      if (const Clique clique = context_.elite.draw(random_); !clique.vertices.empty()) {
        member.run->adopt(clique);
      }
    }
    deadline_ = now() + std::max(kLeastTaskSeconds, kLongestTaskFraction * seconds_);
    if (!member.run->finished()) best = member.run->step();
    if (member.run->finished()) member.lead = INFINITY;
  } catch (const InputError&) {
    // The method does not take this problem; the others do.
    member.lead = INFINITY;
  }
  turn_seconds_ = now() - start;
  end_turn(best);
}

void Portfolio::end_turn(const Clique& best) {
  Member& member = *std::exchange(player_, nullptr);
  ++member.turns;
  seconds_ += turn_seconds_;
  context_.elite.offer(best);
  if (best.weight > best_before_) {
    member.gain_times += seconds_;
  } else if (best.weight == best_before_ && !from_elite_) {
    if (std::exchange(member.repeated, best.weight) != best.weight) member.repeats = 0;
    ++member.repeats;
  }
  member.lead += turn_seconds_ / quota_of(member);
  if (member.own_walk && member.own_walk.get() == symmetry_ && symmetry_->is_useless())
    member.lead = INFINITY;
}

double Portfolio::quota_of(const Member& member) const {
  constexpr double kMostGains = 3;
  constexpr double kMostRepeats = 20;
  const double gains = std::min(member.gain_times / std::max(seconds_, 1e-9), kMostGains);
  const double repeats = member.repeated == context_.incumbent.best_weight() ? member.repeats : 0;
  const double quota =
      member.own_walk && context_.elite.has_largest_first() ? kDecidingSizeQuota : member.quota;
  return quota * (1 + 2 * gains) / (1 + std::min(repeats, kMostRepeats) / 4);
}

}  // namespace mewc
