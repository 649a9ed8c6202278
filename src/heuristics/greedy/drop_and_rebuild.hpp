// The report's local search: drop members of a clique, rebuild without them, keep what is better.
#pragma once

#include <cstddef>
#include <functional>
#include <span>

#include "heuristics/greedy/greedy.hpp"

namespace mewc {

/// Visits each way to take `count` of the items, the earliest items first, until visit returns
/// true; returns whether it did. There must be at least `count` items.
bool any_tuple(std::span<const Vertex> items, std::size_t count,
               const std::function<bool(std::span<const Vertex>)>& visit);

/// Drops `count` members, the lightest first, and rebuilds by the rule; starts again after each
/// improvement, until there is none. No banned vertex enters.
void drop_and_rebuild(Task& task, Rule rule, std::size_t count = 1,
                      std::span<const Vertex> banned = {});

/// The whole search, for an empty state: `first` and its neighbour of highest degree are grown by
/// the rule, and then improved. Looking ahead chooses that neighbour too.
void search_from(Task& task, Vertex first, Rule rule, std::span<const Vertex> banned = {});

}  // namespace mewc
