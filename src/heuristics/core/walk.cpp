#include "heuristics/core/walk.hpp"

#include <bit>

namespace mewc {

void Walk::begin(Task& task, std::uint64_t length) {
  length_ = length;
  spent_ = 0;
  task.offer();
  start(task);
}

bool Walk::advance(Task& task) {
  // A move on a sparse graph may walk the list of a hub.
  const std::uint64_t pause = std::min(length_, spent_ + (task.state.graph().is_dense() ? 64 : 8));
  const std::uint64_t most_sink_work = task.sink_work() + SearchGraph::kWorkBetweenStopChecks;
  task.hold_back_partial_cliques();
  while (spent_ < pause && task.sink_work() < most_sink_work) {
    const std::uint64_t before = task.state.moves();
    step(task);
    spent_ += std::max<std::uint64_t>(task.state.moves() - before, 1);
  }
  task.release_partial_cliques();
  return spent_ < length_;
}

void WalkingMethod::run(Task& task) const {
  // Three does not divide the number of tabu phases, so each of them gets such starts.
  if (task.iteration % 3 == 0) task.state.assign(adopted_.vertices);
  Walk& walk = begin(task);
  while (walk.advance(task) && !task.stopped()) {
  }
}

void WalkingMethod::adopt(const Clique& clique) {
  if (clique.weight > adopted_.weight) adopted_ = clique;
}

std::uint64_t count_or(const Parameters& parameters, std::string_view name, std::uint64_t other) {
  return parameters.is_number(name) ? parameters.count(name) : other;
}

std::uint64_t shortest_walk(const SearchGraph& graph) {
  return 1000 + (graph.is_dense() ? 4 * graph.vertex_count() : 0);
}

std::uint64_t luby(std::uint64_t index) {
  std::uint64_t place = index + 1;
  while (!std::has_single_bit(place + 1)) place -= std::bit_floor(place) - 1;
  return std::bit_floor(place);
}

Vertex likely_start(const SearchGraph& graph, Random& random) {
  const std::span<const Vertex> ends = graph.problem().graph().arrays().neighbours;
  if (graph.is_dense() || ends.empty() || random.chance(0.1)) {
    return random_of(graph.vertices(), random);
  }
  Vertex start = random_of(ends, random);
  for (std::size_t rivals = (1U << random.below(5)) - 1; rivals > 0; --rivals) {
    const Vertex rival = random_of(ends, random);
    if (graph.degree(rival) > graph.degree(start)) start = rival;
  }
  return start;
}

Vertex random_near(const CliqueState& state, Random& random) {
  const SearchGraph& graph = state.graph();
  if (!graph.is_dense() && !state.empty()) {
    const auto neighbours = graph.neighbours(random_of(state.members(), random));
    if (!neighbours.empty()) return random_of(neighbours, random);
  }
  return likely_start(graph, random);
}

Choice best_addition(CliqueState& state, Random& random, Vertex held) {
  if (state.is_full()) return {};
  return best_of(state.addable(), random,
                 [&](Vertex v) { return v != held ? state.gain(v) : kMinusInfinity; });
}

Choice best_swap(CliqueState& state, Random& random, Vertex held) {
  return best_of(state.swappable(), random, [&](Vertex v) {
    const Vertex out = state.conflict(v);
    return v != held && out != held ? state.gain(v) - state.gain(out) : kMinusInfinity;
  });
}

}  // namespace mewc
