// Simulated annealing, after the poster of Banfield, Banse, Knop and Quinn. Each task is one chain;
// the lengths of the chains follow the Luby sequence.
#pragma once

#include <cstdint>

#include "heuristics/anneal/annealing_walk.hpp"

namespace mewc {

class Anneal final : public WalkingMethod {
 public:
  Anneal(const SearchGraph& graph, const Parameters& parameters);

  [[nodiscard]] std::uint64_t default_iterations() const override { return 31; }
  Walk& begin(Task& task) const override;

 private:
  const SearchGraph& graph_;
  Schedule schedule_;
  WeightSpread spread_;
  std::uint64_t length_;
};

}  // namespace mewc
