#pragma once

#include <span>
#include <string_view>

#include "mewc/types.hpp"

namespace mewc {

/// Where a search delivers cliques.
class CliqueSink {
 public:
  virtual ~CliqueSink() = default;

  /// Only heavier cliques are wanted. It never falls while a search works on one subtree.
  [[nodiscard]] virtual Weight threshold() const = 0;

  /// Takes a clique of an allowed size, in any order, with its exact weight.
  virtual void offer(std::span<const Vertex> vertices, Weight weight,
                     std::string_view found_by) = 0;

  /// In place of that, where cliques are only counted: a clique of `size` vertices, and the same
  /// with each subset of `optional` further ones. The sink leaves out sizes that are not allowed.
  virtual void count(std::size_t /*size*/, std::size_t /*optional*/) {}
};

}  // namespace mewc
