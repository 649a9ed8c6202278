#include "exact/relaxation_table.hpp"

#include <array>

#include "exact/knapsack/knapsack_relaxation.hpp"
#include "exact/linear/linear_search.hpp"
#include "exact/semidefinite/semidefinite_relaxation.hpp"
#include "exact/tangent/tangent_relaxation.hpp"
#include "search/tuning.hpp"

namespace mewc {

std::span<const RelaxationEntry> relaxation_table() {
  static constexpr std::array kTable{
      RelaxationEntry{Bound::kSemidefinite, SearchMode::kSemidefinite, Technique::kSemidefinite,
                      &Tuning::sdp_whole_vertices, semidefinite_root_seconds,
                      semidefinite_first_bound_seconds, semidefinite_likely_roots,
                      make_semidefinite_search},
      RelaxationEntry{Bound::kLinear, SearchMode::kLinear, Technique::kLinear,
                      &Tuning::linear_vertices, linear_root_seconds, linear_first_bound_seconds,
                      linear_likely_roots, make_linear_search},
      RelaxationEntry{Bound::kKnapsack, SearchMode::kKnapsack, Technique::kKnapsack,
                      &Tuning::knapsack_vertices, knapsack_root_seconds, knapsack_root_seconds,
                      knapsack_likely_roots, make_knapsack_search},
      RelaxationEntry{Bound::kTangent, SearchMode::kTangent, Technique::kTangent,
                      &Tuning::tangent_vertices, tangent_root_seconds, tangent_root_seconds,
                      tangent_likely_roots, make_tangent_search},
  };
  return kTable;
}

}  // namespace mewc
