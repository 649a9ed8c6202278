#include "exact/linear/packing_cuts.hpp"

#include <algorithm>
#include <set>

namespace mewc {
namespace {

/// A row that is violated by less hardly moves the solution.
constexpr double kLeastViolation = 0.02;

}  // namespace

std::vector<PackingProgram::Row> violated_rows(const PackingProgram& program,
                                               const ConflictGraph& conflicts,
                                               std::span<const double> solution) {
  std::vector<std::uint32_t> column_of(conflicts.vertex_count());
  std::vector<Vertex> support;
  for (std::uint32_t column = 0; column < solution.size(); ++column) {
    column_of[program.vertices[column]] = column;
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

}  // namespace mewc
