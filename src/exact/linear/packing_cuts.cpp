#include "exact/linear/packing_cuts.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <set>

namespace mewc {
namespace {

/// A row that is violated by less hardly moves the solution.
constexpr double kLeastViolation = 0.02;
/// From a neighbouring optimum it seldom needs as many, and a stop must not wait for it.
constexpr std::size_t kMostEntrySteps = 20'000'000;

/// By vertex.
std::vector<std::uint32_t> columns_of(const PackingProgram& program,
                                      const ConflictGraph& conflicts) {
  std::vector<std::uint32_t> column_of(conflicts.vertex_count());
  for (std::uint32_t column = 0; column < program.vertices.size(); ++column)
    column_of[program.vertices[column]] = column;
  return column_of;
}

/// For the program under unit weights.
std::vector<double> size_multipliers(const PackingProgram& sizes, std::span<const char> is_open,
                                     const Simplex::Basis& basis, Simplex& simplex) {
  simplex.load(sizes);
  simplex.start_from(basis);
  simplex.open_only(is_open);
  simplex.solve(static_cast<int>(200 + kMostEntrySteps / (sizes.entries() + is_open.size())));
  return simplex.multipliers();
}

}  // namespace

std::vector<PackingProgram::Row> violated_rows(const PackingProgram& program,
                                               const ConflictGraph& conflicts,
                                               std::span<const double> solution) {
  const std::vector<std::uint32_t> column_of = columns_of(program, conflicts);
  std::vector<Vertex> support;
  for (std::uint32_t column = 0; column < solution.size(); ++column) {
    if (solution[column] > 1e-6) support.push_back(program.vertices[column]);
  }
  const auto x_of = [&](Vertex v) { return solution[column_of[v]]; };
  std::ranges::stable_sort(support, std::greater(), x_of);

  std::set<std::vector<Vertex>> found;
  for (const Vertex first : support) {
    std::vector<Vertex> set{first};
    conflicts.extend(set, support);
    double sum = 0;
    for (const Vertex v : set) sum += x_of(v);
    std::ranges::sort(set);
    if (sum > 1 + kLeastViolation) found.insert(std::move(set));
  }
  std::vector<PackingProgram::Row> rows;
  for (std::vector<Vertex> set : found) {
    conflicts.extend(set, program.vertices);
    for (Vertex& v : set) v = column_of[v];
    rows.push_back({std::move(set), 1, true});
  }
  return rows;
}

std::vector<PackingProgram::Row> size_cuts(const PackingProgram& program,
                                           const ConflictGraph& conflicts,
                                           std::span<const char> is_open,
                                           std::span<const double> solution,
                                           const Simplex::Basis& basis,
                                           std::unique_ptr<Simplex>& simplex) {
  const std::vector<std::uint32_t> column_of = columns_of(program, conflicts);
  VertexBits open(conflicts.vertex_count());
  for (std::uint32_t column = 0; column < is_open.size(); ++column) {
    if (is_open[column] != 0) set_bit(open.data(), program.vertices[column]);
  }
  std::optional<PackingProgram> sizes;
  std::vector<double> multipliers;
  std::vector<PackingProgram::Row> cuts;
  for (std::vector<Vertex>& columns : conflicts.components(open)) {
    std::vector<char> is_in_cut(is_open.size());
    double sum = -kLeastViolation;
    for (Vertex& column : columns) {
      column = column_of[column];
      is_in_cut[column] = 1;
      sum += solution[column];
    }
    if (sum - std::floor(sum) > 1 - 2 * kLeastViolation) continue;
    if (!sizes) {
      std::ranges::fill(sizes.emplace(program).weights, 1);
      if (!simplex) simplex = std::make_unique<Simplex>();
      multipliers = size_multipliers(*sizes, is_open, basis, *simplex);
    }
    const PackingBound most(*sizes, is_in_cut, multipliers);
    if (static_cast<double>(most.all()) >= sum) continue;
    cuts.push_back({std::move(columns), static_cast<std::size_t>(most.all()), true});
    if (program.is_certified)
      cuts.back().origin = std::make_shared<std::vector<RowMultiple>>(most.terms());
  }
  return cuts;
}

}  // namespace mewc
