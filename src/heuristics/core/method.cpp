#include "heuristics/core/method.hpp"

#include <algorithm>

#include "system/assert.hpp"

namespace mewc {
namespace {

/// Weighing every step of a climb to a larger clique would hold the checked builds up.
constexpr std::size_t kMostCheckedSize = 64;

Random task_stream(std::uint64_t seed, std::uint64_t iteration, std::uint64_t index) {
  return Random(Random(seed, iteration).next(), index);
}

}  // namespace

Task::Task(Workspace& workspace, std::uint64_t seed, std::uint64_t task_iteration,
           std::size_t task_index)
    : iteration(task_iteration),
      index(task_index),
      random(task_stream(seed, iteration, index)),
      state(workspace.state),
      workspace_(workspace) {
  state.clear();
}

void Task::hold_back_partial_cliques() {
  held_back_ = !workspace_.wants_runners_up            ? HeldBack::kAll
               : state.graph().problem().is_monotone() ? HeldBack::kPartial
                                                       : HeldBack::kNone;
}

void Task::release_partial_cliques() {
  held_back_ = HeldBack::kNone;
  if (!std::exchange(best_is_held_back_, false)) return;
  std::ranges::sort(outcome.best.vertices);
  deliver(outcome.best.vertices, outcome.best.weight);
}

void Task::hold_back(std::span<const Vertex> vertices, Weight weight) {
  if (weight <= outcome.best.weight) return;
  outcome.best.vertices.assign(vertices.begin(), vertices.end());
  outcome.best.weight = weight;
  best_is_held_back_ = true;
}

void Task::note_best(std::span<const Vertex> vertices, Weight weight) {
  outcome.best.vertices.assign(vertices.begin(), vertices.end());
  std::ranges::sort(outcome.best.vertices);
  outcome.best.weight = weight;
  best_is_held_back_ = false;
}

void Task::deliver(std::span<const Vertex> vertices, Weight weight) {
  if (!state.graph().problem().allows(vertices)) return;
  if (held_back_ == HeldBack::kAll) return hold_back(vertices, weight);
  if (weight > outcome.best.weight) note_best(vertices, weight);
  // Ties go to the sink too: it settles them in a way that does not depend on who came first.
  if (weight < workspace_.sink.threshold()) return;
  MEWC_ASSERT(vertices.size() > kMostCheckedSize ||
              state.graph().problem().weigh(vertices) == weight);
  workspace_.sink.offer(vertices, weight, workspace_.found_by);
  if (workspace_.wants_runners_up) sink_work_ += vertices.size() * vertices.size();
}

Random merge_stream(std::uint64_t seed, std::uint64_t iteration) {
  return task_stream(seed, iteration, Method::kEndless);
}

}  // namespace mewc
