// The search for problems whose size limit or constraints bind, such as choosing the k most diverse
// items. At each node, the constraints say which candidates fit, and how many. The size-limit bound
// scores the candidates and drops the hopeless ones. The best scores are the branches, until the
// rest together cannot reach the threshold. A node whose candidates fill little of its frame gets a
// smaller one, since the bound's cost grows with a frame's width.
#include "exact/size_limited/size_limited_search.hpp"

#include <algorithm>
#include <functional>

#include "exact/core/clique_filter.hpp"
#include "exact/core/node_constraints.hpp"
#include "exact/core/scratch_memory.hpp"
#include "exact/core/stack_search.hpp"
#include "exact/size_limited/size_limit_bound.hpp"
#include "search/tuning.hpp"

namespace mewc {
namespace {

template <class Lane>
class SizeLimitedSearch final : public StackSearch {
 public:
  SizeLimitedSearch(const SearchContext& context, const SizeLimitScale& scale)
      : StackSearch(context, Technique::kSizeLimit),
        problem_(context.problem),
        tuning_(context.tuning),
        filter_(context),
        scale_(scale),
        bound_(context.simd, tuning_.rescore_fraction) {}

 private:
  using Candidate = ScoredCandidate<Lane>;

  struct Level {
    /// Its `vertices` are numbers in `index_`.
    Frame<Lane> frame;
    /// The branches come first. Those before `next` are taken.
    std::vector<Candidate> candidates;
    std::size_t next = 0;
    /// What the clique weighs beyond the root's, in lane units.
    std::int64_t weight = 0;
    /// As SizeLimitBound::bound_suffixes.
    std::vector<std::int64_t> uppers;
  };

  /// Lays out a frame, with a blank vertex after these many, and no edges but the blank's.
  static Frame<Lane> empty_frame(std::byte* memory, std::size_t size) {
    const auto frame = Frame<Lane>::at(memory, size + 1, kOfferRowStep<Lane>);
    std::fill_n(frame.weights, size * frame.stride, kNoEdgeLane<Lane>);
    std::fill_n(frame.non_neighbour_rows, size * frame.words, ~Word{0});
    std::fill_n(frame.row(size), frame.stride, 0);
    for (std::size_t v = 0; v < size; ++v) frame.row(v)[size] = 0;
    return frame;
  }

  void load() override {
    index_.assign(root_.candidates);
    root_weight_ = problem_.weigh(root_.clique).value();
    const std::size_t size = root_.candidates.size();
    if (!problem_.constraints().empty())
      constraints_.load(problem_, root_.clique, root_.candidates);
    if (levels_.size() <= size) levels_.resize(size + 1);

    const std::size_t bytes = 3 * Frame<Lane>::most_bytes(size + 1);
    std::byte* memory = memory_.at_least(bytes);
    memory_end_ = memory + bytes;
    Level& root = levels_.front();
    root.frame = empty_frame(memory, size);
    root.weight = 0;
    fill_root(root);
    update_needed();
    if (root_.branches.empty()) return visit(root);
    for (Candidate& candidate : root.candidates) candidate.is_branch = false;
    for (const Vertex v : root_.branches) root.candidates[index_.number(v)].is_branch = true;
    choose_branches(root);
  }

  void fill_root(Level& root) {
    std::vector<Weight> gains;
    for (const Vertex v : root_.candidates) gains.push_back(problem_.vertex_weight(v));
    for (const Vertex member : root_.clique) {
      index_.for_each_edge(member, [&](Vertex v, Weight weight) { gains[v] += weight; });
    }
    root.candidates.clear();
    for (Vertex v = 0; v < gains.size(); ++v) {
      MEWC_ASSERT(root_.clique.size() >= problem_.max_size() ||
                  scale_.to_lanes(std::abs(gains[v])) <= kLargestGain<Lane>);
      root.candidates.push_back(
          {.vertex = v, .gain = static_cast<Lane>(scale_.to_lanes(gains[v]))});
      root.frame.vertices[v] = v;
      clear_bit(root.frame.non_neighbours(v), v);
      index_.for_each_edge(root_.candidates[v], [&](Vertex u, Weight weight) {
        root.frame.row(v)[u] = static_cast<Lane>(scale_.to_lanes(weight));
        clear_bit(root.frame.non_neighbours(v), u);
      });
    }
  }

  void run(std::uint64_t effort) override {
    update_needed();
    effort_spent_ = 0;
    do {
      Level& level = levels_[height() - 1];
      if (level.uppers[level.next] < needed_ - level.weight) {
        pop();
      } else if (level.next >= tuning_.rescore_branches && open_branches(height() - 1).size() > 1) {
        choose_branches_again(level);
      } else {
        take_branch();
        descend(level, levels_[height()]);
        visit(levels_[height()]);
      }
    } while (has_branch() && effort_spent_ < effort);
  }

  static void descend(Level& parent, Level& child) {
    const Candidate& added = parent.candidates[parent.next++];
    const Lane* row = parent.frame.row(added.vertex);
    child.frame = parent.frame;
    child.weight = parent.weight + added.gain;
    child.candidates.resize(parent.candidates.size() - parent.next);
    std::size_t count = 0;
    for (const Candidate& candidate : std::span(parent.candidates).subspan(parent.next)) {
      const Lane edge = row[candidate.vertex];
      child.candidates[count] = {.vertex = candidate.vertex, .gain = candidate.gain + edge};
      count += edge != kNoEdgeLane<Lane> ? 1 : 0;
    }
    child.candidates.resize(count);
  }

  void visit(Level& level) {
    ++nodes_;
    if (level.weight >= needed_) {
      filter_.consider(clique_at(height()), !level.candidates.empty());
      cliques_ = filter_.delivered();
      effort_spent_ += filter_.take_effort();
      update_needed();
    }
    choose_branches(level);
  }

  /// Scores fall as the best candidates leave, which often spares the remaining branches.
  void choose_branches_again(Level& level) {
    const std::size_t open = open_branches(height() - 1).size();
    auto& candidates = level.candidates;
    candidates.erase(candidates.begin(), candidates.begin() + level.next);
    for (std::size_t i = 0; i < candidates.size(); ++i) candidates[i].is_branch = i < open;
    choose_branches(level, pop());
  }

  /// Opens a level for the cliques that hold a candidate with `is_branch`, with this `part`
  /// of the node's work.
  void choose_branches(Level& level, double part = 1) {
    auto& candidates = level.candidates;
    const std::size_t size = root_.clique.size() + height();
    const std::int64_t needed = needed_ - level.weight;
    effort_spent_ += 1 + candidates.size() / 8 + candidates.size() * level.frame.size / 1024;
    if (size >= problem_.max_size()) return;
    const std::optional<SizeRange> sizes =
        problem_.constraints().empty()
            ? SizeRange{problem_.min_size() - std::min(problem_.min_size(), size),
                        problem_.max_size() - size}
            : keep_to_constraints(level);
    if (!sizes || sizes->most == 0 ||
        !bound_.filter(level.frame, candidates, std::max<std::size_t>(sizes->least, 1), sizes->most,
                       needed)) {
      return;
    }
    const auto branches_end =
        std::partition(candidates.begin(), candidates.end(), std::mem_fn(&Candidate::is_branch));
    std::ranges::sort(candidates.begin(), branches_end, std::greater{}, &Candidate::score);
    bound_.bound_suffixes(candidates, level.uppers);
    MEWC_ASSERT(std::ranges::is_sorted(level.uppers, std::greater{}));
    const auto most = static_cast<std::size_t>(branches_end - candidates.begin());
    std::size_t count = 0;
    while (count < most && level.uppers[count] >= needed) ++count;

    if (count > tuning_.shrink_branches) shrink_frame(level);
    Vertex* room = branch_room(count);
    for (std::size_t i = 0; i < count; ++i) room[i] = level.frame.vertices[candidates[i].vertex];
    level.next = 0;
    push(count, candidates.size(), part);
  }

  /// Removes the candidates that no longer fit, and says how many of the others can be added.
  std::optional<SizeRange> keep_to_constraints(Level& level) {
    using Mark = NodeConstraints::Mark;
    std::vector<Mark>& marks = constraints_.marks;
    const auto mark_of = [&](const Candidate& candidate) -> Mark& {
      return marks[level.frame.vertices[candidate.vertex]];
    };
    effort_spent_ += marks.size() / 32;
    std::ranges::fill(marks, Mark::kOut);
    for (std::size_t depth = 0; depth < height(); ++depth) marks[taken(depth)] = Mark::kChosen;
    for (const Candidate& candidate : level.candidates) mark_of(candidate) = Mark::kOpen;
    const std::optional<SizeRange> sizes = constraints_.propagate();
    std::erase_if(level.candidates,
                  [&](const Candidate& one) { return mark_of(one) == Mark::kOut; });
    return sizes;
  }

  void shrink_frame(Level& level) {
    const Frame<Lane> old = level.frame;
    const std::size_t size = level.candidates.size();
    if (static_cast<double>(size) > tuning_.shrink_fraction * old.size ||
        size + kOfferRowStep<Lane> >= old.stride ||
        Frame<Lane>::most_bytes(size + 1) > static_cast<std::size_t>(memory_end_ - old.end)) {
      return;
    }
    const Frame<Lane> frame = level.frame = empty_frame(old.end, size);
    for (std::size_t v = 0; v < size; ++v) {
      const Lane* from = old.row(level.candidates[v].vertex);
      Lane* to = frame.row(v);
      for (std::size_t first = 0; first < size; first += kWordBits) {
        Word bits = 0;
        for (std::size_t u = std::min(size, first + kWordBits); u-- > first;) {
          to[u] = from[level.candidates[u].vertex];
          bits = bits << 1 | (to[u] == kNoEdgeLane<Lane> ? 1 : 0);
        }
        frame.non_neighbours(v)[first / kWordBits] = bits;
      }
      clear_bit(frame.non_neighbours(v), v);
      frame.vertices[v] = old.vertices[level.candidates[v].vertex];
    }
    for (Vertex v = 0; v < size; ++v) level.candidates[v].vertex = v;
  }

  /// Weights are whole numbers, so a clique that passes the threshold does so by at least one.
  void update_needed() {
    // Beyond what any clique adds in lane units, with room to subtract that and double it.
    constexpr WideWeight kFar = 4 * WideWeight{kLargestGain<std::int64_t>};
    const WideWeight lanes = scale_.to_lanes(WideWeight{filter_.threshold()} + 1 - root_weight_);
    needed_ = static_cast<std::int64_t>(std::clamp(lanes, -kFar, kFar));
  }

  void describe(std::size_t depth, std::size_t skipped, Subtree& subtree) override {
    const Level& level = levels_[depth];
    for (const Candidate& candidate : std::span(level.candidates).subspan(level.next + skipped)) {
      subtree.candidates.push_back(index_.vertices()[level.frame.vertices[candidate.vertex]]);
    }
  }

  Weight level_bound(std::size_t depth, std::size_t skipped) override {
    const Level& level = levels_[depth];
    const std::int64_t upper = level.uppers[level.next + skipped];
    if (upper == kMinusInfinity) return kMinusInfinity + 1;
    return std::max(clamp_to_weight(root_weight_ + scale_.to_weight(level.weight + upper)),
                    kMinusInfinity + 1);
  }

  const Problem& problem_;
  const Tuning& tuning_;
  CliqueFilter filter_;
  SizeLimitScale scale_;
  SizeLimitBound<Lane> bound_;
  NodeConstraints constraints_;

  Weight root_weight_ = 0;
  /// Only a Level::weight of at least this can pass the threshold.
  std::int64_t needed_ = 0;
  std::uint64_t effort_spent_ = 0;
  std::vector<Level> levels_;
  ScratchMemory memory_;
  std::byte* memory_end_ = nullptr;
};

}  // namespace

std::unique_ptr<TreeSearch> make_size_limited_search(const SearchContext& context,
                                                     const SizeLimitScale& scale) {
  if (scale.fits_32_bits()) {
    return std::make_unique<SizeLimitedSearch<std::int32_t>>(context, scale);
  }
  return std::make_unique<SizeLimitedSearch<std::int64_t>>(context, scale);
}

}  // namespace mewc
