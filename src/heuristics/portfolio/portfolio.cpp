#include "heuristics/portfolio/portfolio.hpp"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <utility>

#include "heuristics/core/weight_spread.hpp"
#include "heuristics/method_table.hpp"
#include "heuristics/portfolio/walk_table.hpp"
#include "heuristics/symmetry/symmetry_walk.hpp"

namespace mewc {
namespace {

/// Of each other method of the table.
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
  Quotas quotas;
  Starts starts;
  bool is_walk = false;

  // From its first turn on, a walk has the first two, and any other member the third.
  std::unique_ptr<Method> walker{};
  std::optional<Workspace> workspace{};
  std::optional<SerialRun> run{};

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
      stopped_(std::move(stopped)),
      // Without the phases that seek size, the others must do their work.
      weights_matter_(WeightSpread(context.graph).matters() ||
                      !phase_suits(Phase::kSizePushes, context.graph)) {
  for (const WalkRow& walk : kWalks) {
    if (walk.phase && !phase_suits(*walk.phase, context.graph)) continue;
    if (!weights_matter_ && walk.quotas.unweighted == 0) continue;
    const MethodEntry entry = walk.phase ? find_method("tabu") : symmetry_method();
    auto given = context.options.parameters;
    std::string name = entry.info.name;
    if (walk.phase) name += "/" + (given["tabu-phase"] = name_of(*walk.phase));
    members_.push_back(std::make_unique<Member>(
        Member{name, entry, parameters_of(entry.info, given), walk.quotas, walk.starts, true}));
  }
  if (members == Members::kWalks || context.graph.vertex_count() > kMostVerticesForAllMethods)
    return;
  for (const MethodEntry& entry : method_table()) {
    const std::string& name = entry.info.name;
    if (name == "tabu") continue;
    members_.push_back(
        std::make_unique<Member>(Member{name,
                                        entry,
                                        parameters_of(entry.info, context.options.parameters),
                                        {kOtherMethodQuota, kOtherMethodQuota, kOtherMethodQuota},
                                        {0.05}}));
    // Each must earn its first turn, or a short run would go on setting methods up.
    members_.back()->lead = kLeastTaskSeconds / kOtherMethodQuota * random_.real();
  }
}

Portfolio::~Portfolio() = default;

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
  const double draw = random_.real();
  from_elite_ = draw < member.starts.heavy + member.starts.largest;
  if (!member.is_walk) return;

  if (!member.workspace) {
    member.walker = member.entry.make(context_.graph, member.parameters);
    member.workspace.emplace(
        Workspace{state_, context_.incumbent, member.name, stopped_, context_.options.top > 1});
  }
  task_.emplace(*member.workspace, random_.next(), member.turns, 0);
  if (from_elite_) {
    Elite& elite = context_.elite;
    state_.assign((draw < member.starts.heavy ? elite.draw(random_) : elite.largest()).vertices);
  }
  walk_ = &static_cast<const WalkingMethod&>(*member.walker).begin(*task_);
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
  if (member.is_walk && walk_->is_useless()) {
    member.lead = INFINITY;
    may_be_symmetric_ = false;
  }
}

double Portfolio::quota_of(const Member& member) const {
  constexpr double kMostGains = 3;
  constexpr double kMostRepeats = 20;
  const double gains = std::min(member.gain_times / std::max(seconds_, 1e-9), kMostGains);
  const double repeats = member.repeated == context_.incumbent.best_weight() ? member.repeats : 0;
  const bool is_size_first = may_be_symmetric_ && context_.elite.has_largest_first();
  const double quota = !weights_matter_ ? member.quotas.unweighted
                       : is_size_first  ? member.quotas.size_first
                                        : member.quotas.weighted;
  return quota * (1 + 2 * gains) / (1 + std::min(repeats, kMostRepeats) / 4);
}

}  // namespace mewc
