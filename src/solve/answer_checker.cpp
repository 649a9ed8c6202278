#include "solve/answer_checker.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <stdexcept>
#include <utility>

namespace mewc {
namespace {

std::vector<Vertex> without(const std::vector<Vertex>& all, const std::vector<Vertex>& some) {
  std::vector<Vertex> rest;
  std::ranges::set_difference(all, some, std::back_inserter(rest));
  return rest;
}

/// What v adds to a sorted clique; nothing unless it is adjacent to all of it.
std::optional<Weight> added_weight(const Problem& problem, Vertex v,
                                   const std::vector<Vertex>& clique) {
  if (v >= problem.vertex_count()) return std::nullopt;
  Weight total = problem.vertex_weight(v);
  auto next = clique.begin();
  problem.for_each_edge(v, [&](Vertex u, Weight weight) {
    if (next == clique.end() || *next != u) return;
    total += weight;
    ++next;
  });
  return next == clique.end() ? std::optional(total) : std::nullopt;
}

}  // namespace

std::optional<Weight> AnswerChecker::weigh_large(std::span<const Vertex> vertices) {
  std::vector<Vertex> sorted(vertices.begin(), vertices.end());
  std::ranges::sort(sorted);
  const std::vector<Vertex> lost = without(last_.vertices, sorted);
  const std::vector<Vertex> gained = without(sorted, last_.vertices);
  Clique clique = std::exchange(last_, {});
  if (2 * (lost.size() + gained.size()) > sorted.size()) {
    const std::optional<Weight> weight = problem_.weigh(sorted);
    if (weight) last_ = {std::move(sorted), *weight};
    return weight;
  }
  for (const Vertex v : lost) {
    std::erase(clique.vertices, v);
    clique.weight -= added_weight(problem_, v, clique.vertices).value();
  }
  for (const Vertex v : gained) {
    const std::optional<Weight> added = added_weight(problem_, v, clique.vertices);
    if (!added) return std::nullopt;
    clique.weight += *added;
    clique.vertices.insert(std::ranges::lower_bound(clique.vertices, v), v);
  }
  last_ = std::move(clique);
  return last_.weight;
}

void AnswerChecker::check(std::span<const Vertex> vertices, Weight weight) {
  const auto true_weight = vertices.size() <= kSmall || problem_.lists_conflicts()
                               ? problem_.weigh(vertices)
                               : weigh_large(vertices);
  if (true_weight == weight && problem_.allows(vertices)) return;
  throw std::logic_error(fmt::format(
      "an answer of {} vertices and weight {} failed its check against the graph; this is a bug",
      vertices.size(), problem_.scale().format(weight)));
}

}  // namespace mewc
