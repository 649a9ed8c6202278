#include "conflicts/list_annealing.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "system/assert.hpp"
#include "system/pages.hpp"

namespace mewc {
namespace {

/// Evenly spaced quantiles of the exponential distribution, the largest first.
const auto& exponential_quantiles() {
  static const auto kQuantiles = [] {
    std::array<float, 4096> quantiles{};
    for (std::size_t i = 0; i < quantiles.size(); ++i)
      quantiles.at(i) =
          static_cast<float>(-std::log((static_cast<double>(i) + 0.5) / quantiles.size()));
    return quantiles;
  }();
  return kQuantiles;
}

}  // namespace

Selection greedy_choice(const LinkGraph& graph, const StopPoll& poll) {
  std::vector<std::pair<float, Vertex>> order;
  order.reserve(graph.size());
  for (Vertex v = 0; v < graph.size(); ++v)
    order.emplace_back(
        -static_cast<float>(graph.weights[v]) / static_cast<float>(graph.degree(v) + 1), v);
  std::sort(order.begin(), order.end(), poll.counting());
  Selection choice(graph.size());
  for (const auto& [key, v] : order) {
    poll.advance(1 + graph.degree(v));
    WideWeight gain = graph.weights[v];
    graph.for_each_link(v, [&](Vertex u, Weight link) { gain += choice[u] != 0 ? link : 0; });
    choice[v] = gain > 0 ? 1 : 0;
  }
  return choice;
}

Weight cross(const LinkGraph& graph, std::span<std::uint8_t> best, const Selection& other) {
  Weight gained = 0;
  std::vector<bool> is_seen(graph.size());
  std::vector<Vertex> component;
  for (Vertex start = 0; start < graph.size(); ++start) {
    if (best[start] == other[start] || is_seen[start]) continue;
    component = {start};
    is_seen[start] = true;
    Weight gain = 0;
    for (std::size_t i = 0; i < component.size(); ++i) {
      const Vertex v = component[i];
      const std::uint8_t* const holder = other[v] != 0 ? other.data() : best.data();
      Weight added = graph.weights[v];
      graph.for_each_link(v, [&](Vertex u, Weight link) {
        const bool differs = best[u] != other[u];
        MEWC_ASSERT(holder[u] == 0 || link != kConflict);
        if (holder[u] != 0 && (!differs || u < v)) added += link;
        if (!differs || is_seen[u]) return;
        is_seen[u] = true;
        component.push_back(u);
      });
      gain += other[v] != 0 ? added : -added;
    }
    if (gain <= 0) continue;
    gained += gain;
    for (const Vertex v : component) best[v] = other[v];
  }
  return gained;
}

ListAnnealing::ListAnnealing(const LinkGraph& graph, const Tuning& tuning, Random random)
    : graph_(graph),
      tuning_(tuning),
      random_(random),
      choice_(graph.size()),
      has_weighted_link_(graph.size()) {
  MEWC_ASSERT(graph.size() > 0);
  reserve_pages(gains_, graph.size());
  gains_.assign(graph.weights.begin(), graph.weights.end());
  for (Vertex v = 0; v < graph.size(); ++v) {
    double gain = gains_[v];
    double largest = 0;
    graph.for_each_link(v, [&](Vertex, Weight link) {
      if (link == kConflict) return;
      has_weighted_link_[v] = true;
      // A weight that only offsets the links says nothing about what a move costs.
      gain += static_cast<double>(link) / 2;
      largest = std::max(largest, std::abs(static_cast<double>(link)));
    });
    scale_ += std::max(largest, std::abs(gain)) / static_cast<double>(graph.size());
  }
}

void ListAnnealing::start(double sweeps) {
  progress_ = 0;
  progress_per_try_ = 1 / (sweeps * static_cast<double>(graph_.size()));
}

bool ListAnnealing::advance(double least_progress) {
  constexpr std::size_t kArcsPerSlice = 1 << 18;
  // The end of a round takes no losses, and so leaves a local optimum.
  constexpr double kCoolingPart = 0.97;
  constexpr Vertex kBatch = 1024;
  constexpr std::size_t kAhead = 4;
  std::array<std::pair<Vertex, double>, kBatch> tries;
  const auto& quantiles = exponential_quantiles();
  progress_ = std::max(progress_, least_progress);
  for (std::size_t arcs = 0; arcs < kArcsPerSlice && progress_ < 1;) {
    const double temperature =
        progress_ > kCoolingPart
            ? 0
            : scale_ * std::lerp(tuning_.list_first_temperature, tuning_.list_last_temperature,
                                 progress_ / kCoolingPart);
    const auto end = static_cast<Vertex>(std::min(graph_.size(), next_ + kArcsPerSlice / 16));
    // Finding the likely moves first spares a jump for each vertex, and lets their memory be
    // fetched.
    for (Vertex first = next_; first < end; first += kBatch) {
      std::size_t count = 0;
      for (Vertex v = first; v < std::min(end, first + kBatch); ++v) {
        tries[count] = {v, temperature * quantiles[random_.below(quantiles.size())]};
        count += loss_of(v) <= tries[count].second ? 1 : 0;
      }
      for (std::size_t i = 0; i < count; ++i) {
        if (i + kAhead < count) prefetch_neighbours(tries[i + kAhead].first);
        if (i + kAhead / 2 < count) prefetch_chosen_lists(tries[i + kAhead / 2].first);
        if (loss_of(tries[i].first) <= tries[i].second) move(tries[i].first);
      }
    }
    arcs += end - next_ + graph_.offsets[end] - graph_.offsets[next_];
    progress_ += progress_per_try_ * (end - next_);
    next_ = end < graph_.size() ? end : 0;
    sweeps_ += next_ == 0 ? 1 : 0;
  }
  return progress_ < 1;
}

inline void ListAnnealing::prefetch_neighbours(Vertex v) const {
  for (const Vertex u : graph_.neighbours(v)) {
    __builtin_prefetch(&gains_[u]);
    __builtin_prefetch(&graph_.offsets[choice_[u] * u]);
  }
}

inline void ListAnnealing::prefetch_chosen_lists(Vertex v) const {
  for (const Vertex u : graph_.neighbours(v))
    __builtin_prefetch(graph_.ends.data() + graph_.offsets[choice_[u] * u]);
}

void ListAnnealing::move(Vertex v) {
  for (std::size_t arc = graph_.offsets[v]; choice_[v] == 0 && arc < graph_.offsets[v + 1]; ++arc) {
    const Vertex u = graph_.ends[arc];
    if (choice_[u] != 0 && (!has_weighted_link_[v] || graph_.links[arc] == kConflict)) flip(u);
  }
  flip(v);
}

void ListAnnealing::flip(Vertex v) {
  const double sign = (choice_[v] ^= 1) != 0 ? 1 : -1;
  const double gain = sign * gains_[v];
  if (!has_weighted_link_[v]) {
    for (const Vertex u : graph_.neighbours(v)) gains_[u] -= gain;
    return;
  }
  graph_.for_each_link(v, [&](Vertex u, Weight link) {
    if (link == kConflict) {
      gains_[u] -= gain;
      return;
    }
    const double change = sign * static_cast<double>(link);
    gains_[u] += change;
    if (choice_[u] == 0) return;
    graph_.for_each_link(u, [&](Vertex x, Weight next) {
      if (next == kConflict) gains_[x] -= change;
    });
  });
}

}  // namespace mewc
