#include "exact/core/tree_estimator.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "search/tree_growth.hpp"

namespace mewc {
namespace {

/// How likely a probe is to take each branch. Any positive chances give the right mean, but the
/// spread is least if they follow the work. That may fall slowly from branch to branch, or halve
/// each time as in a complete graph, or not fall at all, so the three are mixed.
double chance_of(const Subtree& subtree, std::size_t branch) {
  const std::size_t count = subtree.branches.size();
  if (count <= 1) return 1;
  const std::size_t others = subtree.candidates.size() - count;
  const double by_growth = fraction_of_last(count - branch, count, others) -
                           fraction_of_last(count - branch - 1, count, others);
  const double by_halves =
      std::ldexp(1.0, -static_cast<int>(std::min<std::size_t>(branch, 99)) - 1);
  return 0.4 * by_growth + 0.4 * by_halves + 0.2 / static_cast<double>(count);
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
  if (!is_root_expanded_ || threshold_ != sink_.threshold()) {
    threshold_ = sink_.threshold();
    is_root_expanded_ = true;
    probes_ = 0;
    multiplicity_ = 1;
    count_ = 0;
    open_ = below_root_ = expand(root_);
    root_nodes_ = count_;
  } else if (!open_.empty()) {
    open_ = expand(choose_branch(open_));
  }
  if (open_.empty()) {
    nodes_ += (std::min(count_, 1e200) - nodes_) / static_cast<double>(++probes_);
    open_ = below_root_;
    multiplicity_ = 1;
    count_ = root_nodes_;
  }
  return 32 + (open_.empty() ? 0 : open_.front().candidates.size());
}

std::vector<Subtree> TreeEstimator::expand(Subtree subtree) {
  const std::uint64_t before = search_->counters().nodes;
  search_->start(std::move(subtree));
  search_->advance(1);
  count_ += multiplicity_ * static_cast<double>(search_->counters().nodes - before);
  return search_->open_subtrees();
}

Subtree TreeEstimator::choose_branch(const std::vector<Subtree>& open) {
  // Each open subtree is as likely as the next: there are few, and the deepest may well be largest.
  const Subtree& subtree = open[random_.below(open.size())];
  std::vector<double> sums(std::max<std::size_t>(1, subtree.branches.size()));
  for (std::size_t i = 0; i < sums.size(); ++i) sums[i] = chance_of(subtree, i);
  std::partial_sum(sums.begin(), sums.end(), sums.begin());
  const auto chosen = std::lower_bound(sums.begin(), sums.end() - 1, random_.real() * sums.back());
  const std::size_t branch = chosen - sums.begin();
  const double odds = static_cast<double>(open.size()) * sums.back() / chance_of(subtree, branch);
  multiplicity_ = std::min(multiplicity_ * odds, 1e200);
  return only_branch(subtree, branch);
}

}  // namespace mewc
