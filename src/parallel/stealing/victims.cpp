#include "parallel/stealing/victims.hpp"

#include <algorithm>

namespace mewc {
namespace {

constexpr int kRandomTries = 10;

}  // namespace

Victims::Victims(int rank, std::span<const Locality> localities)
    : rank_(rank), rank_count_(localities.size()), random_(rank) {
  const int ranks = static_cast<int>(rank_count_);
  const Locality& here = localities[rank];
  for (int other = 0; other < ranks; ++other) {
    if (other == rank || localities[other].node != here.node) continue;
    (localities[other].l3_group == here.l3_group ? same_cache_ : same_node_).push_back(other);
  }
  for (int bit = 1; bit < ranks; bit *= 2) {
    if ((rank ^ bit) < ranks) lifelines_.push_back(rank ^ bit);
  }
}

std::vector<int> Victims::draw() {
  std::vector<int> victims;
  const auto add = [&](int victim) {
    if (std::ranges::count(victims, victim) == 0) victims.insert(victims.begin(), victim);
  };
  for (const auto* group : {&same_cache_, &same_node_}) {
    if (!group->empty()) add((*group)[random_.below(group->size())]);
  }
  for (int i = 0; i < kRandomTries && rank_count_ > 1; ++i) {
    const int other = static_cast<int>(random_.below(rank_count_ - 1));
    add(other < rank_ ? other : other + 1);
  }
  return victims;
}

}  // namespace mewc
