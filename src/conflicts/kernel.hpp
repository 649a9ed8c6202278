// What the local rules and roof duality leave of a graph of links. It depends on nothing but that
// graph and the tuning, so every rank and every resumed run finds the same.
#pragma once

#include <span>
#include <vector>

#include "conflicts/reducer.hpp"
#include "search/tuning.hpp"

namespace mewc {

class Kernel {
 public:
  /// A range of the kernel's vertices. No set of them weighs more than `bound`.
  struct Component {
    std::size_t first;
    std::size_t end;
    Weight bound;
  };

  /// Follows the set `followed`, unless that is empty, and throws std::logic_error if a reduction
  /// or a bound loses weight of it.
  Kernel(const LinkGraph& whole, const Tuning& tuning, const StopPoll& poll = {},
         const Selection& followed = {});

  [[nodiscard]] const LinkGraph& graph() const { return graph_; }
  /// From the smallest.
  [[nodiscard]] const std::vector<Component>& components() const { return components_; }
  /// What lifting adds to the weight of a set.
  [[nodiscard]] Weight offset() const { return offset_; }
  /// On the weight of any set of the whole graph.
  [[nodiscard]] Weight bound() const;
  /// What has become of the followed set.
  [[nodiscard]] const Selection& followed() const { return followed_; }

  [[nodiscard]] Selection lift(const Selection& choice) const;
  /// The kernel's part of a set. That undoes lift(); any other set may lose weight.
  [[nodiscard]] Selection project(const Selection& whole) const;

 private:
  void check_followed(Weight before) const;

  std::size_t whole_size_;
  LinkGraph graph_;
  std::vector<Vertex> vertices_;
  std::vector<Component> components_;
  Trail trail_;
  Weight offset_ = 0;
  Selection followed_;
};

/// For the checking mode. Throws std::logic_error, which names the step.
[[noreturn]] void fail_check(std::string_view step);

}  // namespace mewc
