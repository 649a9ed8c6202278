#include "heuristics/memetic/local_search.hpp"

#include <algorithm>
#include <numeric>

namespace mewc {
namespace {

/// The index of the highest of `count` ratings; a random one among equals.
template <class Rating>
std::size_t best_index(std::size_t count, const Rating& rating, Random& random) {
  std::size_t best = 0;
  std::size_t ties = 1;
  for (std::size_t i = 1; i < count; ++i) {
    if (rating(i) > rating(best)) {
      best = i;
      ties = 1;
    } else if (rating(i) == rating(best) && random.below(++ties) == 0) {
      best = i;
    }
  }
  return best;
}

}  // namespace

MemeticSearch::MemeticSearch(const SearchGraph& graph, const AdjacencyBits& bits,
                             const Priorities& priorities)
    : problem_(graph.problem()),
      priorities_(priorities),
      look_ahead_(graph, bits),
      barred_(graph.vertex_count()),
      drop_rating_(graph.vertex_count()) {}

void MemeticSearch::descend(Task& task) {
  best_fitness_ = {};
  complete(task, Choice::kHeuristic);
  Fitness home_fitness;
  Priorities untried{};
  while (true) {
    if (best_fitness_ > home_fitness) {
      home_fitness = best_fitness_;
      home_ = best_;
      std::ranges::sort(home_);
      task.offer(home_, home_fitness.second);
      untried = priorities_;
    }
    go_home(task.state);
    const std::size_t total = std::accumulate(untried.begin(), untried.end(), std::size_t{0});
    if (total == 0 || task.stopped()) return;

    std::size_t drawn = 0;
    for (std::size_t lot = task.random.below(total); lot >= untried[drawn]; ++drawn) {
      lot -= untried[drawn];
    }
    untried[drawn] = 0;
    if (drawn == 0) {
      k_opt(task);
    } else {
      drop_and_add(task, drawn == 1 ? Choice::kHeuristic : Choice::kRandom);
    }
  }
}

void MemeticSearch::k_opt(Task& task) {
  CliqueState& state = task.state;
  droppable_ = home_;
  // The last member stays: without it, every vertex of the graph would be a candidate.
  while (!droppable_.empty() && state.size() > 1 && !task.stopped()) {
    rate_drops(state);
    const auto rating = [&](std::size_t i) { return drop_rating_[droppable_[i]]; };
    std::swap(droppable_[best_index(droppable_.size(), rating, task.random)], droppable_.back());
    state.remove(droppable_.back());
    barred_[droppable_.back()] = 1;
    droppable_.pop_back();
    complete(task, Choice::kHeuristic);
  }
  for (const Vertex v : home_) barred_[v] = 0;
}

void MemeticSearch::drop_and_add(Task& task, Choice choice) {
  CliqueState& state = task.state;
  const Fitness home_fitness = best_fitness_;
  for (std::size_t drops = 1; drops < home_.size() && !task.stopped(); drops *= 2) {
    droppable_ = home_;
    task.random.shuffle(droppable_);
    if (choice == Choice::kHeuristic) {
      rate_drops(state);
      std::ranges::stable_sort(droppable_, std::greater(),
                               [&](Vertex v) { return drop_rating_[v]; });
    }
    for (std::size_t i = 0; i < drops; ++i) state.remove(droppable_[i]);
    complete(task, choice);
    if (best_fitness_ > home_fitness) return;
    go_home(state);
  }
}

/// For each member: the gains of the vertices that it alone keeps out, less its own.
void MemeticSearch::rate_drops(CliqueState& state) {
  for (const Vertex v : state.members()) drop_rating_[v] = -static_cast<double>(state.gain(v));
  for (const Vertex v : state.swappable()) {
    if (barred_[v] != 0) continue;
    drop_rating_[state.conflict(v)] += static_cast<double>(std::max<Weight>(state.gain(v), 0));
  }
}

/// Adds vertices as long as that costs nothing or the clique is too small.
void MemeticSearch::complete(Task& task, Choice choice) {
  CliqueState& state = task.state;
  while (!state.is_full()) {
    candidates_.clear();
    for (const Vertex v : state.addable()) {
      if (barred_[v] == 0 && (state.gain(v) >= 0 || state.size() < problem_.min_size())) {
        candidates_.push_back(v);
      }
    }
    if (candidates_.empty()) break;
    if (choice == Choice::kRandom || candidates_.size() == 1) {
      state.add(candidates_[task.random.below(candidates_.size())]);
      continue;
    }
    // Only a look-ahead over many candidates takes long enough to be worth the question.
    if (candidates_.size() > 256 && task.stopped()) break;
    const auto ratings = look_ahead_.by_weight(state, candidates_);
    const auto rating = [&](std::size_t i) { return ratings[i]; };
    state.add(candidates_[best_index(candidates_.size(), rating, task.random)]);
  }
  remember(state);
}

void MemeticSearch::remember(const CliqueState& state) {
  const Fitness fitness = fitness_of(state);
  if (fitness <= best_fitness_) return;
  best_fitness_ = fitness;
  best_.assign(state.members().begin(), state.members().end());
}

void MemeticSearch::go_home(CliqueState& state) const {
  for (std::size_t i = state.size(); i-- > 0;) {
    const Vertex v = state.members()[i];
    if (!std::ranges::binary_search(home_, v)) state.remove(v);
  }
  for (const Vertex v : home_) {
    if (!state.contains(v)) state.add(v);
  }
}

}  // namespace mewc
