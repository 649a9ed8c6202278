#pragma once

#include <array>
#include <chrono>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "mewc/result.hpp"

namespace mewc {

enum class Technique : std::uint8_t {
  kWarmStart,
  kPortfolio,
  kSparse,
  kEdgeWeightColouring,
  kVertexWeightColouring,
  kUnweightedColouring,
  kMessagePassing,
  kSizeLimit,
  kBronKerbosch,
  kSemidefinite,
  kLinear,
  kLadder,
  kEstimator,
  kNone,
};

/// The nodes and the time of each technique, on one thread.
class alignas(64) TechniqueLog {
 public:
  /// While it lives, time goes to its technique and not to that of an enclosing Scope.
  class Scope {
   public:
    Scope(TechniqueLog& log, Technique technique) : log_(log), outer_(log.switch_to(technique)) {}
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;
    ~Scope() { log_.switch_to(outer_); }

   private:
    TechniqueLog& log_;
    Technique outer_;
  };

  void count_nodes(Technique technique, std::uint64_t nodes) { entry(technique).nodes += nodes; }
  void add(const TechniqueLog& other);
  /// Of the techniques that did anything.
  [[nodiscard]] std::vector<TechniqueReport> reports() const;

  friend void wire_fields(auto& wire, std::convertible_to<TechniqueLog> auto& log) {
    for (auto& one : log.entries_) wire(one.nodes, one.seconds);
  }

 private:
  using Clock = std::chrono::steady_clock;
  struct Entry {
    std::uint64_t nodes = 0;
    double seconds = 0;
  };

  Entry& entry(Technique technique) { return entries_[static_cast<std::size_t>(technique)]; }

  Technique switch_to(Technique technique) {
    const Clock::time_point now = Clock::now();
    entry(current_).seconds +=
        std::chrono::duration<double>(now - std::exchange(since_, now)).count();
    return std::exchange(current_, technique);
  }

  std::array<Entry, static_cast<std::size_t>(Technique::kNone) + 1> entries_{};
  Technique current_ = Technique::kNone;
  Clock::time_point since_;
};

}  // namespace mewc
