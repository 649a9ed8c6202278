#include "exact/relaxation_table.hpp"

#include <array>

namespace mewc {

std::span<const RelaxationEntry> relaxation_table() {
  static constexpr std::array<RelaxationEntry, 0> kTable{};
  return kTable;
}

}  // namespace mewc
