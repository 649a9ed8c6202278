#include "heuristics/core/method.hpp"

#include <algorithm>

namespace mewc {
namespace {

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

void Task::deliver(std::span<const Vertex> vertices, Weight weight) {
  if (!state.graph().problem().allows_size(vertices.size())) return;
  if (weight > outcome.best.weight) {
    outcome.best.vertices.assign(vertices.begin(), vertices.end());
    std::ranges::sort(outcome.best.vertices);
    outcome.best.weight = weight;
  }
  // Ties go to the sink too: it settles them in a way that does not depend on who came first.
  if (weight >= workspace_.sink.threshold())
    workspace_.sink.offer(vertices, weight, workspace_.found_by);
}

Random merge_stream(std::uint64_t seed, std::uint64_t iteration) {
  return task_stream(seed, iteration, Method::kEndless);
}

}  // namespace mewc
