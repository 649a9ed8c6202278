// A method on one thread, one task at a time: for the portfolio, and as the reference that runs on
// many workers must agree with.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "heuristics/core/method.hpp"

namespace mewc {

class SerialRun {
 public:
  SerialRun(std::unique_ptr<Method> method, Workspace workspace, std::uint64_t seed);

  [[nodiscard]] const Method& method() const { return *method_; }
  /// How many are complete.
  [[nodiscard]] std::uint64_t iterations() const { return iterations_; }
  [[nodiscard]] bool finished() const { return iterations_ >= method_->most_iterations(); }

  /// Runs the next task, merges if that ends a round, and returns the task's best clique. A task
  /// of a round that was stopped is run again by the next call.
  Clique step();
  /// The method gets the clique before its next iteration.
  void adopt(const Clique& clique) { waiting_.push_back(clique); }

 private:
  std::unique_ptr<Method> method_;
  Workspace workspace_;
  std::uint64_t seed_;
  std::uint64_t iterations_ = 0;
  std::vector<Outcome> outcomes_;
  std::vector<Clique> waiting_;
};

}  // namespace mewc
