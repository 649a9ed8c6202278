#include "exact/semidefinite/integer_dot.hpp"

#include "simd/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "exact/semidefinite/integer_dot.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace mewc::HWY_NAMESPACE {
namespace {

std::int64_t dot(const std::int32_t* a, const std::int32_t* b, std::size_t count) {
  std::int64_t sum = 0;
  std::size_t k = 0;
#if HWY_TARGET != HWY_SCALAR
  namespace hn = hwy::HWY_NAMESPACE;
  const hn::ScalableTag<std::int32_t> tag;
  const hn::ScalableTag<std::int64_t> wide;
  auto sums = hn::Zero(wide);
  // The second product reads one entry further on, which makes the odd entries even.
  for (; k + hn::Lanes(tag) < count; k += hn::Lanes(tag)) {
    sums =
        hn::Add(sums, hn::Add(hn::MulEven(hn::LoadU(tag, a + k), hn::LoadU(tag, b + k)),
                              hn::MulEven(hn::LoadU(tag, a + k + 1), hn::LoadU(tag, b + k + 1))));
  }
  sum = hn::GetLane(hn::SumOfLanes(wide, sums));
#endif
  for (; k < count; ++k) sum += std::int64_t{a[k]} * b[k];
  return sum;
}

}  // namespace
}  // namespace mewc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mewc {

IntegerDot integer_dot(Simd simd) { return MEWC_SIMD_CHOOSE(simd, dot); }

}  // namespace mewc
#endif
