#include "exact/relaxation_table.hpp"

#include <array>

#include "exact/linear/linear_search.hpp"

namespace mewc {

std::span<const RelaxationEntry> relaxation_table() {
  static constexpr std::array kTable{
      RelaxationEntry{Bound::kLinear, SearchMode::kLinear, Technique::kLinear, linear_root_seconds,
                      make_linear_search, favours_linear},
  };
  return kTable;
}

}  // namespace mewc
