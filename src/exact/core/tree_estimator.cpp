#include "exact/core/tree_estimator.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <numeric>
#include <utility>

#include "exact/core/work_timer.hpp"

namespace mewc {
namespace {

constexpr double kFirstWalks = 3;
constexpr double kMostWalks = 64;
constexpr double kMostDrawnVertices = 1 << 18;
/// A threshold that has risen by less than this part of itself restarts the probes only once they
/// have had this many walks.
constexpr double kSlightRise = 0.002;
constexpr double kWalksWithSlightRise = 60;
/// Its square must be finite.
constexpr double kMostNodes = 1e140;

/// Loading a branch takes about as long as this many nodes, so small ones are searched to the end.
constexpr std::uint64_t kVisitEffort = 60;
constexpr std::size_t kMostMatrixVertices = 4096;

/// The second, eighth and sixteenth.
std::array<double, 3> powers_of(double x) {
  const double second = x * x;
  const double eighth = second * second * second * second;
  return {second, eighth, eighth * eighth};
}

double sum_of(const std::vector<double>& values) {
  return std::accumulate(values.begin(), values.end(), 0.0);
}

}  // namespace

void ProbeSums::add(const ProbeSums& other) {
  probes += other.probes;
  walks += other.walks;
  nodes += other.nodes;
  squares += other.squares;
  timed_nodes += other.timed_nodes;
  seconds += other.seconds;
}

double ProbeSums::node_seconds(double usual) const {
  return timed_nodes > 0 ? (seconds + std::max(0.0, nodes - timed_nodes) * usual) / nodes : usual;
}

double ProbeSums::relative_error() const {
  if (probes < 2) return 1;
  if (nodes == 0) return 0;
  const double relative_variance = std::max(0.0, squares / nodes / mean() - 1);
  return std::min(1.0, std::sqrt(relative_variance / (probes - 1)));
}

TreeEstimator::TreeEstimator(const SearchContext& context, const SearchMaker& make_search,
                             std::vector<Subtree> open, Random random, BranchBound branch_bound)
    : context_(context),
      threshold_(context.sink.threshold()),
      search_(make_search(*this)),
      random_(random),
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
  restart(std::move(open));
}

void TreeEstimator::restart(std::vector<Subtree> open) {
  roots_ = std::move(open);
  start_afresh();
}

void TreeEstimator::start_afresh() {
  if (const Weight now = context_.sink.threshold(); std::exchange(threshold_, now) != now)
    growth_ = {};
  roots_opened_ = 0;
  below_roots_.clear();
  drawn_.clear();
  open_.clear();
  count_ = root_nodes_ = timed_count_ = seconds_ = 0;
  walks_ = kFirstWalks;
  sums_ = {};
}

/// A threshold that rises all the time must not keep every probe from its end, and one that creeps
/// must not keep them from being enough.
bool TreeEstimator::is_outdated() const {
  const Weight now = context_.sink.threshold();
  if (sums_.probes == 0 || now == threshold_) return false;
  const double rise = static_cast<double>(now) - static_cast<double>(threshold_);
  return rise > kSlightRise * std::abs(static_cast<double>(now)) ||
         sums_.walks >= kWalksWithSlightRise;
}

std::uint64_t TreeEstimator::step() {
  if (is_outdated()) start_afresh();
  if (roots_opened_ < roots_.size()) {
    open_next_root();
  } else if (!drawn_.empty()) {
    visit(std::move(drawn_.back()));
    drawn_.pop_back();
    if (drawn_.empty()) draw_branches(std::exchange(open_, {}));
    if (drawn_.empty()) finish_probe();
  } else {
    count_ = root_nodes_;
    timed_count_ = seconds_ = 0;
    draw_branches(below_roots_);
    if (drawn_.empty()) finish_probe();
  }
  return visit_effort() + 32 + (drawn_.empty() ? 0 : drawn_.back().subtree.candidates.size());
}

void TreeEstimator::open_next_root() {
  const Subtree& root = roots_[roots_opened_++];
  if (root.branches.empty()) {
    visit({root});
  } else if (root.bound > threshold_) {
    open_.push_back({root, 1, guess_work(root)});
  }
  if (roots_opened_ < roots_.size()) return;
  root_nodes_ = count_;
  below_roots_ = std::exchange(open_, {});
  std::erase_if(below_roots_, [](const Sample& one) { return sum_of(one.guesses) == 0; });
  weigh_roots();
}

/// They are of all depths, and a deep one may have most of the work.
void TreeEstimator::weigh_roots() {
  double all_work = 0;
  double all_fractions = 1e-300;
  for (const Sample& root : below_roots_) {
    all_work += sum_of(root.guesses);
    all_fractions += root.subtree.fraction;
  }
  for (Sample& root : below_roots_) {
    const double part = 0.6 * sum_of(root.guesses) / all_work +
                        0.3 * root.subtree.fraction / all_fractions +
                        0.1 / static_cast<double>(below_roots_.size());
    const double scale = part / sum_of(root.guesses);
    for (double& guess : root.guesses) guess *= scale;
  }
}

/// The race waits for the first probe, so that one is as quick as can be.
std::uint64_t TreeEstimator::visit_effort() const {
  return std::min(kVisitEffort, 1 + static_cast<std::uint64_t>(8 * (walks_ - kFirstWalks)));
}

void TreeEstimator::visit(Sample sample) {
  const std::uint64_t before = search_->counters().nodes;
  // The real search has to load such a child too.
  const bool is_list_child = sample.subtree.branches.empty() && sample.subtree.clique.size() == 1;
  const WorkTimer timer(context_);
  search_->start(std::move(sample.subtree));
  // Loading it may use up a slice.
  while (search_->advance(visit_effort()) && search_->counters().nodes == before) {
  }
  const std::uint64_t nodes = search_->counters().nodes - before;
  count_ += sample.multiplicity * static_cast<double>(nodes);
  if (is_list_child) {
    timed_count_ += sample.multiplicity * static_cast<double>(nodes);
    seconds_ += sample.multiplicity * timer.seconds(nodes);
  }
  growth_.add(sample.walk, walks_ * sample.multiplicity * static_cast<double>(nodes));
  for (Subtree& subtree : search_->open_subtrees()) {
    std::vector<double> guesses = guess_work(subtree);
    open_.push_back({std::move(subtree), sample.multiplicity, std::move(guesses), sample.walk});
  }
}

// Systematic sampling: the branches lie end to end, each as long as its chance, and those under
// evenly spaced marks are drawn.
void TreeEstimator::draw_branches(std::span<const Sample> samples) {
  double total = 0;
  for (const Sample& sample : samples) total += sample.multiplicity * sum_of(sample.guesses);
  double to_mark = random_.real();
  for (const Sample& sample : samples) {
    const double scale = walks_ * sample.multiplicity / total;
    for (std::size_t branch = 0; branch < sample.guesses.size(); ++branch) {
      const double chance = std::min(1.0, scale * sample.guesses[branch]);
      to_mark -= chance;
      if (to_mark >= 0) continue;
      to_mark += 1;
      drawn_.push_back({only_branch(sample.subtree, branch),
                        std::min(sample.multiplicity / chance, kMostNodes),
                        {},
                        sample.walk});
      drawn_.back().walk.add_step(sample.subtree, branch);
    }
  }
}

void TreeEstimator::finish_probe() {
  const double nodes = std::min(count_, kMostNodes);
  sums_.add({1, walks_, walks_ * nodes, walks_ * nodes * nodes, walks_ * timed_count_,
             walks_ * seconds_});
  // All walks are drawn in one step, which must stay short.
  std::size_t largest = 1;
  for (const Subtree& root : roots_) largest = std::max(largest, root.candidates.size());
  const double room = kMostDrawnVertices / static_cast<double>(largest);
  walks_ = std::min(1.5 * walks_, std::clamp(room, kFirstWalks, kMostWalks));
}

/// Whether it is the top of a sparse graph's tree, where a child has a tiny part of the candidates.
bool TreeEstimator::is_on_lists(const Subtree& subtree) const {
  return branch_bound_ && subtree.clique.empty() && !subtree.branches.empty() &&
         subtree.mode == SearchMode::kUnknown;
}

/// How many candidates each branch leaves; only a limit of that, deep in a large graph.
std::vector<double> TreeEstimator::child_sizes(const Subtree& subtree) {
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
std::vector<double> TreeEstimator::guess_work(const Subtree& subtree) {
  if (is_on_lists(subtree)) return guess_work_on_lists(subtree);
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
std::vector<double> TreeEstimator::guess_work_on_lists(const Subtree& subtree) {
  std::vector<double> guesses = child_sizes(subtree);
  double count = 0;
  std::array<double, 3> sums{};
  for (std::size_t branch = 0; branch < guesses.size(); ++branch) {
    if (branch_bound_(subtree.branches[branch]) <= threshold_) {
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

Subtree TreeEstimator::only_branch(const Subtree& subtree, std::size_t branch) {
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
