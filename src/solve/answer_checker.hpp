// Every clique is weighed again on the graph before it is reported, apart from the search that
// found it. That takes time with the square of its size. But large cliques that follow each other
// are mostly alike, so each is weighed by what it has lost and gained against the one before.
#pragma once

#include <span>
#include <vector>

#include "mewc/problem.hpp"

namespace mewc {

class AnswerChecker {
 public:
  /// Cliques up to this size take microseconds.
  static constexpr std::size_t kSmall = 32;

  explicit AnswerChecker(const Problem& problem) : problem_(problem) {}

  /// Throws std::logic_error unless the graph has this clique, at this weight, and it is allowed.
  void check(std::span<const Vertex> vertices, Weight weight);

 private:
  /// As Problem::weigh.
  std::optional<Weight> weigh_large(std::span<const Vertex> vertices);

  const Problem& problem_;
  Clique last_;
};

}  // namespace mewc
