// Ranks that hold the same mask get runs of consecutive cores, so that a rank's threads, and ranks
// with neighbouring numbers, meet in an L3 cache. Second hardware threads are used only when every
// core is taken. Nothing is pinned where it could not be done evenly (more threads than processors,
// masks that overlap in part) or where others probably use the same cores (a time quota): there
// the kernel balances better than a fixed choice.

#include "parallel/placement/core_assignment.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <span>

namespace mewc {
namespace {

using Core = std::vector<Processor>;
/// The processors of each rank of a group.
using Division = std::vector<std::vector<Processor>>;

std::vector<Core> cores_in(const Topology& topology, const CpuSet& mask) {
  std::set<int> unlisted(mask.begin(), mask.end());
  std::vector<Core> cores;
  for (const Processor& processor : topology) {
    if (unlisted.erase(processor.cpu) == 0) continue;
    if (cores.empty() || cores.back().front().core != processor.core) cores.emplace_back();
    cores.back().push_back(processor);
  }
  for (const int cpu : unlisted) cores.push_back({Processor{.cpu = cpu, .core = -1 - cpu}});
  return cores;
}

/// Up to `count` processors: the first of each core, then the second of each, and so on.
std::vector<Processor> whole_cores_first(std::span<const Core> cores, std::size_t count) {
  std::vector<Processor> chosen;
  for (std::size_t sibling = 0;; ++sibling) {
    const std::size_t before = chosen.size();
    for (const Core& core : cores) {
      if (sibling < core.size() && chosen.size() < count) chosen.push_back(core[sibling]);
    }
    if (chosen.size() == before) return chosen;
  }
}

/// A core for each thread. Spare cores are skipped where that keeps a rank inside one L3 group.
Division pack_tightly(std::span<const Core> cores, std::size_t ranks, std::size_t threads) {
  const auto group = [&](std::size_t core) { return cores[core].front().l3_group; };
  Division division;
  for (std::size_t next = 0; division.size() < ranks; next += threads) {
    const std::size_t latest = cores.size() - (ranks - division.size()) * threads;
    for (std::size_t start = next; start <= latest; ++start) {
      if (group(start) != group(start + threads - 1)) continue;
      next = start;
      break;
    }
    division.push_back(whole_cores_first(cores.subspan(next, threads), threads));
  }
  return division;
}

/// An equal run of whole cores for each rank, of which it uses up to `threads` processors.
Division split_cores(std::span<const Core> cores, std::size_t ranks, std::size_t threads) {
  Division division;
  for (std::size_t rank = 0; rank < ranks; ++rank) {
    const std::size_t first = rank * cores.size() / ranks;
    const std::size_t last = (rank + 1) * cores.size() / ranks;
    division.push_back(whole_cores_first(cores.subspan(first, last - first), threads));
  }
  return division;
}

/// For ranks that have to share cores.
Division split_processors(std::span<const Core> cores, std::size_t ranks, std::size_t threads) {
  auto chosen = whole_cores_first(cores, ranks * threads);
  std::ranges::stable_sort(chosen, {}, &Processor::core);
  Division division(ranks);
  for (std::size_t i = 0; i < chosen.size(); ++i) division[i / threads].push_back(chosen[i]);
  return division;
}

/// There must be a processor for each thread, and at least one for each rank.
Division divide(std::span<const Core> cores, std::size_t processors, std::size_t ranks,
                std::size_t threads) {
  if (threads == 0) {
    return ranks <= cores.size() ? split_cores(cores, ranks, processors)
                                 : split_processors(cores, ranks, processors / ranks);
  }
  if (ranks * threads <= cores.size()) return pack_tightly(cores, ranks, threads);
  Division division = split_cores(cores, ranks, threads);
  const bool enough =
      std::ranges::all_of(division, [&](const auto& own) { return own.size() == threads; });
  return enough ? division : split_processors(cores, ranks, threads);
}

}  // namespace

NodeAssignment assign_cores(const Topology& topology, const NodeRequest& request) {
  const std::size_t ranks = request.masks.size();
  std::map<CpuSet, std::vector<std::size_t>> groups;
  std::map<int, std::size_t> holders;
  for (std::size_t rank = 0; rank < ranks; ++rank) {
    groups[request.masks[rank]].push_back(rank);
    for (const int cpu : request.masks[rank]) ++holders[cpu];
  }
  const std::size_t capacity = std::min<std::size_t>(holders.size(), request.quota.value_or(~0U));
  const bool rationed = capacity < holders.size();

  NodeAssignment node{.ranks = std::vector<RankCores>(ranks)};
  for (const auto& [mask, members] : groups) {
    double fair_part = 1e-9;  // So that three thirds make a whole.
    bool exclusive = true;
    for (const int cpu : mask) {
      fair_part += 1.0 / static_cast<double>(holders[cpu]);
      exclusive = exclusive && holders[cpu] == members.size();
    }
    const bool fits = members.size() * std::max(request.threads, 1U) <= mask.size();
    node.oversubscribed = node.oversubscribed || !fits;
    const auto cores = cores_in(topology, mask);
    const bool pin = fits && exclusive && !rationed;
    const auto division =
        pin ? divide(cores, mask.size(), members.size(), request.threads) : Division{};

    for (std::size_t i = 0; i < members.size(); ++i) {
      RankCores& own = node.ranks[members[i]];
      if (pin) {
        for (const Processor& processor : division[i]) own.cpus.emplace_back(processor.cpu);
        own.l3_group = division[i].front().l3_group;
        continue;
      }
      auto threads = static_cast<std::size_t>(fair_part);
      if (rationed) threads = std::min(threads, (capacity + ranks - 1 - members[i]) / ranks);
      own.cpus.resize(request.threads != 0 ? request.threads : std::max<std::size_t>(threads, 1));
      own.l3_group = cores.front().front().l3_group;
    }
  }
  std::size_t threads = 0;
  for (const RankCores& own : node.ranks) threads += own.cpus.size();
  node.oversubscribed = node.oversubscribed || threads > capacity;
  return node;
}

}  // namespace mewc
