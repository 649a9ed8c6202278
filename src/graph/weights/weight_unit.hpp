// Chooses the WeightScale for a graph's decimal numbers: the coarsest unit that holds them all
// exactly, if the largest then fits. Otherwise the small ones are rounded, or, if that would cost
// them too many digits, the largest are listed apart.
#pragma once

#include <functional>
#include <vector>

#include "graph/stop_poll.hpp"
#include "graph/weights/decimal.hpp"

namespace mewc {

class WeightUnit {
 public:
  WeightUnit(std::size_t count, const std::function<Decimal(std::size_t)>& number_at,
             const StopPoll& poll);

  /// Of one of the numbers.
  [[nodiscard]] Weight weight_of(const Decimal& number) const;
  [[nodiscard]] const WeightScale& scale() const { return scale_; }

 private:
  [[nodiscard]] bool is_large(const Decimal& number) const;

  WeightScale scale_;
  /// As WeightScale::large.
  std::vector<Decimal> large_;
};

}  // namespace mewc
