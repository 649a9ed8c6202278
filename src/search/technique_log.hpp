#pragma once

#include <array>
#include <chrono>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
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
  kKnapsack,
  kTangent,
  kReductions,
  kElimination,
  kListAnnealing,
  kLadder,
  kEstimator,
  kNone,
};

/// As reports spell it.
std::string_view name_of(Technique technique);

/// The nodes and the time of each technique on one thread, and why any had to be left out.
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
  /// For the user.
  void note(const std::string& text);
  [[nodiscard]] const std::vector<std::string>& notes() const { return notes_; }
  /// Hears of each note as it is made.
  void set_listener(std::function<void(std::string_view)> listener) {
    listener_ = std::move(listener);
  }
  void add(const TechniqueLog& other);
  /// Of the techniques that did anything.
  [[nodiscard]] std::vector<TechniqueReport> reports() const;

  friend void wire_fields(auto& wire, std::convertible_to<TechniqueLog> auto& log) {
    for (auto& one : log.entries_) wire(one.nodes, one.seconds);
    wire(log.notes_);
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
  std::vector<std::string> notes_;
  std::function<void(std::string_view)> listener_;
};

}  // namespace mewc
