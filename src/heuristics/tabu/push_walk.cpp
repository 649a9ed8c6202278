#include "heuristics/tabu/push_walk.hpp"

#include <cmath>

#include "system/assert.hpp"

namespace mewc {

namespace {

// For walks with two temperatures; chosen on MANN_a27 and MANN_a45.
constexpr double kNearlyComplete = 0.95;
constexpr double kTwoTemperatureChance = 0.8;
constexpr double kSizeTemperature = 0.11;
constexpr double kFirstWeightTemperature = 0.022;
constexpr double kLastWeightTemperature = 0.009;
constexpr int kManyRivals = 6;
/// Swaps seldom win back more than this part of a member.
constexpr double kMostSwapGain = 0.3;

}  // namespace

Vertex vertex_to_kick(const CliqueState& state, Random& random, int rivals) {
  const SearchGraph& graph = state.graph();
  Vertex chosen = random_near(state, random);
  for (int i = 0; i < rivals && graph.is_dense(); ++i) {
    const Vertex rival = random_near(state, random);
    if (graph.degree(rival) < graph.degree(chosen)) chosen = rival;
  }
  return chosen;
}

void PushWalk::start(Task& task) {
  // Trading members for each other pays at far lower temperatures than trading sizes does.
  last_temperature_ = weights_matter_ ? 0.003 : 0.2;
  first_temperature_ = 0.5;
  if (!task.state.empty()) {
    first_temperature_ *= std::pow(last_temperature_ / first_temperature_, task.random.real());
  }
  const Problem& problem = task.state.graph().problem();
  has_size_temperature_ = weights_matter_ && problem.is_monotone() &&
                          problem.graph().density() > kNearlyComplete &&
                          task.random.chance(kTwoTemperatureChance);
  if (has_size_temperature_) {
    first_temperature_ = kFirstWeightTemperature;
    last_temperature_ = kLastWeightTemperature;
  }
  held_ = kNoVertex;
  moves_since_kick_.clear();
  size_before_ = 0;
  if (task.state.empty()) task.state.add(likely_start(task.state.graph(), task.random));
  task.offer();
}

void PushWalk::step(Task& task) {
  CliqueState& state = task.state;
  if (!climb(task)) {
    if (!accepts(state)) {
      for (std::size_t i = moves_since_kick_.size(); i-- > 0;) {
        make(state, {moves_since_kick_[i].in, moves_since_kick_[i].out});
      }
      MEWC_ASSERT(state.weight() == weight_before_ && state.size() == size_before_);
    }
    kick(task);
  }
  task.offer();
}

bool PushWalk::climb(Task& task) {
  CliqueState& state = task.state;
  const Choice add = best_addition(state, task.random, held_);
  if (add && (add.score > 0 || state.size() < state.graph().problem().min_size())) {
    make(state, {kNoVertex, add.vertex});
    return true;
  }
  if (!weights_matter_) return false;
  if (has_size_temperature_ &&
      members_lost(state) > allowed_loss_ * kSizeTemperature + kMostSwapGain)
    return false;
  const Choice swap = best_swap(state, task.random, held_);
  if (swap.score <= 0) return false;
  make(state, {state.conflict(swap.vertex), swap.vertex});
  return true;
}

double PushWalk::members_lost(const CliqueState& state) const {
  return static_cast<double>(size_before_) - static_cast<double>(state.size());
}

bool PushWalk::accepts(const CliqueState& state) const {
  const Problem& problem = state.graph().problem();
  if (size_before_ == 0) return true;
  double loss = members_lost(state);
  if (std::min(state.size(), size_before_) >= problem.min_size()) {
    if (state.weight() >= weight_before_) return true;
    if (weight_before_ == 0) return false;
    const double member = std::abs(static_cast<double>(weight_before_)) /
                          static_cast<double>(size_before_) * (problem.edges_count() ? 2 : 1);
    loss = static_cast<double>(weight_before_ - state.weight()) / member;
  }
  const double progress = static_cast<double>(spent()) / static_cast<double>(length());
  const double temperature =
      first_temperature_ * std::pow(last_temperature_ / first_temperature_, progress);
  const double by_size = has_size_temperature_ ? members_lost(state) : 0;
  return by_size / kSizeTemperature + (loss - by_size) / temperature <= allowed_loss_;
}

void PushWalk::kick(Task& task) {
  CliqueState& state = task.state;
  const SearchGraph& graph = state.graph();
  moves_since_kick_.clear();
  weight_before_ = state.weight();
  size_before_ = state.size();

  allowed_loss_ = -std::log1p(-task.random.real());
  held_ = has_size_temperature_ ? vertex_to_kick(state, task.random, kManyRivals)
                                : vertex_to_kick(state, task.random);
  if (state.contains(held_)) return make(state, {held_, kNoVertex});
  if (state.missing(held_) == 1) return make(state, {state.conflict(held_), held_});
  for (std::size_t i = state.size(); i-- > 0 && state.missing(held_) > 0;) {
    const Vertex member = state.members()[i];
    if (!graph.adjacent(held_, member)) make(state, {member, kNoVertex});
  }
  make(state, {state.is_full() ? random_of(state.members(), task.random) : kNoVertex, held_});
}

void PushWalk::make(CliqueState& state, Move move) {
  if (move.out == kNoVertex) {
    state.add(move.in);
  } else if (move.in == kNoVertex) {
    state.remove(move.out);
  } else {
    state.swap(move.out, move.in);
  }
  moves_since_kick_.push_back(move);
}

}  // namespace mewc
