#include "search/technique_log.hpp"

#include <algorithm>

namespace mewc {

std::string_view name_of(Technique technique) {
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
                              "knapsack",
                              "tangent",
                              "reductions",
                              "elimination",
                              "list-annealing",
                              "ladder",
                              "estimator"};
  static_assert(kNames.size() == static_cast<std::size_t>(Technique::kNone));
  return kNames.at(static_cast<std::size_t>(technique));
}

void TechniqueLog::note(const std::string& text) {
  if (std::ranges::find(notes_, text) != notes_.end()) return;
  notes_.push_back(text);
  if (listener_) listener_(text);
}

void TechniqueLog::add(const TechniqueLog& other) {
  for (const std::string& text : other.notes_) note(text);
  for (std::size_t i = 0; i < entries_.size(); ++i) {
    entries_[i].nodes += other.entries_[i].nodes;
    entries_[i].seconds += other.entries_[i].seconds;
  }
}

std::vector<TechniqueReport> TechniqueLog::reports() const {
  std::vector<TechniqueReport> reports;
  for (std::size_t i = 0; i < static_cast<std::size_t>(Technique::kNone); ++i) {
    const auto [nodes, seconds] = entries_[i];
    if (nodes > 0 || seconds > 0) {
      reports.push_back({std::string(name_of(static_cast<Technique>(i))), nodes, seconds});
    }
  }
  return reports;
}

}  // namespace mewc
