// The inner loop of the knapsack bound. It only proposes multipliers, so it works in floats.
#include "exact/knapsack/pair_kernel.hpp"

#include <algorithm>

#include "simd/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "exact/knapsack/pair_kernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace mewc::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

using Floats = hn::ScalableTag<float>;

HWY_INLINE void add_multiple(float* to, float factor, const float* from, std::size_t first,
                             std::size_t end) {
  const Floats tag;
  for (std::size_t i = first; i < end; i += hn::Lanes(tag)) {
    hn::StoreU(hn::MulAdd(hn::Set(tag, factor), hn::LoadU(tag, from + i), hn::LoadU(tag, to + i)),
               tag, to + i);
  }
}

HWY_INLINE float dot_product(const float* a, const float* b, std::size_t first, std::size_t end) {
  const Floats tag;
  auto sum = hn::Zero(tag);
  for (std::size_t i = first; i < end; i += hn::Lanes(tag))
    sum = hn::MulAdd(hn::LoadU(tag, a + i), hn::LoadU(tag, b + i), sum);
  return hn::GetLane(hn::SumOfLanes(tag, sum));
}

/// The scratch row comes with what the knapsacks charge for each product, and leaves with the
/// extrapolated products.
HWY_INLINE void step_row(const PairStep job, std::size_t j) {
  const Floats tag;
  const auto zero = hn::Zero(tag);
  const auto one = hn::Set(tag, 1);
  const auto x_j = hn::Set(tag, job.values[j]);
  const auto inverse_step = hn::Set(tag, job.inverse_steps[j]);
  const auto dual_step = hn::Set(tag, job.dual_step);
  const auto lower_step = hn::Set(tag, job.lower_step);
  const auto length = hn::Set(tag, job.over_relaxation);
  auto slope = zero;
  for (std::size_t i = 0, at = j * job.stride; i < j; i += hn::Lanes(tag), at += hn::Lanes(tag)) {
    const auto y = hn::LoadU(tag, job.products + at);
    auto own = hn::LoadU(tag, job.own + at);
    auto other = hn::LoadU(tag, job.other + at);
    auto lower = hn::LoadU(tag, job.lower + at);
    const auto x_i = hn::LoadU(tag, job.values + i);
    const auto gradient =
        hn::LoadU(tag, job.weights + at) - hn::LoadU(tag, job.scratch + i) - own - other + lower;
    const auto step = gradient / (inverse_step + hn::LoadU(tag, job.inverse_steps + i));
    const auto move = hn::Min(hn::Max(y + step, zero), one) - y;
    const auto ahead = y + move + move;
    const auto is_pair = hn::FirstN(tag, j - i);
    own = hn::MulAdd(length, hn::Max(dual_step * (ahead - x_j), zero - own), own);
    other = hn::MulAdd(length, hn::Max(dual_step * (ahead - x_i), zero - other), other);
    lower =
        hn::MulAdd(length, hn::Max(lower_step * (x_i + x_j - one - ahead), zero - lower), lower);
    // What tends to 0 would otherwise end as a denormal number, which is slow.
    const auto kept = [&](auto value) HWY_ATTR {
      return hn::IfThenElseZero(hn::And(is_pair, hn::Abs(value) > hn::Set(tag, 1e-9F)), value);
    };
    own = kept(own);
    other = kept(other);
    lower = kept(lower);
    hn::StoreU(kept(hn::MulAdd(length, move, y)), tag, job.products + at);
    hn::StoreU(own, tag, job.own + at);
    hn::StoreU(other, tag, job.other + at);
    hn::StoreU(lower, tag, job.lower + at);
    hn::StoreU(ahead, tag, job.scratch + i);
    hn::StoreU(hn::LoadU(tag, job.slopes + i) + other - lower, tag, job.slopes + i);
    slope = slope + own - lower;
  }
  job.slopes[j] += hn::GetLane(hn::SumOfLanes(tag, slope));
}

void step_pairs(const PairStep& job) {
  for (std::size_t j = 1; j < job.size; ++j) {
    std::fill_n(job.scratch, (j + kPairRowStep - 1) / kPairRowStep * kPairRowStep, 0);
    for (const PairRow& row : job.rows) {
      add_multiple(job.scratch, row.prices[j], row.coefficients, row.first, std::min(row.end, j));
      if (row.coefficients[j] != 0)
        add_multiple(job.scratch, row.coefficients[j], row.prices, 0, j);
    }
    step_row(job, j);
    for (const PairRow& row : job.rows) {
      if (row.coefficients[j] != 0) add_multiple(row.loads, row.coefficients[j], job.scratch, 0, j);
      if (row.first < j)
        row.loads[j] += dot_product(row.coefficients, job.scratch, row.first, std::min(row.end, j));
    }
  }
}

}  // namespace mewc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mewc {

StepPairs step_pairs_for(Simd simd) { return MEWC_SIMD_CHOOSE(simd, step_pairs); }

}  // namespace mewc
#endif
