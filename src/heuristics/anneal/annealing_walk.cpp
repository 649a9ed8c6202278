#include "heuristics/anneal/annealing_walk.hpp"

#include <cmath>

namespace mewc {
namespace {

constexpr int kProposalsPerStep = 8;
constexpr double kFirstLambda = 0.3;
constexpr double kLeastLambda = 0.01;
constexpr double kLambdaStep = 1.25;
/// A swap is refused outright if ΔF/τ is more than this.
constexpr double kHopeless = 16;

}  // namespace

AnnealingWalk::AnnealingWalk(const Schedule& schedule, const WeightSpread& spread)
    : schedule_(schedule),
      spread_(spread),
      stages_per_cooling_(1 + static_cast<std::uint64_t>(
                                  std::log(schedule.last_temperature / schedule.first_temperature) /
                                  std::log(schedule.cooling))) {}

void AnnealingWalk::start(Task& task) {
  const Problem& problem = task.state.graph().problem();
  is_raising_ = problem.min_size() < problem.max_size();
  const std::uint64_t coolings = is_raising_ && spread_.matters() ? 2 : 1;
  stage_length_ = 1 + length() / (coolings * stages_per_cooling_);
  stage_ = 0;
  heat();
  if (task.state.empty()) task.state.add(likely_start(task.state.graph(), task.random));
  after_move(task);
}

void AnnealingWalk::heat() {
  temperature_ = schedule_.first_temperature;
  lambda_ = kFirstLambda;
  steps_as_clique_ = 0;
}

void AnnealingWalk::step(Task& task) {
  const CliqueState& state = task.state;
  if (spent() >= (stage_ + 1) * stage_length_) end_stage(task);
  const bool is_clique = state.missing_edges() == 0;
  if (state.size() < state.graph().problem().min_size() ||
      (is_raising_ && is_clique && !state.is_full())) {
    return grow(task);
  }
  if (is_clique) ++steps_as_clique_;
  const Problem& problem = state.graph().problem();
  if (is_clique && problem.has_negative_weight() && problem.min_size() < problem.max_size() &&
      task.random.chance(0.5) && propose_other_size(task)) {
    return;
  }
  for (int i = 0; i < kProposalsPerStep && !propose(task); ++i) {
  }
}

void AnnealingWalk::end_stage(Task& task) {
  if (++stage_ == stages_per_cooling_ && is_raising_) {
    is_raising_ = false;
    settle_size(task);
    return heat();
  }
  temperature_ *= schedule_.cooling;
  // Even if every set is a clique, τ/λ must fall no faster than τ³, or the weights would freeze.
  const double most = kFirstLambda * std::pow(schedule_.first_temperature / temperature_, 2);
  const bool often_a_clique = 10 * steps_as_clique_ > stage_length_;
  lambda_ = often_a_clique ? std::min(lambda_ * kLambdaStep, most)
                           : std::max(lambda_ / kLambdaStep, kLeastLambda);
  steps_as_clique_ = 0;
}

// The raising passes each size quickly, so its heaviest clique may be a vertex off the best size.
void AnnealingWalk::settle_size(Task& task) {
  CliqueState& state = task.state;
  if (!task.outcome.best.vertices.empty()) state.assign(task.outcome.best.vertices);
  const std::size_t change = task.random.below(4);
  if (change == 0 && state.size() > state.graph().problem().min_size()) {
    state.remove(random_of(state.members(), task.random));
  } else if (change == 1 && !state.is_full()) {
    grow(task);
  }
  after_move(task);
}

void AnnealingWalk::grow(Task& task) {
  CliqueState& state = task.state;
  std::span<const Vertex> nearest = state.addable();
  if (nearest.empty()) nearest = state.swappable();
  const Vertex v =
      nearest.empty() ? random_near(state, task.random) : random_of(nearest, task.random);
  if (state.contains(v)) return;
  state.add(v);
  after_move(task);
}

// Nearly all random swaps would be refused, so most proposals are of vertices that miss at most
// one member, and of members that miss an edge.
bool AnnealingWalk::propose(Task& task) {
  CliqueState& state = task.state;
  Random& random = task.random;
  const std::size_t kind = random.below(4);
  const auto near = kind == 0   ? state.addable()
                    : kind == 1 ? state.swappable()
                                : std::span<const Vertex>{};
  const Vertex in = near.empty() ? random_near(state, random) : random_of(near, random);
  if (state.contains(in)) return false;
  const Vertex out = state.missing(in) == 1 && random.chance(0.5) ? state.conflict(in)
                     : !strained_.empty() && random.chance(0.5)
                         ? random_of(strained_, random)
                         : random_of(state.members(), random);

  double change = static_cast<double>(state.missing(in)) - static_cast<double>(state.missing(out)) -
                  (state.graph().adjacent(in, out) ? 0 : 1);
  if (usual_change_ > 0) {
    change -= lambda_ * static_cast<double>(state.swap_gain(out, in)) / usual_change_;
  }
  if (!accepts(change, random)) return false;
  state.swap(out, in);
  after_move(task);
  return true;
}

// With negative weights the raising says little about the best size: it sees few sets of each size,
// and a smaller clique may be the heavier.
bool AnnealingWalk::propose_other_size(Task& task) {
  CliqueState& state = task.state;
  const bool drops = task.random.chance(0.5);
  if (is_raising_ || usual_change_ == 0) return false;
  if (drops ? state.size() <= state.graph().problem().min_size()
            : state.is_full() || state.addable().empty()) {
    return false;
  }
  const Vertex v = random_of(drops ? state.members() : state.addable(), task.random);
  const auto loss = static_cast<double>(drops ? state.gain(v) : -state.gain(v));
  if (!accepts(lambda_ * loss / usual_change_, task.random)) return false;
  if (drops) {
    state.remove(v);
  } else {
    state.add(v);
  }
  after_move(task);
  return true;
}

bool AnnealingWalk::accepts(double change, Random& random) const {
  if (change > kHopeless * temperature_) return false;
  return change <= 0 || random.chance(std::exp(-change / temperature_));
}

void AnnealingWalk::after_move(Task& task) {
  const CliqueState& state = task.state;
  usual_change_ =
      std::sqrt(2 * (static_cast<double>(state.size()) * spread_.edges + spread_.vertices));
  strained_.clear();
  if (state.missing_edges() == 0) return task.offer();
  for (const Vertex v : state.members()) {
    if (state.links(v) + 1 < state.size()) strained_.push_back(v);
  }
}

}  // namespace mewc
