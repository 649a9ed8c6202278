// Real weights lose their last digits until every sum fits. Where huge negative weights would cost
// the others too many digits, they become penalties instead.
//
// Let the other weights of any clique add up to between -R and R. A penalty is held as -S, with
// S = 2R + 2, so a clique with fewer penalties is always the heavier one. The same is true of the
// file's own weights, since each penalty is checked to be S or more in size. If the penalties are
// all equal, the cliques therefore rank as in the file, and a total tells both the number of
// penalties and the rest. If they differ, totals with penalties are upper bounds.
#include "graph/weights/weight_fit.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <numeric>
#include <optional>
#include <vector>

#include "graph/weights/magnitudes.hpp"
#include "graph/weights/weight_scale.hpp"

namespace mewc {
namespace {

constexpr int kMostDecimals = 18;
constexpr int kNoCut = std::numeric_limits<int>::max();

/// The weights of a graph, or of one that is being made.
struct WeightsView {
  WeightsView(const GraphData& data)
      : edge_weights(data.edge_weights), vertex_weights(data.vertex_weights), scale(data.scale) {}
  WeightsView(const Graph& graph)
      : edge_weights(graph.arrays().edge_weights),
        vertex_weights(graph.arrays().vertex_weights),
        scale(graph.scale()) {}

  std::span<const Weight> edge_weights;
  std::span<const Weight> vertex_weights;
  const WeightScale& scale;
};

class WeightFitter {
 public:
  WeightFitter(const Graph& graph, const CountedWeights& counted, const CliqueRoom& room,
               const StopPoll& poll)
      : graph_(graph),
        scale_(graph.scale()),
        counted_(counted),
        room_(room),
        poll_(poll),
        clique_size_(graph.vertex_count()) {}

  FittedWeights fit() {
    const bool plain = scale_.large.empty() && scale_.penalty_step == 0;
    if (plain && !scale_.rounded && has_only_light_edges())
      return {graph_, Rounding::kNone, clique_size_, false};
    const bool fits = plain && range_of(graph_) < kPlusInfinity;
    if (fits && !scale_.rounded) return {graph_, Rounding::kNone, clique_size_};

    // Not capped by a size limit, since Problem::weigh takes any clique.
    clique_size_ = room_.degeneracy() + 1;
    for_each_weight(graph_, [&](Weight w) { magnitudes_.add(decimal_of(scale_, w)); });
    std::optional<FittedWeights> best = fits ? judged(graph_, kNoCut) : fit_below(kNoCut);

    // Each try is a pass over the graph. The highest cut leaves the fewest penalties to differ.
    constexpr std::size_t kMostCuts = 4;
    std::vector<int> cuts = magnitudes_.negative_cuts();
    if (best) std::erase_if(cuts, [&](int cut) { return cut <= magnitudes_.significant(); });
    if (cuts.size() > kMostCuts) cuts.erase(cuts.begin() + kMostCuts - 1, cuts.end() - 1);
    for (const int cut : cuts) {
      if (best && best->rounding <= Rounding::kSlight) break;
      auto other = fit_below(cut);
      if (other && (!best || exponent_of(*other) < exponent_of(*best))) best = std::move(other);
    }
    if (best) return *best;
    throw InputError(fmt::format(
        "the weights of one clique could add up past the limit of 2^63 - 2 = {}, so its total "
        "cannot be represented; scale the weights down",
        kPlusInfinity - 1));
  }

 private:
  struct Penalties {
    std::size_t edges = 0;
    std::size_t vertices = 0;
    /// The least in size, as a positive number.
    std::optional<Decimal> least;
    bool differ = false;
  };

  static int exponent_of(const FittedWeights& fitted) { return fitted.graph.scale().exponent; }
  static bool is_penalty(const Decimal& weight, int cut) {
    return cut != kNoCut && weight.digits < 0 && weight.order() >= cut;
  }
  [[nodiscard]] std::size_t pair_count() const { return clique_size_ * (clique_size_ - 1) / 2; }

  /// The usual case of a large graph, which one vectorised pass shows: only edges count, none is
  /// negative, and all of them together fit.
  [[nodiscard]] bool has_only_light_edges() const {
    if (counted_.vertices || counted_.any_made_up()) return false;
    const std::span weights = graph_.arrays().edge_weights;
    const Weight bits = std::reduce(weights.begin(), weights.end(), Weight{0}, std::bit_or{});
    return bits >= 0 && WideWeight{bits} * graph_.edge_count() < kPlusInfinity;
  }

  /// Of those that count, each edge's once.
  template <class Visit>
  void for_each_edge_weight(const WeightsView& data, Visit visit) const {
    const GraphArrays& lists = graph_.arrays();
    for (Vertex v = 0; counted_.edges && v < graph_.vertex_count(); ++v) {
      poll_.advance(1 + graph_.degree(v));
      for (std::size_t arc = lists.offsets[v]; arc < lists.offsets[v + 1]; ++arc) {
        if (lists.neighbours[arc] > v) visit(data.edge_weights[arc]);
      }
    }
  }

  template <class Visit>
  void for_each_weight(const WeightsView& data, Visit visit) const {
    for_each_edge_weight(data, visit);
    if (counted_.vertices) std::ranges::for_each(data.vertex_weights, visit);
  }

  /// The magnitudes of the `count` largest and the `count` most negative weights, added up.
  [[nodiscard]] WideWeight extremes(std::vector<Weight> weights, std::size_t count) const {
    const auto end = weights.begin() + static_cast<std::ptrdiff_t>(std::min(count, weights.size()));
    WideWeight sum = 0;
    std::nth_element(weights.begin(), end, weights.end(), poll_.counting(std::greater{}));
    std::for_each(weights.begin(), end, [&](Weight w) { sum += std::max<Weight>(w, 0); });
    std::nth_element(weights.begin(), end, weights.end(), poll_.counting());
    std::for_each(weights.begin(), end, [&](Weight w) { sum -= std::min<Weight>(w, 0); });
    return sum;
  }

  /// An upper estimate of a clique's largest positive total plus its largest negative total.
  [[nodiscard]] WideWeight range_of(const WeightsView& data) const {
    WideWeight range = 0;
    if (clique_size_ >= graph_.vertex_count()) {
      const auto add = [](WideWeight sum, WideWeight w) { return sum + (w < 0 ? -w : w); };
      const auto total = [&](std::span<const Weight> weights) {
        return std::accumulate(weights.begin(), weights.end(), WideWeight{0}, add);
      };
      if (counted_.edges) range += total(data.edge_weights) / 2;
      if (counted_.vertices) range += total(data.vertex_weights);
    } else {
      std::vector<Weight> edges;
      edges.reserve(counted_.edges ? graph_.edge_count() : 0);
      for_each_edge_weight(data, [&](Weight w) { edges.push_back(w); });
      range = extremes(std::move(edges), pair_count());
      if (counted_.vertices) {
        range += extremes({data.vertex_weights.begin(), data.vertex_weights.end()}, clique_size_);
      }
    }
    if (!counted_.any_made_up()) return range;
    const int decimals = -data.scale.exponent;
    if (decimals < 0 || decimals > kMostDecimals) return range + kPlusInfinity;
    const WideWeight edges = std::min(room_.edge_count, pair_count());
    return range + (edges * counted_.made_up_edge + clique_size_ * counted_.made_up_vertex) *
                       power_of_ten(decimals);
  }

  /// The weights that count, each changed by `change`. The lists are left out.
  template <class Change>
  [[nodiscard]] GraphData changed(const WeightsView& data, Change change) const {
    GraphData result;
    const auto fill = [&](std::vector<Weight>& target, std::span<const Weight> source) {
      target.reserve(source.size());
      for (const Weight weight : source) {
        poll_.advance();
        target.push_back(change(weight, result.scale.rounded));
      }
    };
    result.scale = {data.scale.exponent, data.scale.rounded};
    if (counted_.edges) fill(result.edge_weights, data.edge_weights);
    if (counted_.vertices) fill(result.vertex_weights, data.vertex_weights);
    return result;
  }

  /// With 0 for each penalty, in the finest unit that holds the others.
  [[nodiscard]] GraphData without_penalties(int cut) const {
    int unit = scale_.exponent;
    for_each_weight(graph_, [&](Weight w) {
      const Decimal weight = decimal_of(scale_, w);
      if (weight.exponent > unit && !is_penalty(weight, cut)) {
        unit = std::max(unit, weight.finest_unit());
      }
    });
    GraphData data = changed(graph_, [&](Weight w, bool& rounded) -> Weight {
      const Decimal weight = decimal_of(scale_, w);
      if (is_penalty(weight, cut)) return 0;
      rounded = rounded || !weight.is_multiple_of(unit);
      return weight.in_units(unit);
    });
    data.scale.exponent = unit;
    return data;
  }

  [[nodiscard]] GraphData with_fewer_digits(const WeightsView& data, int digits) const {
    const WideWeight divisor = power_of_ten(std::min(digits, 20));
    GraphData result = changed(data, [&](Weight weight, bool& rounded) {
      rounded = rounded || weight % divisor != 0;
      return static_cast<Weight>(divide_down<WideWeight>(weight + divisor / 2, divisor));
    });
    result.scale.exponent += digits;
    return result;
  }

  [[nodiscard]] Penalties penalties_from(int cut) const {
    Penalties penalties;
    const auto note = [&](std::size_t& count, Weight w) {
      Decimal weight = decimal_of(scale_, w);
      if (!is_penalty(weight, cut)) return;
      ++count;
      weight.digits = -weight.digits;
      if (penalties.least && *penalties.least != weight) penalties.differ = true;
      if (!penalties.least || weight < *penalties.least) penalties.least = weight;
    };
    if (cut == kNoCut) return penalties;
    for_each_edge_weight(graph_, [&](Weight w) { note(penalties.edges, w); });
    for (const Weight w : graph_.arrays().vertex_weights) {
      if (counted_.vertices) note(penalties.vertices, w);
    }
    return penalties;
  }

  /// The negative weights from the order `cut` up are the penalties.
  [[nodiscard]] std::optional<FittedWeights> fit_below(int cut) const {
    const Penalties penalties = penalties_from(cut);
    const WideWeight most_penalties =
        std::min(penalties.edges, pair_count()) + std::min(penalties.vertices, clique_size_);
    const auto span_of = [&](WideWeight range) {
      return range + most_penalties * (2 * std::min<WideWeight>(range, kPlusInfinity) + 2);
    };

    GraphData data = without_penalties(cut);
    WideWeight range = range_of(data);
    if (span_of(range) >= kPlusInfinity) {
      const GraphData finest = std::move(data);
      if (finest.scale.exponent == 0 && !finest.scale.rounded) return std::nullopt;
      int digits = 0;
      for (WideWeight span = span_of(range); span / 100 > kPlusInfinity; span /= 10) ++digits;
      if (counted_.any_made_up()) {
        digits = std::max(digits, -finest.scale.exponent - kMostDecimals - 1);
      }
      do {
        if (counted_.any_made_up() && finest.scale.exponent + digits >= 0) return std::nullopt;
        data = with_fewer_digits(finest, ++digits);
        range = range_of(data);
      } while (span_of(range) >= kPlusInfinity);
    }

    if (penalties.least) {
      WeightScale& scale = data.scale;
      scale.penalty_step = static_cast<Weight>(2 * range + 2);
      if (*penalties.least < Decimal{scale.penalty_step, scale.exponent}) return std::nullopt;
      scale.penalty = shortest_text(*penalties.least);
      scale.penalties_differ = penalties.differ || scale_.penalties_differ;
      const auto mark = [&](std::vector<Weight>& target, std::span<const Weight> source) {
        for (std::size_t i = 0; i < target.size(); ++i) {
          poll_.advance();
          if (is_penalty(decimal_of(scale_, source[i]), cut)) target[i] = -scale.penalty_step;
        }
      };
      mark(data.edge_weights, graph_.arrays().edge_weights);
      mark(data.vertex_weights, graph_.arrays().vertex_weights);
    }
    const GraphArrays& lists = graph_.arrays();
    data.offsets.assign(lists.offsets.begin(), lists.offsets.end());
    data.neighbours.assign(lists.neighbours.begin(), lists.neighbours.end());
    poll_.advance(data.neighbours.size());
    data.labels = graph_.labels();
    return judged(Graph(std::move(data)), cut);
  }

  [[nodiscard]] FittedWeights judged(const Graph& graph, int cut) const {
    const WeightScale& scale = graph.scale();
    const Magnitudes rest = cut == kNoCut ? magnitudes_ : magnitudes_.below(cut);
    Rounding rounding = Rounding::kSlight;
    if (!rest.can_round_to(scale.exponent)) rounding = Rounding::kCoarse;
    if (rest.typical() <= scale.exponent) rounding = Rounding::kErasing;
    return {graph, scale.rounded ? rounding : Rounding::kNone, clique_size_};
  }

  const Graph& graph_;
  const WeightScale& scale_;
  CountedWeights counted_;
  const CliqueRoom& room_;
  const StopPoll& poll_;
  std::size_t clique_size_;
  Magnitudes magnitudes_;
};

}  // namespace

FittedWeights fit_weights(const Graph& graph, const CountedWeights& counted, const CliqueRoom& room,
                          const StopPoll& poll) {
  return WeightFitter(graph, counted, room, poll).fit();
}

}  // namespace mewc
