#pragma once

#include <cstddef>
#include <span>

#include "exact/core/frame.hpp"
#include "mewc/options.hpp"

namespace mewc {

/// A vertex of a frame, and what is added to each of its edges.
template <class Lane>
struct ClassMember {
  Vertex vertex = 0;
  Lane part = 0;
};

/// The inner loop of the size-limit bound. For a vertex v, each colour class offers the largest
/// w(u, v) + part(u) of its members u, and `zeros` more offers are 0. Wanted is the sum of the
/// `count` best offers, or kNoEdgeLane if fewer classes hold a neighbour of v than that takes.
template <class Lane>
struct OfferSums {
  const Frame<Lane>& frame;
  /// Class by class.
  std::span<const ClassMember<Lane>> members;
  std::span<const Vertex> class_ends;
  /// At least one.
  std::size_t count;
  std::size_t zeros;
  /// A row of the frame's width. It is filled for the members and the frame's last vertex.
  Lane* sums;
};

template <class Lane>
using SumOffers = void (*)(const OfferSums<Lane>&);

template <class Lane>
SumOffers<Lane> sum_offers_for(Simd simd);

/// Frames for the kernel have rows of a multiple of this many lanes, on every path.
template <class Lane>
inline constexpr std::size_t kOfferRowStep = 64 / sizeof(Lane);

}  // namespace mewc
