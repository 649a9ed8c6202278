#include "heuristics/greedy/drop_and_rebuild.hpp"

#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

namespace mewc {
namespace {

/// The members that are worth dropping, lightest first.
std::vector<Vertex> members_to_drop(CliqueState& state, std::size_t count) {
  std::vector<Vertex> members;
  if (count == 1 && state.size() > 1 && state.addable().empty() &&
      !state.graph().problem().has_negative_weight()) {
    // Only a member that alone keeps some vertex out can be replaced.
    for (const Vertex v : state.swappable()) members.push_back(state.conflict(v));
    std::ranges::sort(members);
    members.erase(std::unique(members.begin(), members.end()), members.end());
  } else {
    members.assign(state.members().begin(), state.members().end());
  }
  std::ranges::sort(members, {}, [&](Vertex v) { return std::pair(state.gain(v), v); });
  return members;
}

}  // namespace

bool any_tuple(std::span<const Vertex> items, std::size_t count,
               const std::function<bool(std::span<const Vertex>)>& visit) {
  std::vector<std::size_t> places(count);
  std::iota(places.begin(), places.end(), 0);
  std::vector<Vertex> tuple(count);
  while (true) {
    for (std::size_t i = 0; i < count; ++i) tuple[i] = items[places[i]];
    if (visit(tuple)) return true;
    std::size_t kept = count;
    while (kept > 0 && places[kept - 1] == items.size() - count + kept - 1) --kept;
    if (kept == 0) return false;
    std::iota(places.begin() + static_cast<std::ptrdiff_t>(kept - 1), places.end(),
              places[kept - 1] + 1);
  }
}

void drop_and_rebuild(Task& task, Rule rule, std::size_t count, std::span<const Vertex> banned) {
  CliqueState& state = task.state;
  const Chooser choose = chooser_for(rule, state);
  std::vector<Vertex> kept_out(banned.begin(), banned.end());
  const auto improves = [&](std::span<const Vertex> dropped) {
    const Fitness before = fitness_of(state);
    for (const Vertex v : dropped) state.remove(v);
    const std::size_t rest = state.size();
    kept_out.resize(banned.size());
    kept_out.insert(kept_out.end(), dropped.begin(), dropped.end());
    grow(task, choose, AtLoss::kStop, kept_out);
    if (fitness_of(state) > before) return true;
    while (state.size() > rest) state.remove(state.members().back());
    for (const Vertex v : dropped) state.add(v);
    return false;
  };
  const auto ends_pass = [&](std::span<const Vertex> dropped) {
    return task.stopped() || improves(dropped);
  };
  while (!task.stopped()) {
    // What was just dropped may fit again.
    grow(task, choose, AtLoss::kStop, banned);
    const std::vector<Vertex> members = members_to_drop(state, count);
    if (members.empty() || !any_tuple(members, std::min(count, members.size()), ends_pass)) return;
  }
}

void search_from(Task& task, Vertex first, Rule rule, std::span<const Vertex> banned) {
  task.state.add(first);
  const Chooser second = chooser_for(rule == Rule::kLookAhead ? rule : Rule::kDegree, task.state);
  const Chooser later = chooser_for(rule, task.state);
  const auto choose = [&](std::span<const Vertex> candidates) {
    return task.state.size() == 1 ? second(candidates) : later(candidates);
  };
  grow(task, choose, AtLoss::kGoOn, banned);
  drop_and_rebuild(task, rule, 1, banned);
}

}  // namespace mewc
