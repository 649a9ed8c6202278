#include "heuristics/continuous/simplex_point.hpp"

#include <algorithm>
#include <cmath>

namespace mewc {
namespace {

// At a clique, x/w is the same for all members. These are parts of the largest x/w.
constexpr double kExtinct = 1e-7;
constexpr double kDyingAtRest = 1e-3;

constexpr std::size_t kRowsBetweenStopChecks = 128;

}  // namespace

SimplexPoint::SimplexPoint(const SearchGraph& graph, std::span<const double> weights)
    : graph_(graph),
      weights_(weights),
      index_(graph.problem()),
      lists_missing_(graph.problem().graph().density() > 0.5) {}

void SimplexPoint::assign(std::span<const Vertex> vertices, std::span<const double> masses) {
  species_.clear();
  for (std::size_t i = 0; i < vertices.size(); ++i) {
    species_.push_back({vertices[i], 0.5 / weights_[vertices[i]], masses[i], 0});
  }
  std::ranges::stable_sort(species_, std::greater(), &Species::h);
  list_pairs();
  evaluate();
}

std::vector<Vertex> SimplexPoint::support() const {
  std::vector<Species> sorted = species_;
  std::ranges::stable_sort(sorted, std::greater(), &Species::x);
  std::vector<Vertex> vertices;
  for (const Species& one : sorted) {
    if (one.x > 0) vertices.push_back(one.vertex);
  }
  return vertices;
}

double SimplexPoint::replicate() {
  const auto is_alive = [](const Species& one) { return one.x > 0; };
  const double ceiling = 2 * std::ranges::find_if(species_, is_alive)->h;
  double moved = 0;
  for (Species& one : species_) {
    const double x = one.x * std::max(ceiling - one.cost, 0.0) / (ceiling - value_);
    moved += std::abs(x - one.x);
    one.x = x;
  }
  drop_dying(kExtinct);
  return moved;
}

bool SimplexPoint::repair() {
  drop_dying(kDyingAtRest);
  Species* giver = nullptr;
  Species* taker = nullptr;
  double best_change = 0;
  for (std::size_t j = 0; j < species_.size(); ++j) {
    Species& from = species_[j];
    const std::size_t i = from.x > 0 ? lightest_rival(j) : species_.size();
    if (i == species_.size()) continue;
    Species& to = species_[i];
    // The first term is 0 at an exact KKT point, which leaves the paper's criterion.
    const double change = 2 * from.x * (to.cost - from.cost) - from.x * from.x * (to.h + from.h);
    if (change < best_change) {
      best_change = change;
      giver = &from;
      taker = &to;
    }
  }
  if (giver == nullptr) return false;
  taker->x += giver->x;
  giver->x = 0;
  evaluate();
  return true;
}

/// The living species with the largest h that is not adjacent to j, or else the number of species.
std::size_t SimplexPoint::lightest_rival(std::size_t j) const {
  const auto list = listed(j);
  auto next = list.begin();
  for (std::size_t i = 0; i < species_.size(); ++i) {
    const bool is_listed = next != list.end() && *next == i;
    if (is_listed) ++next;
    if (is_listed == lists_missing_ && i != j && species_[i].x > 0) return i;
  }
  return species_.size();
}

void SimplexPoint::drop_dying(double least_part) {
  double largest = 0;
  for (const Species& one : species_) largest = std::max(largest, one.x * one.h);
  std::size_t dead = 0;
  for (Species& one : species_) {
    if (one.x * one.h >= least_part * largest) continue;
    one.x = 0;
    ++dead;
  }
  if (4 * dead > species_.size()) {
    std::erase_if(species_, [](const Species& one) { return one.x == 0; });
    list_pairs();
  }
  evaluate();
}

void SimplexPoint::list_pairs() {
  std::vector<Vertex> vertices;
  vertices.reserve(species_.size());
  for (const Species& one : species_) vertices.push_back(one.vertex);
  index_.assign(vertices);
  pairs_.clear();
  offsets_.assign(1, 0);
  std::vector<char> missing;
  for (std::size_t i = 0; i < vertices.size(); ++i) {
    // The rest get no pairs, which spoils only a next step that will not come.
    if ((i + 1) % kRowsBetweenStopChecks == 0 && graph_.stopped()) break;
    if (lists_missing_) {
      missing.assign(vertices.size(), 1);
      index_.for_each_edge(vertices[i], [&](Vertex j, Weight) { missing[j] = 0; });
      for (Vertex j = 0; j < vertices.size(); ++j) {
        if (missing[j] != 0 && j != i) pairs_.push_back(j);
      }
    } else {
      index_.for_each_edge(vertices[i], [&](Vertex j, Weight) { pairs_.push_back(j); });
      std::sort(pairs_.begin() + static_cast<std::ptrdiff_t>(offsets_.back()), pairs_.end());
    }
    offsets_.push_back(pairs_.size());
  }
  offsets_.resize(vertices.size() + 1, pairs_.size());
}

/// Scales x back onto the simplex, and works out Qx and the value.
void SimplexPoint::evaluate() {
  double total = 0;
  for (const Species& one : species_) total += one.x;
  double all_hx = 0;
  for (Species& one : species_) {
    one.x /= total;
    all_hx += one.h * one.x;
  }
  value_ = 0;
  for (std::size_t i = 0; i < species_.size(); ++i) {
    Species& one = species_[i];
    if (one.x == 0) continue;
    double sum = 0;
    for (const Vertex j : listed(i)) sum += (one.h + species_[j].h) * species_[j].x;
    const double own = one.h * one.x;
    one.cost = lists_missing_ ? own + sum : one.h + all_hx - own - sum;
    value_ += one.x * one.cost;
  }
}

}  // namespace mewc
