// Each lane keeps its best offers in order, one vector for each place. Putting an offer in takes
// a minimum and a maximum for each place and no branch, so a whole row is served at once.
#include "exact/size_limited/size_limit_kernel.hpp"

#include <algorithm>
#include <functional>
#include <numeric>
#include <vector>

#include "exact/size_limited/size_limit_scale.hpp"
#include "simd/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "exact/size_limited/size_limit_kernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace mewc::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

template <std::size_t kPlaces, class Lane>
void sum_by_insertion(const OfferSums<Lane>& job) {
  const hn::ScalableTag<Lane> tag;
  const auto none = hn::Set(tag, kNoEdgeLane<Lane>);
  const std::size_t stride = job.frame.stride;
  for (std::size_t lane = 0; lane < job.frame.size; lane += hn::Lanes(tag)) {
    hn::Vec<decltype(tag)> best[kPlaces];
#pragma GCC unroll 16
    for (std::size_t i = 0; i < kPlaces; ++i) best[i] = i < job.zeros ? hn::Zero(tag) : none;

    const Lane* column = job.frame.weights + lane;
    std::size_t next = 0;
    for (const Vertex end : job.class_ends) {
      auto offer = none;
      do {
        const auto [u, part] = job.members[next];
        offer = hn::Max(offer, hn::Add(hn::Load(tag, column + u * stride), hn::Set(tag, part)));
      } while (++next < end);
#pragma GCC unroll 16
      for (std::size_t i = kPlaces - 1; i > 0; --i) {
        best[i] = hn::Max(best[i], hn::Min(best[i - 1], offer));
      }
      best[0] = hn::Max(best[0], offer);
    }

    auto sum = hn::Zero(tag);
    auto worst = sum;
#pragma GCC unroll 16
    for (std::size_t i = 0; i < kPlaces; ++i) {
      if (i >= job.count) break;
      sum = hn::Add(sum, best[i]);
      worst = best[i];
    }
    const auto too_few = hn::Lt(worst, hn::Set(tag, kNoEdgeLane<Lane> / 2));
    hn::StoreU(hn::IfThenElse(too_few, none, sum), tag, job.sums + lane);
  }
}

/// Its time does not grow with the count, which suits large counts and the scalar path.
template <class Lane>
void sum_by_selection(const OfferSums<Lane>& job) {
  std::vector<Lane> offers(job.class_ends.size() + job.zeros);
  const auto sum_for = [&](Vertex v) {
    const Lane* row = job.frame.row(v);
    auto out = std::fill_n(offers.begin(), job.zeros, 0);
    std::size_t next = 0;
    for (const Vertex end : job.class_ends) {
      Lane offer = kNoEdgeLane<Lane>;
      for (; next < end; ++next) {
        offer = std::max<Lane>(offer, row[job.members[next].vertex] + job.members[next].part);
      }
      *out++ = offer;
    }
    const auto worst = offers.begin() + static_cast<std::ptrdiff_t>(job.count - 1);
    std::ranges::nth_element(offers, worst, std::greater{});
    job.sums[v] = *worst < kNoEdgeLane<Lane> / 2 ? kNoEdgeLane<Lane>
                                                 : std::accumulate(offers.begin(), worst, *worst);
  };
  for (const ClassMember<Lane>& member : job.members) sum_for(member.vertex);
  sum_for(job.frame.size - 1);
}

template <class Lane>
void sum_offers(const OfferSums<Lane>& job) {
  if (job.count <= 2) return sum_by_insertion<2>(job);
  if (job.count <= 4) return sum_by_insertion<4>(job);
  if (job.count <= 6) return sum_by_insertion<6>(job);
  if (job.count <= 8) return sum_by_insertion<8>(job);
#if HWY_TARGET != HWY_SCALAR
  if (job.count <= 12) return sum_by_insertion<12>(job);
  if (job.count <= 16) return sum_by_insertion<16>(job);
  if (job.count <= 32) return sum_by_insertion<32>(job);
  if (job.count <= 64) return sum_by_insertion<64>(job);
#endif
  sum_by_selection(job);
}

}  // namespace mewc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mewc {

template <class Lane>
SumOffers<Lane> sum_offers_for(Simd simd) {
  return MEWC_SIMD_CHOOSE(simd, sum_offers<Lane>);
}

template SumOffers<std::int32_t> sum_offers_for(Simd);
template SumOffers<std::int64_t> sum_offers_for(Simd);

}  // namespace mewc
#endif
