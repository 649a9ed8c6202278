#include "exact/semidefinite/admm.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <unordered_map>
#include <utility>

#include "search/tuning.hpp"

namespace mewc {
namespace {

constexpr std::size_t kAbsent = ~std::size_t{0};

/// How many candidates a relaxed solution might choose.
double guess_size(const QuadraticProgram& program) {
  const auto n = static_cast<double>(program.binaries());
  double edges = 0;
  for (std::size_t i = 0; i < program.binaries(); ++i) {
    edges += static_cast<double>(std::count(program.compatible[i], program.compatible[i] + i, 1));
  }
  const double density = edges / std::max(1.0, n * (n - 1) / 2);
  // About the Lovász number of a random graph.
  const double size = std::min(n / 2, std::sqrt(n * density / std::max(1 - density, 1e-3)));
  return std::clamp(size, static_cast<double>(program.least), static_cast<double>(program.most));
}

void point_fields(auto& wire, Like<AdmmPoint> auto& point) {
  wire(point.clique, point.vertices, point.order, point.primal, point.dual, point.cuts,
       point.cut_multipliers, point.penalty, point.sides, point.row_multipliers);
}

}  // namespace

void wire_fields(auto& wire, Like<Cut> auto& cut) { wire(cut.i, cut.j, cut.k, cut.kind); }

void wire_fields(auto& wire, Like<AdmmPoint::Side> auto& side) {
  wire(side.source, side.sign, side.unit);
}

void AdmmPoint::write(WireWriter& wire) const { point_fields(wire, *this); }
void AdmmPoint::read(WireReader& wire) { point_fields(wire, *this); }

Stages Admm::load(const QuadraticProgram& program, std::span<const Vertex> clique,
                  const AdmmPoint* start) {
  program_ = &program;
  order_ = program.order();
  const std::size_t one = order_ - 1;
  projection_.reset(order_);
  has_point_ = false;
  const std::uint64_t effort = order_ * order_ / 128;
  for (Matrix<float>* matrix :
       {&objective_, &allowed_, &state_, &semidefinite_, &target_, &point_.primal, &point_.dual}) {
    matrix->assign(order_);
    co_yield effort;
  }
  point_.clique.assign(clique.begin(), clique.end());
  point_.vertices = program.vertices;
  point_.order = order_;
  cuts_.clear();
  rows_.clear();

  double size = guess_size(program);
  if (start != nullptr && start->vertices.size() >= program.binaries()) {
    const float* const x = start->primal[start->order - 1];
    size =
        std::accumulate(x, x + start->vertices.size(), static_cast<double>(start->clique.size())) -
        static_cast<double>(clique.size());
  }
  choose_scales(size);
  for (std::size_t i = 0; i < one; ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      objective_[i][j] = static_cast<float>(program.values[i][j]) / 2;
      allowed_[i][j] = program.compatible[i][j];
    }
    objective_[i][i] = static_cast<float>(program.values[i][i]);
  }
  add_row_cuts();
  if (start != nullptr) {
    start_from(*start);
  } else {
    start_cold();
  }
}

float Admm::constant_scale(double size) const {
  return static_cast<float>(tuning_.admm_constant_scale * std::sqrt(std::max(1.0, size)));
}

// The candidates keep a scale of 1, so the objective needs none. The slack counts in the equation
// as much as all of them.
void Admm::choose_scales(double size) {
  scales_.assign(order_, 1);
  scales_.back() = constant_scale(size);
  const auto& equation = program_->equation;
  if (program_->has_slack) {
    scales_[order_ - 2] =
        static_cast<float>(std::abs(equation[order_ - 2])) / std::sqrt(static_cast<float>(order_));
  }
  normal_.resize(equation.size());
  for (std::size_t i = 0; i < normal_.size(); ++i) {
    normal_[i] = static_cast<float>(equation[i]) / scales_[i];
  }
  const float length =
      std::sqrt(std::inner_product(normal_.begin(), normal_.end(), normal_.begin(), 0.0F));
  for (float& entry : normal_) entry /= length;
}

// Every candidate is equally likely, and the penalty is a guess at what balance_penalty() will
// find.
void Admm::start_cold() {
  const std::size_t one = order_ - 1;
  const auto n = static_cast<double>(program_->binaries());
  const double size = std::max(1.0, guess_size(*program_));
  const auto x = static_cast<float>(size / n);
  double gains = 0;
  double sum = 0;
  double squares = 0;
  double edges = 1;
  for (std::size_t i = 0; i < program_->binaries(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      state_[i][j] = x * x;
      sum += objective_[i][j];
      squares += double{objective_[i][j]} * objective_[i][j];
      edges += allowed_[i][j];
    }
    state_[i][i] = x;
    state_[one][i] = x * scales_[one];
    gains += std::abs(objective_[i][i]);
  }
  state_[one][one] = scales_[one] * scales_[one];
  // Equal weights cost nothing where only the equation limits the size.
  const double mean = sum / edges;
  const double conflicts = program_->equation.empty() ? 1 : 1 - 2 * edges / (n * n);
  const double deviation = std::sqrt(std::max(0.0, squares / edges - mean * mean));
  const double per_vertex =
      conflicts * std::max(0.0, mean) * size + deviation * std::sqrt(size) + gains / n;
  const double primal_norm = size * size / n + size / std::sqrt(n);
  // A guess of the dual is nearer than that of the primal, which a lower penalty lets move more.
  const double leaning = program_->equation.empty() ? 1.2 : 2;
  penalty_ = static_cast<float>(leaning * tuning_.admm_penalty_ratio * std::max(per_vertex, 1e-3) *
                                std::sqrt(n) / primal_norm);
  if (program_->equation.empty()) guess_dual(size, per_vertex, mean, 2 * edges / (n * n));
}

// The dual solution of a graph whose vertices are all alike. Its diagonal is twice what the bound
// counts for each vertex, and the incompatible pairs get what makes it map the primal solution to
// zero.
void Admm::guess_dual(double size, double per_vertex, double mean_edge, double density) {
  const std::size_t one = order_ - 1;
  const double diagonal = 2 * per_vertex;
  const double mean_entry = diagonal * (0.5 / size - 1 / static_cast<double>(one));
  const double apart =
      std::clamp((mean_entry + density * mean_edge) / std::max(1 - density, 1e-9), 0.0, diagonal);
  const auto take_off = [this](std::size_t i, std::size_t j, double dual) {
    state_[i][j] -= static_cast<float>(dual) / (scales_[i] * scales_[j] * penalty_);
  };
  for (std::size_t i = 0; i < one; ++i) {
    for (std::size_t j = 0; j < i; ++j)
      take_off(i, j, allowed_[i][j] != 0 ? -objective_[i][j] : apart);
    take_off(i, i, diagonal - objective_[i][i]);
    take_off(one, i, -diagonal / 2);
  }
  take_off(one, one, diagonal * size / 2);
}

// A vertex that has joined the clique since is the constant now, so its dual row is added to that.
void Admm::start_from(const AdmmPoint& start) {
  const std::size_t one = order_ - 1;
  const std::size_t old_one = start.order - 1;
  std::unordered_map<Vertex, std::size_t> places;
  for (std::size_t i = 0; i < start.vertices.size(); ++i) places[start.vertices[i]] = i;
  const auto place_of = [&](Vertex v) {
    const auto place = places.find(v);
    return place == places.end() ? kAbsent : place->second;
  };
  std::vector<std::size_t> old(one, kAbsent);
  std::ranges::transform(program_->vertices, old.begin(), place_of);
  if (program_->has_slack && old_one > start.vertices.size()) old.back() = old_one - 1;
  std::vector<std::size_t> ones{old_one};
  for (const Vertex v : point_.clique) {
    if (place_of(v) != kAbsent) ones.push_back(place_of(v));
  }

  penalty_ = start.penalty;
  std::vector<std::size_t> fresh(old_one, kAbsent);
  for (std::size_t i = 0; i < one; ++i) {
    if (old[i] == kAbsent) continue;
    fresh[old[i]] = i;
    for (std::size_t j = 0; j <= i; ++j) {
      if (old[j] == kAbsent) continue;
      const float scale = scales_[i] * scales_[j];
      state_[i][j] = scale * start.primal.symmetric(old[i], old[j]) -
                     start.dual.symmetric(old[i], old[j]) / (scale * penalty_);
    }
    float dual = 0;
    for (const std::size_t row : ones) dual += start.dual.symmetric(row, old[i]);
    const float scale = scales_[one] * scales_[i];
    state_[one][i] = scale * start.primal[old_one][old[i]] - dual / (scale * penalty_);
  }
  float corner = 0;
  for (const std::size_t a : ones) {
    for (const std::size_t b : ones) corner += start.dual.symmetric(a, b);
  }
  const float scale = scales_[one] * scales_[one];
  state_[one][one] = scale - corner / (scale * penalty_);

  for (std::size_t c = 0; c < start.cuts.size(); ++c) {
    const auto [i, j, k, kind] = start.cuts[c];
    if (std::max({fresh[i], fresh[j], fresh[k]}) == kAbsent) continue;
    const auto number = [&](std::size_t v) { return static_cast<std::uint16_t>(fresh[v]); };
    add_cut({number(i), number(j), number(k), kind}, start.cut_multipliers[c]);
  }
  start_row_cuts(start, old, ones);
}

// A large node has only the cuts of the constant, since the others take a pass over the matrix.
void Admm::add_row_cuts() {
  const std::size_t n = program_->binaries();
  const float variable_weight = 1 + 2 * scales_.back() * scales_.back();
  point_.sides.clear();
  for (const RowSide& side : program_->sides) {
    const ConstraintRow& row = program_->rows[side.row];
    point_.sides.push_back({row.source, side.sign, static_cast<double>(row.unit)});
  }
  point_.row_multipliers.assign(row_cut_count(*program_), 0);
  row_cuts_.clear();
  for (std::size_t number = 0; number < row_cut_count(*program_); ++number) {
    if (n > tuning_.cut_vertices && number % (n + 1) < n) continue;
    LongCut cut{number};
    float norm = 0;
    const auto add = [&](std::size_t a, std::size_t b, std::int64_t exact) {
      const std::size_t place = target_.index(a, b);
      if (a != b && allowed_.data()[place] == 0) return;
      const auto coefficient = static_cast<float>(exact);
      const float move = coefficient / (a == b ? variable_weight : 2);
      cut.terms.push_back({static_cast<std::uint32_t>(place), coefficient, move});
      norm += coefficient * move;
    };
    cut.constant = static_cast<float>(for_each_row_term(*program_, number, add));
    if (norm == 0) continue;
    cut.inverse_norm = 1 / norm;
    row_cuts_.push_back(std::move(cut));
  }
}

// `old` has each candidate's place in the start, and `ones` those that are the constant now.
void Admm::start_row_cuts(const AdmmPoint& start, std::span<const std::size_t> old,
                          std::span<const std::size_t> ones) {
  const std::size_t n = program_->binaries();
  const std::size_t before = start.vertices.size();
  for (LongCut& cut : row_cuts_) {
    const AdmmPoint::Side& side = point_.sides[cut.number / (n + 1)];
    const auto same = std::ranges::find_if(start.sides, [&](const AdmmPoint::Side& other) {
      return other.source == side.source && other.sign == side.sign;
    });
    if (same == start.sides.end()) continue;
    const double* const multipliers =
        &start.row_multipliers[(same - start.sides.begin()) * (before + 1)];
    const std::size_t j = cut.number % (n + 1);
    double multiplier = 0;
    for (const std::size_t place : j == n ? ones : old.subspan(j, 1))
      multiplier += place == kAbsent ? 0 : multipliers[std::min(place, before)];
    cut.multiplier = static_cast<float>(multiplier * side.unit / same->unit / penalty_);
  }
}

void Admm::add_cut(const Cut& cut, double multiplier) {
  CutRow row{};
  float norm = 0;
  std::size_t count = 0;
  for (const auto [a, b, coefficient] : cut.terms()) {
    const std::size_t place = target_.index(a, b);
    row.places[count] = static_cast<std::uint32_t>(place);
    if (a == b || allowed_.data()[place] != 0) {
      // A product stands twice in the matrix; a variable on the diagonal and twice in the last row.
      const float square = scales_[a] * scales_[a];
      const float on_diagonal = a < program_->binaries() ? square * square : 0;
      const float weight = a != b ? 2 : on_diagonal + 2 * square * scales_.back() * scales_.back();
      row.coefficients[count] =
          static_cast<float>(coefficient) / (a != b ? scales_[a] * scales_[b] : 1);
      row.moves[count] = row.coefficients[count] / weight;
      norm += row.coefficients[count] * row.moves[count];
    }
    ++count;
  }
  row.constant = static_cast<float>(cut.constant());
  row.inverse_norm = 1 / norm;
  row.multiplier = static_cast<float>(multiplier / penalty_);
  cuts_.push_back(cut);
  rows_.push_back(row);
}

Stages Admm::step(bool keeps_point) {
  if (!normal_.empty()) project_on_face();
  const Matrix<float>& start = normal_.empty() ? state_ : on_face_;
  co_yield projection_.project(start, semidefinite_);
  project_on_polyhedron();
  if (keeps_point) keep_point();
  const auto step = static_cast<float>(tuning_.admm_over_relaxation);
  for (std::size_t i = 0; i < order_; ++i) {
    float* const state = state_[i];
    const float* const target = target_[i];
    const float* const semidefinite = semidefinite_[i];
    for (std::size_t j = 0; j <= i; ++j) state[j] += step * (target[j] - semidefinite[j]);
  }
  co_yield rows_.size() / 16 + row_cuts_.size() * order_ / 128 +
      (keeps_point ? order_ * order_ / 128 : 0);
}

void Admm::project_on_face() {
  on_face_ = state_;
  const int order = static_cast<int>(order_);
  std::vector<float> image(order_);
  blas_.symv(order, state_.data(), state_.lead(), normal_.data(), image.data());
  const float along = std::inner_product(image.begin(), image.end(), normal_.begin(), 0.0F);
  // The normal gets a negative eigenvalue, so that rounding cannot let it in.
  for (std::size_t i = 0; i < order_; ++i) image[i] -= (along - 0.1F) / 2 * normal_[i];
  blas_.subtract_syr2(order, normal_.data(), image.data(), on_face_.data(), on_face_.lead());
}

void Admm::project_on_polyhedron() {
  const std::size_t one = order_ - 1;
  const float per_penalty = 1 / penalty_;
  for (std::size_t i = 0; i < order_; ++i) {
    float* const target = target_[i];
    const float* const state = state_[i];
    const float* const semidefinite = semidefinite_[i];
    const float* const objective = objective_[i];
    for (std::size_t j = 0; j <= i; ++j) {
      target[j] = 2 * semidefinite[j] - state[j] + per_penalty * objective[j];
    }
  }
  const float unit = scales_[one];
  const std::size_t binaries = program_->binaries();
  for (std::size_t i = 0; i < binaries; ++i) {
    target_[i][i] = (target_[i][i] + 2 * unit * target_[one][i]) / (1 + 2 * unit * unit);
  }
  // The slack's square is free.
  const float slack_square = target_[binaries][binaries];
  if (program_->has_slack)
    target_[binaries][binaries] = target_[one][binaries] / (unit * scales_[binaries]);

  sweep_cuts();

  for (std::size_t i = 0; i < one; ++i) {
    float* const target = target_[i];
    const float* const allowed = allowed_[i];
    for (std::size_t j = 0; j < i; ++j) target[j] = std::max(target[j], 0.0F) * allowed[j];
    target[i] = std::max(target[i], 0.0F);
    target_[one][i] = unit * scales_[i] * target[i];
  }
  target_[binaries][binaries] = slack_square;
  target_[one][one] = unit * unit;
}

void Admm::sweep_cuts() {
  float* const entries = target_.data();
  const auto move = [entries](const CutRow& row, float amount) {
    for (std::size_t t = 0; t < Cut::kTerms; ++t) entries[row.places[t]] += amount * row.moves[t];
  };
  for (const CutRow& row : rows_) move(row, row.multiplier);
  const auto move_long = [entries](const LongCut& cut, float amount) {
    if (amount == 0) return;
    for (const LongCut::Term& term : cut.terms) entries[term.place] += amount * term.move;
  };
  for (const LongCut& cut : row_cuts_) move_long(cut, cut.multiplier);

  for (LongCut& cut : row_cuts_) {
    float slack = cut.constant;
    for (const LongCut::Term& term : cut.terms)
      slack += term.coefficient * std::max(entries[term.place], 0.0F);
    const float change = std::max(-cut.multiplier, -slack * cut.inverse_norm);
    cut.multiplier += change;
    move_long(cut, change);
  }

  for (CutRow& row : rows_) {
    float slack = row.constant;
    for (std::size_t t = 0; t < Cut::kTerms; ++t) {
      slack += row.coefficients[t] * std::max(entries[row.places[t]], 0.0F);
    }
    const float change = std::max(-row.multiplier, -slack * row.inverse_norm);
    row.multiplier += change;
    move(row, change);
  }
}

void Admm::keep_point() {
  double value = 0;
  double primal_squares = 0;
  double dual_squares = 0;
  double primal_moves = 0;
  double dual_moves = 0;
  for (std::size_t i = 0; i < order_; ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      const float primal = semidefinite_[i][j];
      const float dual = 2 * primal - state_[i][j] - target_[i][j];
      const float scale = scales_[i] * scales_[j];
      const float primal_move = target_[i][j] - point_.primal[i][j] * scale;
      const float dual_move = dual - point_.dual[i][j] / (scale * penalty_);
      primal_moves += primal_move * primal_move;
      dual_moves += dual_move * dual_move;
      point_.primal[i][j] = target_[i][j] / scale;
      point_.dual[i][j] = dual * scale * penalty_;
      const float times = j < i ? 2 : 1;
      value += times * objective_[i][j] * target_[i][j];
      // The last row is as large as the scale makes it.
      if (i + 1 == order_) continue;
      primal_squares += times * primal * primal;
      dual_squares += times * dual * dual;
    }
  }
  primal_value_ = value;
  norm_ratio_ = std::sqrt(dual_squares / primal_squares);
  move_ratio_ = std::exchange(has_point_, true) ? std::sqrt(dual_moves / primal_moves) : 1;
  point_.penalty = penalty_;
  for (const LongCut& cut : row_cuts_)
    point_.row_multipliers[cut.number] = double{cut.multiplier} * penalty_;
  point_.cuts.clear();
  point_.cut_multipliers.clear();
  for (std::size_t c = 0; c < cuts_.size(); ++c) {
    if (rows_[c].multiplier == 0) continue;
    point_.cuts.push_back(cuts_[c]);
    point_.cut_multipliers.push_back(double{rows_[c].multiplier} * penalty_);
  }
}

bool Admm::is_badly_scaled() const {
  const float* const x = point_.primal[order_ - 1];
  const float change =
      constant_scale(std::accumulate(x, x + program_->binaries(), 0.0)) / scales_.back();
  return std::max(change, 1 / change) > tuning_.admm_rescale_ratio;
}

Stages Admm::rescale() {
  const AdmmPoint point = std::move(point_);
  co_yield load(*program_, point.clique, &point);
}

void Admm::balance_penalty() {
  constexpr double kMostFactor = 3;
  const double wanted =
      std::pow(tuning_.admm_penalty_ratio * norm_ratio_, tuning_.admm_norm_damping) *
      std::pow(std::min(move_ratio_, tuning_.admm_move_ratio), tuning_.admm_move_damping);
  if (!std::isfinite(wanted)) return;
  const auto factor = static_cast<float>(std::clamp(wanted, 1 / kMostFactor, kMostFactor));
  penalty_ *= factor;
  for (std::size_t i = 0; i < order_; ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      state_[i][j] = semidefinite_[i][j] + (state_[i][j] - semidefinite_[i][j]) / factor;
    }
  }
  for (CutRow& row : rows_) row.multiplier /= factor;
  for (LongCut& cut : row_cuts_) cut.multiplier /= factor;
}

std::uint64_t Admm::update_cuts() {
  std::size_t kept = 0;
  for (std::size_t c = 0; c < cuts_.size(); ++c) {
    if (rows_[c].multiplier == 0) continue;
    cuts_[kept] = cuts_[c];
    rows_[kept++] = rows_[c];
  }
  cuts_.resize(kept);
  rows_.resize(kept);

  const std::size_t variables = order_ - 1;
  // The search wants the variables on the diagonal, where the slack has its square.
  Matrix<float>& products = on_face_ = point_.primal;
  products[variables - 1][variables - 1] = products[variables][variables - 1];
  const std::size_t most = tuning_.cuts_per_vertex * variables;
  const CutSearch search{
      .least_violation = static_cast<float>(tuning_.cut_violation),
      .most_cuts = std::min(most - std::min(most, kept), tuning_.new_cuts_per_vertex * variables),
      .most_variables = tuning_.cut_vertices};
  std::vector<Cut> known = cuts_;
  std::ranges::sort(known, {}, &Cut::key);
  for (const Cut& cut : separate_cuts(products, variables, search)) {
    if (!std::ranges::binary_search(known, cut.key(), {}, &Cut::key)) add_cut(cut, 0);
  }
  const std::size_t among = std::min(variables, search.most_variables);
  return among * among * among / 1000 + cuts_.size() / 2;
}

}  // namespace mewc
