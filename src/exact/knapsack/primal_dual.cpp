// Chambolle and Pock's method: the variables take a step up the Lagrangian's gradient, and the
// multipliers one down it at the point twice as far on. A variable's step is the inverse of the sum
// of its column, and a multiplier's that of its row (Pock and Chambolle, 2011). That needs no
// factorisation, so a step takes one pass over the pairs, and a child starts where its parent
// ended.
#include "exact/knapsack/primal_dual.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace mewc {
namespace {

/// Of a value or a multiplier that moves toward `wanted`. It keeps clear of denormal numbers.
float moved(float value, float wanted, float length) {
  const float next = value + length * (wanted - value);
  return std::abs(next) > 1e-9F ? next : 0;
}

}  // namespace

void PrimalDual::load(const KnapsackProgram& program, std::span<const Vertex> vertices,
                      std::span<const Vertex> clique, const Point* start) {
  program_ = &program;
  const std::size_t n = program.size;
  const std::size_t stride = divide_up(n, kPairRowStep) * kPairRowStep;
  point_.vertices.assign(vertices.begin(), vertices.end());
  point_.stride = stride;

  double total = 0;
  for (std::size_t j = 0; j < n; ++j) {
    total += tuning_.knapsack_gain_part * std::abs(static_cast<double>(program.gains[j]));
    for (const Weight weight : std::span(program.weights).subspan(j * n, j))
      total += weight == KnapsackProgram::kNoEdge ? 0 : 2 * std::abs(static_cast<double>(weight));
  }
  point_.unit = std::max(total, 1.0) / static_cast<double>(n * n);
  const auto scaled = [factor = 1 / point_.unit](Weight weight) {
    return static_cast<float>(factor * static_cast<double>(weight));
  };
  gains_.resize(n);
  weights_.assign(n * stride, -INFINITY);
  for (std::size_t j = 0; j < n; ++j) {
    gains_[j] = scaled(program.gains[j]);
    for (std::size_t i = 0; i < j; ++i) {
      const Weight weight = program.weights[j * n + i];
      if (weight != KnapsackProgram::kNoEdge) weights_[j * stride + i] = scaled(weight);
    }
  }
  for (auto* matrix : {&point_.products, &point_.own, &point_.other, &point_.lower})
    matrix->assign(n * stride, 0);
  for (auto* row : {&point_.values, &slopes_, &ahead_, &scratch_}) row->assign(stride, 0);
  scale_rows();
  choose_steps();
  start != nullptr ? start_from(*start, clique) : start_cold();
  for (std::size_t j = 0; j < n; ++j) {
    for (std::size_t i = 0, at = j * stride; i < j; ++i, ++at) {
      slopes_[j] += point_.own[at] - point_.lower[at];
      slopes_[i] += point_.other[at] - point_.lower[at];
    }
  }
}

void PrimalDual::scale_rows() {
  const std::size_t n = program_->size;
  rows_.resize(program_->rows.size());
  pair_rows_.clear();
  for (std::size_t r = 0; r < rows_.size(); ++r) {
    const std::vector<std::int64_t>& exact = program_->rows[r].coefficients;
    ScaledRow& row = rows_[r];
    for (auto* list : {&row.coefficients, &row.prices, &row.loads}) list->assign(point_.stride, 0);
    row.total = static_cast<float>(n - std::ranges::count(exact, 0));
    row.mean = std::accumulate(exact.begin(), exact.end(), 0.0) / row.total;
    std::size_t first = n;
    std::size_t end = 0;
    for (std::size_t j = 0; j < n; ++j) {
      if (exact[j] == 0) continue;
      row.coefficients[j] = static_cast<float>(static_cast<double>(exact[j]) / row.mean);
      first = std::min(first, j);
      end = j + 1;
    }
    pair_rows_.push_back({row.coefficients.data(), first - first % kPairRowStep, end,
                          row.prices.data(), row.loads.data()});
  }
  point_.sides.clear();
  for (const RowSide& side : program_->sides) {
    const ConstraintRow& row = program_->rows[side.row];
    point_.sides.push_back({row.source, side.sign,
                            static_cast<double>(row.unit) * rows_[side.row].mean,
                            std::vector<float>(2 * n + 1)});
  }
}

void PrimalDual::choose_steps() {
  const auto n = static_cast<float>(program_->size);
  const auto dual = static_cast<float>(tuning_.knapsack_dual_step);
  const auto lower = static_cast<float>(tuning_.knapsack_lower_weight);
  const auto with = static_cast<float>(tuning_.knapsack_with_weight);
  const auto without = static_cast<float>(tuning_.knapsack_without_weight);
  const auto plain = static_cast<float>(tuning_.knapsack_plain_weight);
  inverse_steps_.assign(point_.stride, dual * (1 + lower / 2));
  value_steps_.assign(program_->size, dual * n * (1 + lower));
  for (const RowSide& side : program_->sides) {
    const ScaledRow& row = rows_[side.row];
    const auto limit = static_cast<float>(static_cast<double>(side.limit) / row.mean);
    for (std::size_t j = 0; j < program_->size; ++j) {
      const float a = row.coefficients[j];
      inverse_steps_[j] += dual * (with + without) * a;
      value_steps_[j] +=
          dual * ((with + without) * std::abs(limit - a) + (without + plain) * n * a);
    }
  }
  for (float& step : value_steps_) step = 1 / step;
}

void PrimalDual::start_cold() {
  for (std::size_t at = 0; at < weights_.size(); ++at)
    point_.own[at] = point_.other[at] = std::max(weights_[at] / 2, 0.0F);
}

void PrimalDual::start_from(const Point& start, std::span<const Vertex> clique) {
  const std::size_t n = program_->size;
  std::vector<std::pair<Vertex, std::size_t>> known;
  for (const Vertex v : start.vertices) known.emplace_back(v, known.size());
  std::ranges::sort(known);
  std::vector<std::size_t> places;
  for (const Vertex v : point_.vertices) {
    const auto found = std::ranges::lower_bound(known, std::pair(v, std::size_t{0}));
    if (found == known.end() || found->first != v) return start_cold();
    places.push_back(found->second);
  }
  const auto factor = static_cast<float>(start.unit / point_.unit);
  for (std::size_t j = 0; j < n; ++j) {
    point_.values[j] = start.values[places[j]];
    for (std::size_t i = 0, at = j * point_.stride; i < j; ++i, ++at) {
      const bool is_turned = places[i] > places[j];
      const std::size_t from =
          std::max(places[i], places[j]) * start.stride + std::min(places[i], places[j]);
      point_.products[at] = start.products[from];
      point_.own[at] = factor * (is_turned ? start.other : start.own)[from];
      point_.other[at] = factor * (is_turned ? start.own : start.other)[from];
      point_.lower[at] = factor * start.lower[from];
    }
  }
  const std::size_t before = start.vertices.size();
  for (Point::Side& side : point_.sides) {
    const auto old = std::ranges::find_if(start.sides, [&](const Point::Side& one) {
      return one.source == side.source && one.sign == side.sign;
    });
    if (old == start.sides.end()) continue;
    const auto scale = static_cast<float>(factor * side.unit / old->unit);
    // The products with a vertex that has been decided are now the limit itself, or nothing.
    float plain = old->multipliers[2 * before];
    std::vector<bool> is_open(before);
    for (std::size_t j = 0; j < n; ++j) {
      is_open[places[j]] = true;
      side.multipliers[j] = scale * old->multipliers[places[j]];
      side.multipliers[n + j] = scale * old->multipliers[before + places[j]];
    }
    for (std::size_t j = 0; j < before; ++j) {
      if (is_open[j]) continue;
      plain += old->multipliers[std::ranges::count(clique, start.vertices[j]) > 0 ? j : before + j];
    }
    side.multipliers[2 * n] = scale * plain;
  }
}

void PrimalDual::step() {
  step_values();
  const auto dual = static_cast<float>(tuning_.knapsack_dual_step);
  step_pairs_(
      {program_->size, point_.stride, weights_.data(), point_.products.data(), point_.own.data(),
       point_.other.data(), point_.lower.data(), ahead_.data(), inverse_steps_.data(), pair_rows_,
       dual / 2, dual * static_cast<float>(tuning_.knapsack_lower_weight) / 3,
       static_cast<float>(tuning_.knapsack_over_relaxation), slopes_.data(), scratch_.data()});
  step_sides();
}

void PrimalDual::step_values() {
  const std::size_t n = program_->size;
  for (ScaledRow& row : rows_) {
    std::ranges::fill(row.prices, 0);
    std::ranges::fill(row.loads, 0);
  }
  for (std::size_t s = 0; s < point_.sides.size(); ++s) {
    const RowSide& side = program_->sides[s];
    ScaledRow& row = rows_[side.row];
    const float* const multipliers = point_.sides[s].multipliers.data();
    const auto sign = static_cast<float>(side.sign);
    const auto limit = static_cast<float>(static_cast<double>(side.limit) / row.mean);
    const float plain = sign * std::reduce(multipliers + n, multipliers + 2 * n + 1);
    for (std::size_t j = 0; j < n; ++j) {
      const float price = sign * (multipliers[j] - multipliers[n + j]);
      row.prices[j] += price;
      slopes_[j] += price * (limit - row.coefficients[j]) - plain * row.coefficients[j];
    }
  }
  const auto length = static_cast<float>(tuning_.knapsack_over_relaxation);
  for (std::size_t j = 0; j < n; ++j) {
    float& value = point_.values[j];
    const float wanted = std::clamp(value + value_steps_[j] * (gains_[j] + slopes_[j]), 0.0F, 1.0F);
    ahead_[j] = 2 * wanted - value;
    value = moved(value, wanted, length);
    slopes_[j] = 0;
  }
}

void PrimalDual::step_sides() {
  const std::size_t n = program_->size;
  const auto length = static_cast<float>(tuning_.knapsack_over_relaxation);
  const auto advance = [&](float& multiplier, float step) {
    multiplier = moved(multiplier, std::max(multiplier + step, 0.0F), length);
  };
  for (std::size_t s = 0; s < point_.sides.size(); ++s) {
    const RowSide& side = program_->sides[s];
    const ScaledRow& row = rows_[side.row];
    float* const multipliers = point_.sides[s].multipliers.data();
    const auto limit = static_cast<float>(static_cast<double>(side.limit) / row.mean);
    const double dual = side.sign * tuning_.knapsack_dual_step;
    const auto with = static_cast<float>(dual * tuning_.knapsack_with_weight / (row.total + limit));
    const auto without =
        static_cast<float>(dual * tuning_.knapsack_without_weight / (2 * row.total + limit));
    const auto plain = static_cast<float>(dual * tuning_.knapsack_plain_weight *
                                          static_cast<double>(n) / row.total);
    const float excess =
        std::transform_reduce(ahead_.begin(), ahead_.end(), row.coefficients.begin(), -limit);
    for (std::size_t j = 0; j < n; ++j) {
      const float own_excess = row.loads[j] + (row.coefficients[j] - limit) * ahead_[j];
      advance(multipliers[j], with * own_excess);
      advance(multipliers[n + j], without * (excess - own_excess));
    }
    advance(multipliers[2 * n], plain * excess);
  }
}

KnapsackMultipliers PrimalDual::multipliers() const {
  KnapsackMultipliers all{point_.stride,       point_.unit,         point_.own.data(),
                          point_.other.data(), point_.lower.data(), {}};
  for (std::size_t s = 0; s < point_.sides.size(); ++s) {
    const std::vector<float>& scaled = point_.sides[s].multipliers;
    const double factor = point_.unit / rows_[program_->sides[s].row].mean;
    for (double& multiplier : all.sides.emplace_back(scaled.begin(), scaled.end()))
      multiplier *= factor;
  }
  return all;
}

}  // namespace mewc
