#include "search/technique_log.hpp"

namespace mewc {

void TechniqueLog::add(const TechniqueLog& other) {
  for (std::size_t i = 0; i < entries_.size(); ++i) {
    entries_[i].nodes += other.entries_[i].nodes;
    entries_[i].seconds += other.entries_[i].seconds;
  }
}

std::vector<TechniqueReport> TechniqueLog::reports() const {
  // Users' scripts read these names.
  constexpr std::array kNames{"warm-start",
                              "portfolio",
                              "sparse",
                              "edge-weight-colouring",
                              "vertex-weight-colouring",
                              "unweighted-colouring",
                              "message-passing",
                              "size-limit",
                              "bron-kerbosch",
                              "semidefinite",
                              "linear",
                              "ladder",
                              "estimator"};
  static_assert(kNames.size() == static_cast<std::size_t>(Technique::kNone));
  std::vector<TechniqueReport> reports;
  for (std::size_t i = 0; i < kNames.size(); ++i) {
    const auto [nodes, seconds] = entries_[i];
    if (nodes > 0 || seconds > 0) reports.push_back({kNames[i], nodes, seconds});
  }
  return reports;
}

}  // namespace mewc
