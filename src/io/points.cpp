// Each of the three distances is of negative type for any points at all (Schoenberg, 1938); the
// cosine distance is half the squared distance of the points on the unit sphere. So it does not
// matter how the coordinates were rounded to doubles, or scaled to length 1. From there on, a sum
// of d non-negative terms is off by about d parts in 10^16, which for up to kMostDimensions is less
// than half of the tenth digit. Rounding to that digit adds the other half of
// GraphFile::distance_error.
#include "mewc/points.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "graph/complement.hpp"
#include "graph/stop_poll.hpp"
#include "io/quoting.hpp"
#include "system/option_mention.hpp"

namespace mewc {
namespace {

constexpr int kDistanceDigits = 10;
constexpr std::size_t kMostDimensions = 100'000;
/// Squares of differences then neither overflow nor vanish.
constexpr double kLargestCoordinate = 1e100;

double sum_over_axes(std::span<const double> a, std::span<const double> b, auto term) {
  // Several sums at once let the compiler use vectors.
  std::array<double, 4> sums{};
  std::size_t i = 0;
  for (; i + sums.size() <= a.size(); i += sums.size()) {
    for (std::size_t k = 0; k < sums.size(); ++k) sums[k] += term(a[i + k] - b[i + k]);
  }
  for (; i < a.size(); ++i) sums[0] += term(a[i] - b[i]);
  return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

double distance_between(std::span<const double> a, std::span<const double> b, Metric metric) {
  if (metric == Metric::kManhattan)
    return sum_over_axes(a, b, [](double d) { return std::abs(d); });
  const double square = sum_over_axes(a, b, [](double d) { return d * d; });
  return metric == Metric::kEuclidean ? std::sqrt(square) : square / 2;
}

/// Returns what is wrong with the point, or null.
const char* prepare_point(std::span<double> point, Metric metric) {
  for (double& x : point) {
    if (!std::isfinite(x))
      return "has a missing or infinite coordinate; fill it in, or drop the point";
    if (std::abs(x) > kLargestCoordinate) return "has a coordinate beyond 1e100; scale the points";
    if (std::abs(x) < 1 / kLargestCoordinate) x = 0;
  }
  if (metric != Metric::kCosine) return nullptr;
  const double length =
      std::sqrt(std::inner_product(point.begin(), point.end(), point.begin(), 0.0));
  if (length == 0) return "is the origin, which has no cosine with another; drop it";
  for (double& x : point) x = std::abs(x /= length) < 1 / kLargestCoordinate ? 0 : x;
  return nullptr;
}

/// The distances of each point from those before it, as whole numbers of the finest unit.
struct RoundedDistances {
  std::vector<Weight> units;
  int exponent = 0;
};

RoundedDistances rounded_distances(std::span<const double> points, std::size_t dimensions,
                                   Metric metric, const StopPoll& poll) {
  const std::size_t n = points.size() / dimensions;
  std::vector<double> exact;
  exact.reserve(n * n / 2);
  for (std::size_t v = 0; v < n; ++v) {
    poll.advance(v * dimensions);
    for (std::size_t u = 0; u < v; ++u) {
      exact.push_back(distance_between(points.subspan(u * dimensions, dimensions),
                                       points.subspan(v * dimensions, dimensions), metric));
    }
  }
  const double largest = exact.empty() ? 0 : std::ranges::max(exact);
  RoundedDistances rounded{std::vector<Weight>(exact.size())};
  if (largest == 0) return rounded;
  rounded.exponent = static_cast<int>(std::floor(std::log10(largest))) + 1 - kDistanceDigits;
  const double factor = std::pow(10.0, -rounded.exponent);
  std::ranges::transform(exact, rounded.units.begin(),
                         [&](double distance) { return std::llround(distance * factor); });
  return rounded;
}

}  // namespace

GraphFile distance_graph(std::span<const double> coordinates, std::size_t dimensions, Metric metric,
                         VertexLabels labels, const ShouldStop& should_stop) {
  if (dimensions == 0 || dimensions > kMostDimensions || coordinates.size() % dimensions != 0) {
    throw InputError(fmt::format("every point needs the same number of coordinates, from 1 to {}",
                                 kMostDimensions));
  }
  const std::size_t n = coordinates.size() / dimensions;
  if (n > kMostPoints) {
    throw InputError(fmt::format(MEWC_OPTION("metric") " takes at most {} points, since every pair "
                                                       "is stored; take a sample of them",
                                 kMostPoints));
  }
  const std::size_t labelled = std::max(labels.names.size(), labels.ids.size());
  if (labelled != 0 && labelled != n) throw InputError("there must be a label for each point");
  if (!edges_fit_in_memory(2 * n * n)) {
    throw InputError(fmt::format(
        "there is too little memory for the distances of {} points; ask for more, or take fewer",
        n));
  }
  std::vector<double> points(coordinates.begin(), coordinates.end());
  for (Vertex v = 0; v < n; ++v) {
    if (const char* fault = prepare_point({&points[v * dimensions], dimensions}, metric))
      throw InputError(fmt::format("point {} {}", excerpt(labels.text(v)), fault));
  }
  const StopPoll poll(should_stop);
  auto [units, exponent] = rounded_distances(points, dimensions, metric, poll);

  GraphData data;
  data.labels = std::move(labels);
  // Whole distances stay whole, so that a bound need only come within 1 of the best clique.
  data.scale.exponent = exponent;
  for (;
       data.scale.exponent < 0 && std::ranges::all_of(units, [](Weight w) { return w % 10 == 0; });
       ++data.scale.exponent) {
    for (Weight& weight : units) weight /= 10;
  }
  data.neighbours.reserve(2 * units.size());
  data.edge_weights.reserve(2 * units.size());
  for (std::size_t v = 0; v < n; ++v) {
    poll.advance(n);
    for (std::size_t u = 0; u < n; ++u) {
      if (u == v) continue;
      const std::size_t later = std::max(u, v);
      data.neighbours.push_back(static_cast<Vertex>(u));
      data.edge_weights.push_back(units[later * (later - 1) / 2 + std::min(u, v)]);
    }
    data.offsets.push_back(data.neighbours.size());
  }
  GraphFile file{Graph(std::move(data)), "points", {}, {}};
  file.distance_error = exponent;
  return file;
}

}  // namespace mewc
