#include "heuristics/memetic/population.hpp"

#include <iterator>
#include <utility>

namespace mewc {
namespace {

std::size_t hamming_distance(const Individual& one, const Individual& other) {
  std::vector<Vertex> difference;
  std::ranges::set_symmetric_difference(one.clique, other.clique, std::back_inserter(difference));
  return difference.size();
}

}  // namespace

std::vector<Vertex> order_around(std::span<const Vertex> clique, std::size_t vertex_count,
                                 Random& random) {
  std::vector<bool> in_clique(vertex_count);
  for (const Vertex v : clique) in_clique[v] = true;
  std::vector<Vertex> order(clique.begin(), clique.end());
  order.reserve(vertex_count);
  for (Vertex v = 0; v < vertex_count; ++v) {
    if (!in_clique[v]) order.push_back(v);
  }
  for (auto part :
       {std::span(order).first(clique.size()), std::span(order).subspan(clique.size())}) {
    random.shuffle(part);
  }
  const auto first = order.begin() + static_cast<std::ptrdiff_t>(random.below(vertex_count));
  std::rotate(order.begin(), first, order.end());
  return order;
}

std::vector<Vertex> mask_crossover(const Individual& first, const Individual& second,
                                   Random& random) {
  constexpr Vertex kOpen = ~Vertex{0};
  const std::size_t count = first.order.size();
  std::vector<Vertex> child(count);
  for (std::size_t i = 0; i < count; ++i)
    child[i] = random.next() % 2 == 0 ? first.order[i] : kOpen;
  const std::size_t run_start = random.below(count);
  const std::size_t run_length = std::max(first.clique.size(), second.clique.size()) / 2;
  for (std::size_t i = run_start; i < run_start + run_length; ++i) {
    child[i % count] = first.order[i % count];
  }

  std::vector<char> inherited(count);
  for (const Vertex v : child) {
    if (v != kOpen) inherited[v] = 1;
  }
  auto next = second.order.begin();
  for (Vertex& v : child) {
    if (v != kOpen) continue;
    while (inherited[*next] != 0) ++next;
    v = *next++;
  }
  return child;
}

void Population::insert(Individual individual) {
  const auto place = place_of(individual.fitness);
  members_.insert(place, std::move(individual));
  if (members_.size() > capacity_) members_.pop_back();
}

bool Population::admits(const Individual& individual) const {
  const auto place = place_of(individual.fitness);
  const auto differs_from = [&](const Individual& member) {
    return hamming_distance(individual, member) >= least_distance_;
  };
  return place != members_.end() && differs_from(*place) &&
         (place == members_.begin() || differs_from(*(place - 1)));
}

const Individual& Population::tournament(Random& random) const {
  const std::size_t one = random.below(members_.size());
  return members_[std::min(one, random.below(members_.size()))];
}

std::vector<Individual>::const_iterator Population::place_of(const Fitness& fitness) const {
  return std::ranges::lower_bound(members_, fitness, std::greater(), &Individual::fitness);
}

}  // namespace mewc
