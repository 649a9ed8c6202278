#include "exact/core/tree_estimator.hpp"

#include <algorithm>
#include <cmath>

#include <utility>

#include "search/tree_growth.hpp"

namespace mewc {
namespace {

constexpr double kFirstWalks = 3;
constexpr double kMostWalks = 64;
constexpr double kMostDrawnVertices = 1 << 18;
constexpr double kMostNodes = 1e200;

/// A guess at the work under a branch. Any positive guess gives the right mean, but the spread is
/// least with a good one. Work may fall slowly from branch to branch, or halve each time as in a
/// complete graph, or not fall at all, so the three are mixed.
double guess_work(const Subtree& subtree, std::size_t branch) {
  const std::size_t count = subtree.branches.size();
  if (count <= 1) return 1;
  const std::size_t others = subtree.candidates.size() - count;
  const double by_growth = fraction_of_last(count - branch, count, others) -
                           fraction_of_last(count - branch - 1, count, others);
  const double by_halves = std::ldexp(0.5, -static_cast<int>(std::min<std::size_t>(branch, 99)));
  const auto all = static_cast<double>(count);
  return all * all * all * (0.4 * by_growth + 0.4 * by_halves + 0.2 / all);
}

Subtree only_branch(Subtree subtree, std::size_t branch) {
  if (subtree.branches.empty()) return subtree;
  std::vector<Vertex> earlier = std::exchange(subtree.branches, {subtree.branches[branch]});
  earlier.resize(branch);
  std::ranges::sort(earlier);
  std::erase_if(subtree.candidates,
                [&](Vertex v) { return std::ranges::binary_search(earlier, v); });
  return subtree;
}

}  // namespace

TreeEstimator::TreeEstimator(const SearchMaker& make_search, const CliqueSink& sink, Subtree root)
    : sink_(sink),
      threshold_(sink.threshold()),
      search_(make_search(*this)),
      root_(std::move(root)) {}

std::uint64_t TreeEstimator::step() {
  if (!knows_root_) {
    count_ = 0;
    visit({root_});
    below_root_ = open_;
    root_nodes_ = count_;
    knows_root_ = true;
    probes_ = 0;
    walks_done_ = 0;
    walks_ = kFirstWalks;
  } else if (!drawn_.empty()) {
    visit(std::move(drawn_.back()));
    drawn_.pop_back();
  }
  if (drawn_.empty()) draw_branches();
  if (drawn_.empty()) finish_probe();
  return 32 + (drawn_.empty() ? 0 : drawn_.back().subtree.candidates.size());
}

void TreeEstimator::visit(Sample sample) {
  const std::uint64_t before = search_->counters().nodes;
  search_->start(std::move(sample.subtree));
  search_->advance(1);
  count_ += sample.multiplicity * static_cast<double>(search_->counters().nodes - before);
  for (Subtree& subtree : search_->open_subtrees()) {
    open_.push_back({std::move(subtree), sample.multiplicity});
  }
}

// Systematic sampling: the branches lie end to end, each as long as its chance, and those under
// evenly spaced marks are drawn.
void TreeEstimator::draw_branches() {
  const auto for_each_branch = [&](auto&& visit_branch) {
    for (const Sample& sample : open_) {
      const std::size_t count = std::max<std::size_t>(1, sample.subtree.branches.size());
      for (std::size_t branch = 0; branch < count; ++branch) {
        visit_branch(sample, branch, sample.multiplicity * guess_work(sample.subtree, branch));
      }
    }
  };
  double total = 0;
  for_each_branch([&](const Sample&, std::size_t, double work) { total += work; });
  double to_mark = random_.real();
  for_each_branch([&](const Sample& sample, std::size_t branch, double work) {
    const double chance = std::min(1.0, walks_ * work / total);
    to_mark -= chance;
    if (to_mark >= 0) return;
    to_mark += 1;
    drawn_.push_back(
        {only_branch(sample.subtree, branch), std::min(sample.multiplicity / chance, kMostNodes)});
  });
  open_.clear();
}

void TreeEstimator::finish_probe() {
  ++probes_;
  walks_done_ += walks_;
  nodes_ += (std::min(count_, kMostNodes) - nodes_) * walks_ / walks_done_;
  // All walks are drawn in one step, which must stay short.
  const double room = kMostDrawnVertices / static_cast<double>(root_.candidates.size() + 1);
  walks_ = std::min(1.5 * walks_, std::clamp(room, kFirstWalks, kMostWalks));
  count_ = root_nodes_;
  knows_root_ = threshold_ == sink_.threshold();
  if (knows_root_) open_ = below_root_;
  threshold_ = sink_.threshold();
}

}  // namespace mewc
