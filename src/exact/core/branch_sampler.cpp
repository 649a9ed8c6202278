#include "exact/core/branch_sampler.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <span>
#include <utility>

namespace mewc {
namespace {

constexpr std::size_t kMostMatrixVertices = 4096;

/// The second, eighth and sixteenth.
std::array<double, 3> powers_of(double x) {
  const double second = x * x;
  const double eighth = second * second * second * second;
  return {second, eighth, eighth * eighth};
}

}  // namespace

BranchSampler::BranchSampler(const SearchContext& context, BranchBound branch_bound)
    : context_(context),
      branch_bound_(std::move(branch_bound)),
      marks_(context.problem.vertex_count()) {
  const Graph& graph = context.problem.graph();
  if (graph.vertex_count() <= kMostMatrixVertices) {
    words_ = words_for(graph.vertex_count());
    matrix_.resize(words_ * graph.vertex_count());
    for (Vertex v = 0; v < graph.vertex_count(); ++v) {
      for (const Vertex u : graph.neighbours(v)) set_bit(&matrix_[v * words_], u);
    }
  }
}

/// Whether it is the top of a sparse graph's tree, where a child has a tiny part of the candidates.
bool BranchSampler::is_on_lists(const Subtree& subtree) const {
  return branch_bound_ && subtree.clique.empty() && !subtree.branches.empty() &&
         subtree.mode == SearchMode::kUnknown;
}

/// How many candidates each branch leaves; only a limit of that, deep in a large graph.
std::vector<double> BranchSampler::child_sizes(const Subtree& subtree) {
  std::vector<double> sizes;
  sizes.reserve(subtree.branches.size());
  if (!matrix_.empty()) {
    std::array<Word, words_for(kMostMatrixVertices)> left{};
    for (const Vertex v : subtree.candidates) set_bit(left.data(), v);
    for (const Vertex v : subtree.branches) {
      clear_bit(left.data(), v);
      int size = 0;
      for (std::size_t w = 0; w < words_; ++w)
        size += std::popcount(left[w] & matrix_[v * words_ + w]);
      sizes.push_back(size);
    }
  } else if (subtree.clique.empty()) {
    for (const Vertex v : subtree.candidates) marks_[v] = 1;
    for (const Vertex v : subtree.branches) {
      marks_[v] = 0;
      int size = 0;
      for (const Vertex u : context_.problem.graph().neighbours(v)) size += marks_[u];
      sizes.push_back(size);
    }
    for (const Vertex v : subtree.candidates) marks_[v] = 0;
  } else {
    for (std::size_t branch = 1; branch <= subtree.branches.size(); ++branch)
      sizes.push_back(static_cast<double>(subtree.candidates.size() - branch));
  }
  return sizes;
}

// Any positive guess gives the right mean, but the spread is least with a good one. Work may grow
// with a low or a high power of a child's candidates, or halve from branch to branch as in a
// complete graph, or not differ at all, so these are mixed.
std::vector<double> BranchSampler::guess_work(const Subtree& subtree, Weight threshold) {
  if (is_on_lists(subtree)) return guess_work_on_lists(subtree, threshold);
  std::vector<double> guesses = child_sizes(subtree);
  if (guesses.empty()) return {powers_of(static_cast<double>(subtree.candidates.size() + 1))[1]};
  const auto count = static_cast<double>(guesses.size());
  const double whole = std::sqrt(count) * powers_of(std::ranges::max(guesses) + 1)[1];
  std::array<double, 3> sums{};
  for (const double size : guesses)
    std::ranges::transform(sums, powers_of(size + 1), sums.begin(), std::plus{});
  double half = 1;
  for (double& guess : guesses) {
    const auto [low, middle, high] = powers_of(guess + 1);
    half = half > 1e-30 ? half / 2 : 0;
    guess = whole * (0.08 * low / sums[0] + 0.4 * middle / sums[1] + 0.35 * high / sums[2] +
                     0.1 * half + 0.07 / count);
  }
  return guesses;
}

// The sparse search skips the branches that their bound rules out, and counts no node for them.
// Most of the others end at once, and a few may have large trees.
std::vector<double> BranchSampler::guess_work_on_lists(const Subtree& subtree, Weight threshold) {
  std::vector<double> guesses = child_sizes(subtree);
  double count = 0;
  std::array<double, 3> sums{};
  for (std::size_t branch = 0; branch < guesses.size(); ++branch) {
    if (branch_bound_(subtree.branches[branch]) <= threshold) {
      guesses[branch] = 0;
      continue;
    }
    ++count;
    std::ranges::transform(sums, powers_of(++guesses[branch]), sums.begin(), std::plus{});
  }
  for (double& guess : guesses) {
    if (guess == 0) continue;
    const auto [low, middle, high] = powers_of(guess);
    guess = sums[1] *
            (0.2 / count + 0.4 * low / sums[0] + 0.2 * middle / sums[1] + 0.2 * high / sums[2]);
  }
  return guesses;
}

Subtree BranchSampler::only_branch(const Subtree& subtree, std::size_t branch) {
  if (subtree.branches.empty()) return subtree;
  const Vertex vertex = subtree.branches[branch];
  const auto earlier = std::span(subtree.branches).first(branch);
  Subtree part{.clique = subtree.clique,
               .candidates = {},
               .branches = {vertex},
               .excluded = subtree.excluded,
               .bound = subtree.bound,
               .mode = subtree.mode};
  for (const Vertex v : earlier) marks_[v] = 1;
  for (const Vertex v : subtree.candidates) {
    if (marks_[v] == 0) part.candidates.push_back(v);
  }
  for (const Vertex v : earlier) marks_[v] = 0;
  if (context_.goal.bron_kerbosch)
    part.excluded.insert(part.excluded.end(), earlier.begin(), earlier.end());
  if (!is_on_lists(subtree)) return part;

  // The search would take as long to load this as to load the whole root.
  const auto neighbours = context_.problem.graph().neighbours(vertex);
  for (const Vertex v : neighbours) marks_[v] = 1;
  for (auto* list : {&part.candidates, &part.excluded}) {
    std::erase_if(*list, [&](Vertex v) { return marks_[v] == 0; });
    list->shrink_to_fit();
  }
  for (const Vertex v : neighbours) marks_[v] = 0;
  part.clique = std::exchange(part.branches, {});
  return part;
}

}  // namespace mewc
