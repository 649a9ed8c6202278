#pragma once

#include <vector>

#include "exact/tangent/tangent_program.hpp"
#include "graph/wide.hpp"

namespace mewc {

/// A linear function of the candidates that no allowed choice of them exceeds, in integers.
class TangentPlane {
 public:
  /// Each distance is within 10^error units of one of negative type. Any point gives a valid plane.
  TangentPlane(const TangentProgram& program, const TangentPoint& point, int error);

  /// The most that the candidates add.
  [[nodiscard]] WideWeight bound() const;
  /// The same with one of them, and without it.
  [[nodiscard]] WideWeight bound_with(std::size_t j) const;
  [[nodiscard]] WideWeight bound_without(std::size_t j) const;

 private:
  std::vector<WideWeight> slopes_;
  /// Of the plane at the best choice, of that choice's last slope, and of the next best.
  WideWeight highest_ = 0;
  WideWeight last_in_ = 0;
  WideWeight first_out_ = 0;
};

}  // namespace mewc
