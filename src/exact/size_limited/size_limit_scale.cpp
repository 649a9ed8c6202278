#include "exact/size_limited/size_limit_scale.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>

namespace mewc {

SizeLimitScale::SizeLimitScale(const Problem& problem) {
  constexpr Weight kLargestFactor = 16;
  Weight vertex = 0;
  Weight edge = 1;
  for (Vertex v = 0; v < problem.vertex_count(); ++v) {
    vertex = std::max(vertex, std::abs(problem.vertex_weight(v)));
    problem.for_each_edge(v, [&](Vertex, Weight w) { edge = std::max(edge, std::abs(w)); });
  }
  // No clique has more vertices, for want of edges.
  const auto size = static_cast<std::size_t>(
      2 + std::sqrt(2 * static_cast<double>(problem.graph().edge_count())));
  const auto terms = static_cast<Weight>(std::min(size, problem.max_size()));
  const WideWeight gain = vertex + WideWeight{terms} * edge;

  fits_32_bits_ = gain <= kLargestGain<std::int32_t>;
  if (fits_32_bits_) {
    factor_ = std::min<Weight>(kLargestFactor, kLargestGain<std::int32_t> / gain);
  } else {
    // A whole clique's scores are added in 64 bits too, and rounding adds one to each term.
    unit_ = divide_up<WideWeight>(gain, kLargestGain<std::int64_t> / terms - terms - 1);
  }
}

}  // namespace mewc
