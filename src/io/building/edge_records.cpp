#include "io/building/edge_records.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "graph/pages.hpp"
#include "graph/weights/weight_scale.hpp"

namespace mewc::io {
namespace {

Vertex low(const Edge& edge) { return std::min(edge.u, edge.v); }
Vertex high(const Edge& edge) { return std::max(edge.u, edge.v); }
std::uint64_t pack(std::uint32_t major, std::uint32_t minor) {
  return std::uint64_t{major} << 32 | minor;
}

/// Most files list a triangle of the matrix by rows or by columns, and so repeat nothing.
bool strictly_ordered(const std::vector<Edge>& edges) {
  const auto increases = [&](auto key) {
    return std::ranges::adjacent_find(edges, std::greater_equal{}, key) == edges.end();
  };
  return increases([](const Edge& edge) { return pack(low(edge), high(edge)); }) ||
         increases([](const Edge& edge) { return pack(high(edge), low(edge)); });
}

/// pack(higher end, index) for each edge, sorted by lower end and then by that.
std::vector<std::uint64_t> sorted_keys(const std::vector<Edge>& edges, std::size_t vertex_count,
                                       const StopPoll& poll) {
  std::vector<std::uint32_t> next(vertex_count + 1);
  for (const Edge& edge : edges) {
    poll.advance();
    ++next[low(edge) + 1];
  }
  std::partial_sum(next.begin(), next.end(), next.begin());
  std::vector<std::uint64_t> keys;
  reserve_pages(keys, edges.size());
  poll.resize(keys, edges.size());
  for (std::uint32_t i = 0; i < edges.size(); ++i) {
    poll.advance();
    keys[next[low(edges[i])]++] = pack(high(edges[i]), i);
  }
  std::uint32_t start = 0;
  for (const std::uint32_t end : next) {
    // One vertex may have most of the edges.
    constexpr std::uint32_t kLongList = 1 << 16;
    poll.advance(1 + end - start);
    if (end - start < kLongList) {
      std::sort(keys.begin() + start, keys.begin() + end);
    } else {
      std::sort(keys.begin() + start, keys.begin() + end, poll.counting());
    }
    start = end;
  }
  return keys;
}

/// Whether floating point could have made the two of one number, as when a correlation is
/// computed once for each direction.
bool differ_in_the_last_bit(const Decimal& a, const Decimal& b) {
  constexpr int kDigitsOfADouble = 15;
  constexpr int kDigitsOfAFloat = 7;
  constexpr int kLargestOrderOfAFloat = 4;
  if (a.digits == 0 || b.digits == 0 || std::min(a.exponent, b.exponent) >= 0) return false;
  const Decimal gap = sum_of(std::array{a, Decimal{-b.digits, b.exponent}});
  if (gap.digits == 0) return true;
  const int order = std::max(a.order(), b.order());
  const int written = order - std::min(a.exponent, b.exponent);
  const int agreeing = order - gap.order();
  if (written >= kDigitsOfADouble - 1 && agreeing >= kDigitsOfADouble - 3) return true;
  const auto single = [](const Decimal& x) {
    return static_cast<float>(WeightScale{x.exponent}.to_double(x.digits));
  };
  const float next = std::nextafter(single(a), single(b));
  return written >= kDigitsOfAFloat && order <= kLargestOrderOfAFloat &&
         std::nextafter(next, single(b)) == single(b);
}

class Merger {
 public:
  Merger(const EdgeRecords& records, const VertexLabels& labels, Listing listing, Duplicates rule,
         Diagnostics& diagnostics)
      : records_(records),
        labels_(labels),
        listing_(listing),
        rule_(rule),
        diagnostics_(diagnostics) {}

  /// The weight of a pair that these records list, in the order of the file.
  Decimal weight_of(std::span<const std::uint32_t> group) {
    const Edge& first = records_.edges[group[0]];
    for (auto& side : sides_) side.clear();
    for (const std::uint32_t i : group) {
      auto& side = sides_[listing_ != Listing::kOnce && records_.edges[i].u != first.u ? 1 : 0];
      if (!side.empty()) repeats_.add(records_.lines[i]);
      side.push_back(records_.weight(i));
    }
    auto& [forward, backward] = sides_;
    if (backward.empty()) note_one_way(group[0]);
    if (group.size() == 2 && rule_ == Duplicates::kRefuse &&
        records_.edges[group[1]].u != first.u) {
      const Decimal a = records_.weight(group[0]);
      const Decimal b = records_.weight(group[1]);
      if (a != b && differ_in_the_last_bit(a, b)) {
        near_misses_.add(records_.lines[group[1]]);
        return b.exponent > a.exponent ? b : a;
      }
    }

    if (listing_ == Listing::kBothWays) {
      const auto weight = combine(forward, rule_);
      if (weight && weight == combine(backward, rule_) && !overflows(*weight, forward))
        return *weight;
    }
    forward.insert(forward.end(), backward.begin(), backward.end());
    const auto weight = combine(forward, rule_);
    if (!weight) refuse_conflict(group);
    if (overflows(*weight, forward)) {
      diagnostics_.fail(records_.lines[group.back()],
                        "the weights of the edge {} add up past the limit of 2^63 - 1; scale the "
                        "weights down",
                        name_of(first));
    }
    return *weight;
  }

  void report(std::size_t pair_count) {
    constexpr std::array kOutcomes{"each edge counts once", "the largest weight counts",
                                   "the smallest weight counts", "their weights are added"};
    if (repeats_.count > 0) {
      diagnostics_.warn(repeats_.first_line, "{}, the first on this line; {}",
                        counted(repeats_.count, "repeated edge"),
                        kOutcomes[static_cast<std::size_t>(rule_)]);
    }
    if (near_misses_.count > 0) {
      diagnostics_.warn(near_misses_.first_line,
                        "the two directions of {} differ in their last digits, the first on this "
                        "line; one of them counts",
                        counted(near_misses_.count, "edge"));
    }
    if (one_way_.count > 0 && one_way_.count < pair_count) {
      diagnostics_.warn(one_way_.first_line,
                        "the matrix is not symmetric: it has {} in one direction only, the first "
                        "on this line; direction is ignored",
                        counted(one_way_.count, "edge"));
    }
  }

  [[nodiscard]] bool any_repeat() const { return repeats_.count > 0; }

 private:
  [[nodiscard]] std::string name_of(const Edge& edge) const {
    return terminal_vertex(labels_, edge.u) + "-" + terminal_vertex(labels_, edge.v);
  }

  void note_one_way(std::uint32_t i) {
    if (listing_ == Listing::kMirrored) one_way_.add(records_.lines[i]);
    if (listing_ != Listing::kBothWays) return;
    diagnostics_.fail(records_.lines[i],
                      "the edge {} is missing from the row of vertex {}; list each edge in the "
                      "rows of both its ends",
                      name_of(records_.edges[i]), labels_.text(records_.edges[i].v));
  }

  [[noreturn]] void refuse_conflict(std::span<const std::uint32_t> group) const {
    const std::uint32_t first = group[0];
    const std::uint32_t other = *std::ranges::find_if(
        group, [&](std::uint32_t i) { return records_.weight(i) != records_.weight(first); });
    const bool mirrored =
        listing_ == Listing::kMirrored && records_.edges[first].u != records_.edges[other].u;
    const auto on_line = [&](std::uint32_t i) {
      const std::size_t line = records_.lines[i];
      return text_of(records_.weight(i)) +
             (line == kWholeFile ? "" : fmt::format(" on line {}", line));
    };
    diagnostics_.fail(records_.lines[other],
                      "{}the edge {} weighs {} but {}; choose with "
                      "--duplicates max, min or sum",
                      mirrored ? "the matrix is not symmetric: " : "",
                      name_of(records_.edges[first]), on_line(first), on_line(other));
  }

  const EdgeRecords& records_;
  const VertexLabels& labels_;
  Listing listing_;
  Duplicates rule_;
  Diagnostics& diagnostics_;
  std::array<std::vector<Decimal>, 2> sides_;
  Tally repeats_;
  Tally one_way_;
  Tally near_misses_;
};

}  // namespace

EdgeRecords merge_repeats(EdgeRecords records, std::size_t vertex_count, const VertexLabels& labels,
                          Listing listing, Duplicates rule, Diagnostics& diagnostics) {
  if (listing != Listing::kBothWays && strictly_ordered(records.edges)) return records;
  const std::vector<std::uint64_t> keys =
      sorted_keys(records.edges, vertex_count, diagnostics.poll());
  Merger merger(records, labels, listing, rule, diagnostics);
  EdgeRecords merged;
  reserve_pages(merged.edges, keys.size());
  std::vector<std::uint32_t> group;
  const auto edge_at = [&](std::size_t k) -> const Edge& {
    return records.edges[static_cast<std::uint32_t>(keys[k])];
  };
  for (std::size_t k = 0; k < keys.size();) {
    constexpr std::size_t kLookAhead = 16;
    __builtin_prefetch(&edge_at(std::min(k + kLookAhead, keys.size() - 1)));
    const Vertex u = low(edge_at(k));
    const Vertex v = high(edge_at(k));
    for (group.clear(); k < keys.size() && keys[k] >> 32 == v && low(edge_at(k)) == u; ++k) {
      group.push_back(static_cast<std::uint32_t>(keys[k]));
    }
    diagnostics.poll().advance(group.size());
    const bool plain = group.size() == 1 && listing == Listing::kOnce;
    merged.add(u, v, plain ? records.weight(group[0]) : merger.weight_of(group));
  }
  merger.report(merged.edges.size());
  merged.truncated |= records.truncated;
  // Summed, the repeats of an edge without a weight count how often it is listed.
  merged.weighted = records.weighted || (rule == Duplicates::kSum && merger.any_repeat());
  return merged;
}

std::optional<Decimal> combine(std::span<const Decimal> weights, Duplicates rule) {
  if (rule == Duplicates::kSum) return sum_of(weights);
  const auto [least, most] = std::minmax_element(weights.begin(), weights.end());
  if (rule == Duplicates::kRefuse && *least < *most) return std::nullopt;
  return rule == Duplicates::kMin ? *least : *most;
}

bool overflows(const Decimal& total, std::span<const Decimal> terms) {
  if (total.exponent <= 0) return false;
  return total.exponent > Decimal::kLargestExponent ||
         std::ranges::all_of(terms, [](const Decimal& term) { return term.exponent == 0; });
}

std::string text_of(const Decimal& number) {
  return number.exponent > 0 ? shortest_text(number)
                             : WeightScale{number.exponent}.format(number.digits);
}

}  // namespace mewc::io
