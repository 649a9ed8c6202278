#include "exact/linear/cost_network.hpp"

#include <algorithm>
#include <cstdlib>
#include <map>
#include <utility>

#include "graph/local_index.hpp"
#include "graph/wide.hpp"
#include "system/assert.hpp"

namespace mewc {
namespace {

constexpr NetworkCost kForbiddenCost = CostNetwork::kForbidden;
/// The magnitudes of one clique's costs add up to less than this, before they are shifted to be
/// positive.
constexpr NetworkCost kCostRange = kForbiddenCost / 4;
constexpr int kFinestShift = 16;

NetworkCost add_costs(NetworkCost a, NetworkCost b) {
  return std::max(a, b) >= kForbiddenCost ? kForbiddenCost : std::min(a + b, kForbiddenCost);
}

/// The opposite of a weight, times 2^shift, rounded down.
WideWeight scaled_cost(WideWeight weight, int shift) {
  return shift >= 0 ? -weight * (WideWeight{1} << shift) : -weight >> -shift;
}

/// The weights between two classes, with a row and a column of zeros for "none".
struct WeightTable {
  std::uint32_t i;
  std::uint32_t j;
  std::vector<Weight> weights;
};

Weight largest_magnitude(std::span<const Weight> weights) {
  Weight largest = 0;
  for (const Weight weight : weights) {
    if (weight != kMinusInfinity) largest = std::max(largest, std::abs(weight));
  }
  return largest;
}

/// Of the pairs of classes with a weight or a non-edge, which is kMinusInfinity.
std::vector<WeightTable> weight_tables(const Problem& problem, const VertexSets& classes) {
  std::vector<Vertex> all;
  for (const auto& members : classes) all.insert(all.end(), members.begin(), members.end());
  LocalIndex index(problem);
  index.assign(all);
  std::vector<WeightTable> tables;
  std::vector<Weight> rows;
  std::vector<char> matters;
  for (std::uint32_t i = 0; i < classes.size(); ++i) {
    const std::size_t height = classes[i].size();
    rows.assign(height * all.size(), kMinusInfinity);
    matters.assign(all.size(), 0);
    for (std::size_t a = 0; a < height; ++a) {
      Weight* row = &rows[a * all.size()];
      index.for_each_edge(classes[i][a], [&](Vertex column, Weight w) { row[column] = w; });
      for (std::size_t column = 0; column < all.size(); ++column) {
        matters[column] |= static_cast<char>(row[column] != 0);
      }
    }
    for (std::uint32_t j = 0, first = 0; j < i; first += classes[j++].size()) {
      const std::size_t width = classes[j].size();
      if (std::ranges::count(std::span(matters).subspan(first, width), 1) == 0) continue;
      tables.push_back({i, j, std::vector<Weight>((height + 1) * (width + 1))});
      for (std::size_t a = 0; a < height; ++a) {
        std::copy_n(&rows[a * all.size() + first], width, &tables.back().weights[a * (width + 1)]);
      }
    }
  }
  return tables;
}

/// Moves the least of `count` costs, `step` apart, to `unary`.
void project(NetworkCost* costs, std::size_t count, std::size_t step, NetworkCost& unary) {
  NetworkCost least = kForbiddenCost;
  for (std::size_t k = 0; k < count; ++k) least = std::min(least, costs[k * step]);
  if (least == 0) return;
  unary = add_costs(unary, least);
  for (std::size_t k = 0; k < count; ++k) {
    if (costs[k * step] < kForbiddenCost || least == kForbiddenCost) costs[k * step] -= least;
  }
}

}  // namespace

CostNetwork::CostNetwork(const Problem& problem, std::span<const Vertex> clique,
                         const VertexSets& classes, bool prices_size)
    : fixed(clique.begin(), clique.end()), base_(problem.weigh(clique).value()) {
  MEWC_ASSERT(classes.size() <= kMostVariables);
  LocalIndex members(problem);
  members.assign(clique);
  WideWeight range = 0;
  std::vector<Weight> gains;
  for (const std::vector<Vertex>& independent : classes) {
    VertexSets values;
    for (const Vertex v : independent) {
      values.push_back({v});
      gains.push_back(problem.vertex_weight(v));
      members.for_each_edge(v, [&](Vertex, Weight weight) { gains.back() += weight; });
    }
    range += largest_magnitude(std::span(gains).last(independent.size()));
    values.emplace_back();
    add_variable(std::move(values));
    gains.resize(unary.size());
  }
  std::vector<WeightTable> weights = weight_tables(problem, classes);
  for (const WeightTable& table : weights) range += largest_magnitude(table.weights);
  const std::size_t missing = problem.min_size() - std::min(problem.min_size(), clique.size());
  if (prices_size && missing >= classes.size() && range < kPlusInfinity / 4) {
    // No choice of the others makes up for it.
    premium = static_cast<Weight>(2 * range + 1);
    base_ -= WideWeight{premium} * missing;
    range += WideWeight{premium} * classes.size();
    for (const Variable& x : variables) {
      for (std::size_t a = 0; a + 1 < x.size; ++a) gains[x.first + a] += premium;
    }
  }
  // Half of the range is left for the rounding, which is under 1 for each term.
  for (shift_ = kFinestShift; - scaled_cost(range, shift_) > kCostRange / 2;) --shift_;

  std::ranges::transform(gains, unary.begin(), [&](Weight gain) { return cost_of(gain); });
  for (WeightTable& table : weights) {
    for (Weight& entry : table.weights) entry = cost_of(entry);
    add_table(table.i, table.j, table.weights);
    table.weights = std::vector<Weight>();
  }
  normalise_unary_costs();
}

NetworkCost CostNetwork::cost_of(Weight weight) const {
  return weight == kMinusInfinity ? kForbidden
                                  : static_cast<NetworkCost>(scaled_cost(weight, shift_));
}

NetworkCost CostNetwork::most_cost(Weight threshold) const {
  const WideWeight cost = scaled_cost(WideWeight{threshold} + 1 - base_, shift_);
  return static_cast<NetworkCost>(std::clamp<WideWeight>(cost, -kForbidden, kCostRange));
}

Weight CostNetwork::most_weight(NetworkCost cost) const {
  return clamp_to_weight(base_ + scaled_cost(cost, -shift_));
}

void CostNetwork::add_variable(VertexSets values) {
  const std::size_t stride = divide_up(values.size(), kRowStep) * kRowStep;
  variables.push_back({unary.size(), values.size(), stride, {}});
  values.resize(stride);
  std::ranges::move(values, std::back_inserter(vertices));
  unary.resize(vertices.size());
}

void CostNetwork::add_table(std::uint32_t i, std::uint32_t j, std::vector<NetworkCost>& costs) {
  Variable& x = variables[i];
  Variable& y = variables[j];
  for (std::size_t a = 0; a < x.size; ++a)
    project(&costs[a * y.size], y.size, 1, unary[x.first + a]);
  for (std::size_t b = 0; b < y.size; ++b) project(&costs[b], x.size, y.size, unary[y.first + b]);
  if (std::ranges::all_of(costs, [](NetworkCost cost) { return cost == 0; })) return;

  const std::size_t of_x = tables.size();
  const std::size_t of_y = of_x + y.size * x.stride;
  tables.resize(of_y + x.size * y.stride);
  for (std::size_t a = 0; a < x.size; ++a) {
    for (std::size_t b = 0; b < y.size; ++b) {
      tables[of_x + b * x.stride + a] = tables[of_y + a * y.stride + b] = costs[a * y.size + b];
    }
  }
  x.arcs.push_back({j, of_x, message_count, message_count + x.stride});
  y.arcs.push_back({i, of_y, message_count + x.stride, message_count});
  message_count += x.stride + y.stride;
}

void CostNetwork::normalise_unary_costs() {
  for (const Variable& x : variables) project(&unary[x.first], x.size, 1, constant);
}

CostNetwork::Domains CostNetwork::allowed_values() const {
  Domains domains(variables.size());
  for (std::size_t i = 0; i < variables.size(); ++i) {
    for (std::uint32_t a = 0; a < variables[i].size; ++a) {
      if (unary[variables[i].first + a] < kForbidden) domains[i].push_back(a);
    }
  }
  return domains;
}

/// Where a variable went: its value for each value of its new variable, or its one fixed value.
struct CostNetwork::Image {
  static constexpr std::uint32_t kFixed = ~std::uint32_t{0};

  std::uint32_t variable = kFixed;
  std::vector<std::uint32_t> values;
};

/// Whether each value of the host allows exactly one of the other variable: its partner.
bool CostNetwork::follows(const Domains& domains, std::size_t host, const Arc& arc,
                          std::vector<std::uint32_t>& partners) const {
  const Variable& x = variables[host];
  partners.clear();
  for (const std::uint32_t a : domains[host]) {
    const std::size_t before = partners.size();
    for (const std::uint32_t b : domains[arc.other]) {
      if (row(x, arc, b)[a] < kForbidden) partners.push_back(b);
    }
    // An empty value would take a first vertex that it shares with others.
    if (partners.size() != before + 1 || vertices[x.first + a].empty()) return false;
  }
  return true;
}

std::vector<CostNetwork::Image> CostNetwork::merge_variables(const Domains& domains,
                                                             CostNetwork& next) const {
  std::vector<Image> images(variables.size());
  std::vector<std::uint32_t> partners;
  for (std::size_t i = 0; i < variables.size(); ++i) {
    if (!images[i].values.empty()) continue;
    images[i].values = domains[i];
    VertexSets values;
    for (const std::uint32_t a : domains[i]) values.push_back(vertices[variables[i].first + a]);
    if (values.size() == 1) {
      next.fixed.insert(next.fixed.end(), values[0].begin(), values[0].end());
      continue;
    }
    images[i].variable = next.variables.size();
    for (const Arc& arc : variables[i].arcs) {
      if (!images[arc.other].values.empty() || domains[arc.other].size() == 1 ||
          !follows(domains, i, arc, partners)) {
        continue;
      }
      images[arc.other] = {images[i].variable, partners};
      for (std::size_t a = 0; a < values.size(); ++a) {
        const std::vector<Vertex>& implied = vertices[variables[arc.other].first + partners[a]];
        values[a].insert(values[a].end(), implied.begin(), implied.end());
      }
    }
    next.add_variable(std::move(values));
  }
  return images;
}

CostNetwork CostNetwork::reduced(const Domains& domains) const {
  CostNetwork next;
  next.constant = constant;
  next.fixed = fixed;
  next.base_ = base_;
  next.shift_ = shift_;
  const std::vector<Image> images = merge_variables(domains, next);
  // What the fixed variables cost together is kept apart from the constant, which has a sign.
  NetworkCost fixed_cost = 0;
  const auto add_unary = [&](const Image& image, std::size_t a, NetworkCost cost) {
    NetworkCost& sum = image.variable == Image::kFixed
                           ? fixed_cost
                           : next.unary[next.variables[image.variable].first + a];
    sum = add_costs(sum, cost);
  };
  std::map<std::pair<std::uint32_t, std::uint32_t>, std::vector<NetworkCost>> merged;
  for (std::size_t i = 0; i < variables.size(); ++i) {
    const Variable& x = variables[i];
    const Image& own = images[i];
    const std::size_t width = own.values.size();
    for (std::size_t a = 0; a < width; ++a) add_unary(own, a, unary[x.first + own.values[a]]);
    for (const Arc& arc : x.arcs) {
      const Image& other = images[arc.other];
      // Each table is taken once, and a fixed variable's by the other side.
      if (std::pair<std::size_t, std::size_t>(own.variable, i) >
          std::pair<std::size_t, std::size_t>(other.variable, arc.other))
        continue;
      if (other.variable == Image::kFixed || other.variable == own.variable) {
        for (std::size_t a = 0; a < width; ++a) {
          const std::size_t b = other.values[other.variable == Image::kFixed ? 0 : a];
          add_unary(own, a, row(x, arc, b)[own.values[a]]);
        }
        continue;
      }
      std::vector<NetworkCost>& costs = merged[{other.variable, own.variable}];
      costs.resize(other.values.size() * width);
      for (std::size_t b = 0; b < other.values.size(); ++b) {
        const NetworkCost* from = row(x, arc, other.values[b]);
        NetworkCost* to = &costs[b * width];
        for (std::size_t a = 0; a < width; ++a) to[a] = add_costs(to[a], from[own.values[a]]);
      }
    }
  }
  for (auto& [pair, costs] : merged) next.add_table(pair.first, pair.second, costs);
  next.constant = add_costs(next.constant, fixed_cost);
  next.normalise_unary_costs();
  return next;
}

}  // namespace mewc
