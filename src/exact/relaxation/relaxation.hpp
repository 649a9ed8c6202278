// A costly, tight bound for one node, such as a semidefinite or a linear program. A numerical
// method may propose multipliers, but whatever this interface returns must be worked out in
// integers.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include "exact/relaxation/node_proof.hpp"
#include "search/subtree.hpp"
#include "search/wire.hpp"

namespace mewc {

/// What a solved node leaves for others to start from. It may come from any node of the problem.
class RelaxationStart {
 public:
  virtual ~RelaxationStart() = default;
  [[nodiscard]] virtual std::size_t bytes() const = 0;
  /// For Relaxation::read_start() on another worker. One that cannot travel writes nothing.
  virtual void write(WireWriter& /*wire*/) const {}
};

/// What a relaxation has shown of the cliques of its node that pass the threshold.
struct Branching {
  /// None of them holds one of the first, and all of them hold all of the second.
  std::vector<Vertex> left_out;
  std::vector<Vertex> taken;
  /// The candidate to branch on, and bounds for those that hold it and those that do not.
  Vertex vertex = 0;
  Weight bound_with = kPlusInfinity;
  Weight bound_without = kPlusInfinity;
  /// The next best candidates to branch on, the best last. Only a costly relaxation needs them.
  std::vector<Vertex> runners_up;
};

/// One thread's own.
class Relaxation {
 public:
  struct Step {
    /// Whether more steps are likely to gain more than branching would.
    bool goes_on = false;
    /// As in TreeSearch::advance.
    std::uint64_t effort = 0;
  };

  virtual ~Relaxation() = default;

  /// Takes all the cliques of a node that has candidates, whatever its Subtree::branches. False if
  /// the relaxation does not apply to it. `start` may be null.
  virtual bool load(const Subtree& node, const RelaxationStart* start) = 0;

  /// Works on the bound for a millisecond, or a quarter of a second at the very most. It may offer
  /// cliques that it comes across.
  virtual Step improve(Weight threshold) = 0;

  /// Asks it to end its steps as soon as it can choose a vertex to branch on. False if it will not.
  virtual bool hurry() { return false; }

  /// After a load: false if the problem lacks the structure that makes it strong.
  [[nodiscard]] virtual bool suits() const { return true; }

  /// As Subtree::bound, at any time.
  [[nodiscard]] virtual Weight bound() const = 0;

  /// These two follow the last step, if the bound is still above the threshold.
  virtual Branching branch(Weight threshold) = 0;
  virtual std::shared_ptr<const RelaxationStart> save() = 0;

  /// These two serve SearchGoal::proofs, under which a bound counts only once it is proved. The
  /// first gives the lines of a step `multipliers` up to `bound`, after any step of improve().
  [[nodiscard]] virtual ProvedBound prove() const { return {}; }
  /// By the same multipliers, after branch(): for the cliques with a candidate, or without it.
  [[nodiscard]] virtual ProvedBound prove_if(Vertex /*candidate*/, bool /*is_chosen*/) const {
    return {};
  }

  virtual std::shared_ptr<const RelaxationStart> read_start(WireReader& /*wire*/) {
    return nullptr;
  }
};

}  // namespace mewc
