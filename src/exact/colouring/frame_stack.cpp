// The depth-first loop of the colouring search. The kernels bound a node's children in a row, and
// stop at one that has branches of its own. This loop then decides whether that child gets a new
// frame, and goes down. It also turns the open nodes into subtrees, for thieves and checkpoints.
#include "exact/colouring/frame_stack.hpp"

#include <algorithm>

#include "exact/colouring/bounds/message_passing.hpp"
#include "exact/colouring/node_path.hpp"
#include "graph/wide.hpp"
#include "search/tree_growth.hpp"

namespace mewc {
namespace {

template <class Lane>
class FrameStack final : public AnyFrameStack {
 public:
  explicit FrameStack(CliqueFilter& filter)
      : filter_(filter),
        problem_(filter.context().problem),
        tuning_(filter.context().tuning),
        growth_(filter.context().growth),
        kernels_(kernels_for<Lane>(filter.context().simd)),
        in_place_branches_(in_place_branches(filter.context().simd)),
        message_passing_(filter.context().simd, tuning_) {}

  void load(const RootAnalysis& analysis) override {
    analysis_ = &analysis;
    scale_ = analysis.scale();
    const std::size_t size = analysis.clique().size();
    nodes_.load(analysis, problem_.min_size() - std::min(problem_.min_size(), size), kernels_);
    depth_ = 0;
  }

  bool start(const Subtree& subtree) override {
    if (!nodes_.start_at(subtree, *analysis_, kernels_)) return false;
    root_clique_ = subtree.clique;
    root_fraction_ = subtree.fraction;
    bound_ = subtree.bound;
    if (const BlockBound* blocks = analysis_->block_bound()) {
      tighten_bound(static_cast<std::int64_t>(blocks->largest_clique()));
    }

    Node<Lane>& root = nodes_[0];
    if (subtree.branches.empty()) {
      kernels_.choose_branches(root, lane_threshold());
      strengthen(root, lane_threshold());
    }
    depth_ = root.branch_count > 0 && subtree.clique.size() < problem_.max_size() ? 1 : 0;
    return true;
  }

  bool advance(std::uint64_t effort, std::uint64_t& nodes) override {
    Slice slice{lane_threshold(), static_cast<std::int64_t>(effort), 0};
    if (bound_ <= filter_.threshold()) depth_ = 0;
    while (depth_ > 0) {
      Node<Lane>& parent = nodes_[depth_ - 1];
      if (kernels_.next_child(parent, nodes_[depth_], slice)) {
        if (enter_child(slice)) ++depth_;
        slice.effort -= static_cast<std::int64_t>(filter_.take_effort());
      } else if (slice.effort > 0 || branches_left(parent) == 0) {
        --depth_;
      }
      if (slice.effort <= 0) break;
    }
    nodes += slice.nodes;
    leave_finished_nodes();
    return depth_ > 0;
  }

  std::optional<Subtree> split() override {
    const std::size_t level = shallowest_open();
    if (level == depth_) return std::nullopt;
    Node<Lane>& node = nodes_[level];
    const std::size_t left = branches_left(node);
    if (level + 1 == depth_ && left < 2) return std::nullopt;

    // The last branches go, about half of the work, so this node's candidates stay as they are.
    const std::size_t given = law_at(level).last_half(left, other_candidates(node));
    Subtree subtree = last_branches(level, given, fractions()[level]);
    std::size_t seen = 0;
    for_each_bit(node.branches, node.frame.words, [&](std::size_t v) {
      if (seen++ < given) clear_bit(node.branches, v);
    });
    node.branch_count -= static_cast<std::uint32_t>(given);
    node.fraction_given += subtree.fraction;
    return subtree;
  }

  std::vector<Subtree> open_subtrees() override {
    bound();
    const std::vector<double> fraction = fractions();
    std::vector<Subtree> subtrees;
    for (std::size_t level = 0; level < depth_; ++level) {
      const std::size_t left = branches_left(nodes_[level]);
      if (left > 0) subtrees.push_back(last_branches(level, left, fraction[level]));
    }
    return subtrees;
  }

  Weight bound() override {
    const std::size_t level = shallowest_open();
    if (level == depth_) return kMinusInfinity;
    Node<Lane> node = nodes_[level];
    std::vector<Word> candidates = open_candidates(level);
    node.candidates = candidates.data();
    const std::int64_t lanes = kernels_.bound(node);
    if (lanes < kPlusInfinity) tighten_bound(lanes);
    return bound_;
  }

  std::optional<std::vector<Vertex>> path() override {
    return depth_ > 0 ? std::optional(clique_at(depth_ - 1)) : std::nullopt;
  }

  Subtree node_on_path(std::size_t clique_size) override {
    const std::size_t level = level_of(clique_size);
    const Frame<Lane>& frame = nodes_[level].frame;
    Subtree node;
    node.clique = clique_at(level);
    for_each_bit(open_candidates(level).data(), frame.words,
                 [&](std::size_t v) { node.candidates.push_back(frame.vertices[v]); });
    return node;
  }

  void close_node(std::size_t clique_size) override {
    depth_ = level_of(clique_size);
    leave_finished_nodes();
  }

  [[nodiscard]] double open_fraction() const override {
    const std::vector<double> fraction = fractions();
    double open = 0;
    for (std::size_t level = 0; level < depth_; ++level) {
      const Node<Lane>& node = nodes_[level];
      open += fraction[level] * law_at(level).fraction_of_last(
                                    branches_left(node), node.branch_count, other_candidates(node));
    }
    return open;
  }

 private:
  [[nodiscard]] std::size_t in_place_branches(Simd simd) const {
    if (!kernels_.is_branchless || !tuning_.branchless_kernels) return tuning_.in_place_branches;
    return simd == Simd::kAvx512 ? tuning_.in_place_branches_avx512
                                 : tuning_.in_place_branches_avx2;
  }

  [[nodiscard]] PowerLaw law_at(std::size_t level) const {
    return growth_.at(root_clique_.size() + level);
  }

  [[nodiscard]] std::size_t level_of(std::size_t clique_size) const {
    MEWC_ASSERT(clique_size >= root_clique_.size() && clique_size - root_clique_.size() < depth_);
    return clique_size - root_clique_.size();
  }

  void leave_finished_nodes() {
    while (depth_ > 0 && branches_left(nodes_[depth_ - 1]) == 0) --depth_;
  }

  /// All that is open under a node lies in its candidates or in the branch at work.
  [[nodiscard]] std::vector<Word> open_candidates(std::size_t level) const {
    const Node<Lane>& node = nodes_[level];
    std::vector<Word> candidates(node.candidates, node.candidates + node.frame.words);
    if (level + 1 < depth_) {
      const Vertex* vertices = node.frame.vertices;
      set_bit(candidates.data(),
              std::find(vertices, vertices + node.frame.size, nodes_[level + 1].added) - vertices);
    }
    return candidates;
  }

  void tighten_bound(std::int64_t lanes) {
    bound_ =
        std::min(bound_, clamp_to_weight(analysis_->clique_weight() + scale_.weight_of(lanes)));
  }

  [[nodiscard]] std::int64_t lane_threshold() const {
    const Weight threshold = filter_.threshold();
    if (threshold == kMinusInfinity) return -LaneScale::kInfinity;
    const WideWeight gap = WideWeight{threshold} - analysis_->clique_weight();
    const std::int64_t lanes = scale_.lanes_within(gap);
    MEWC_ASSERT(lanes < 0 || scale_.weight_of(lanes) <= gap);
    return lanes;
  }

  /// Handles the child that the kernel stopped at, and returns whether to search below it.
  bool enter_child(Slice& slice) {
    Node<Lane>& child = nodes_[depth_];
    MEWC_ASSERT(overrates_clique(depth_));
    if (child.weight > slice.threshold) {
      filter_.consider(clique_at(depth_), child.candidate_count > 0);
      slice.threshold = lane_threshold();
    }
    bool& is_unbounded = nodes_[depth_ - 1].children_are_large;
    if ((is_unbounded ? child.candidate_count : child.branch_count) == 0) return false;
    if (root_clique_.size() + depth_ >= problem_.max_size()) return false;
    if (filter_.wants_maximal() && filter_.is_dominated(clique_and_candidates(depth_)))
      return false;
    if (take_all(depth_, slice)) return false;

    const bool reframes = (is_unbounded || is_worth_a_frame(child)) && nodes_.has_room_for(child);
    if (reframes) {
      slice.effort -= 2 + child.candidate_count * child.frame.size / 2048;
      kernels_.reframe(child, child.frame.end, nullptr);
    }
    if (reframes || is_unbounded) kernels_.choose_branches(child, slice.threshold);
    // The next sibling is only a little smaller, so it will need a frame too.
    is_unbounded = reframes && !child.keeps_order &&
                   child.branch_count >= in_place_branches_ + tuning_.large_sibling_branches;
    slice.effort -= strengthen(child, slice.threshold);
    child.fraction_given = 0;
    return child.branch_count > 0;
  }

  [[nodiscard]] bool is_worth_a_frame(const Node<Lane>& child) const {
    if (child.keeps_order)
      return tuning_.class_frame_to_child * child.candidate_count < child.frame.size;
    return child.branch_count > in_place_branches_ ||
           tuning_.frame_to_child * child.candidate_count < child.frame.size;
  }

  /// Lets the subtree's costlier bound, if it has one, choose fewer branches. Returns the effort.
  std::int64_t strengthen(Node<Lane>& node, std::int64_t threshold) {
    if (!node.keeps_order || node.branch_count == 0) return 0;
    if (const BlockBound* blocks = analysis_->block_bound()) {
      return blocks->choose_branches(node, threshold - node.weight);
    }
    if constexpr (sizeof(Lane) <= 4) {
      if (analysis_->passes_messages()) return message_passing_.choose_branches(node, threshold);
    }
    return 0;
  }

  const std::vector<Vertex>& clique_at(std::size_t level) {
    vertices_ = root_clique_;
    for (std::size_t i = 1; i <= level; ++i) vertices_.push_back(nodes_[i].added);
    return vertices_;
  }

  /// All that the lanes promise. Large cliques would take too long to weigh at every node.
  bool overrates_clique(std::size_t level) {
    return root_clique_.size() + level > 32 ||
           problem_.weigh(clique_at(level)).value() <=
               analysis_->clique_weight() + scale_.weight_of(nodes_[level].weight);
  }

  const std::vector<Vertex>& clique_and_candidates(std::size_t level) {
    const Node<Lane>& node = nodes_[level];
    clique_at(level);
    for_each_bit(node.candidates, node.frame.words,
                 [&](std::size_t v) { vertices_.push_back(node.frame.vertices[v]); });
    return vertices_;
  }

  /// If the candidates form a clique, and no part of a clique is wanted, the node ends with all of
  /// them. Rounded lanes would not prune it, and the way down takes time as the cube of its size.
  bool take_all(std::size_t level, Slice& slice) {
    const Node<Lane>& node = nodes_[level];
    if (node.candidate_count < tuning_.take_all_candidates || !filter_.wants_no_subsets())
      return false;
    for (std::size_t w = node.frame.words; w-- > 0;) {
      for (Word bits = node.candidates[w]; bits != 0; bits &= bits - 1) {
        const Word* row = node.frame.non_neighbours(w * kWordBits + std::countr_zero(bits));
        for (std::size_t x = 0; x <= w; ++x) {
          if ((row[x] & node.candidates[x]) != 0) return false;
        }
      }
    }
    filter_.consider(clique_and_candidates(level), false);
    slice.threshold = lane_threshold();
    return true;
  }

  static std::size_t branches_left(const Node<Lane>& node) {
    return count_bits(node.branches, node.frame.words);
  }

  static std::size_t other_candidates(const Node<Lane>& node) {
    return count_bits(node.candidates, node.frame.words) - branches_left(node);
  }

  [[nodiscard]] std::size_t shallowest_open() const {
    std::size_t level = 0;
    while (level < depth_ && branches_left(nodes_[level]) == 0) ++level;
    return level;
  }

  /// For each level, the fraction of the Node::branch_count branches that it has kept.
  [[nodiscard]] std::vector<double> fractions() const {
    std::vector<double> fraction(depth_);
    double inherited = root_fraction_;
    for (std::size_t level = 0; level < depth_; ++level) {
      const Node<Lane>& node = nodes_[level];
      fraction[level] = std::max(0.0, inherited - node.fraction_given);
      if (level + 1 == depth_) break;
      const std::size_t left = branches_left(node);
      const std::size_t others = other_candidates(node);
      inherited =
          fraction[level] * (law_at(level).fraction_of_last(left + 1, node.branch_count, others) -
                             law_at(level).fraction_of_last(left, node.branch_count, others));
    }
    return fraction;
  }

  /// What is left of a node once all but its last `count` branches are done.
  Subtree last_branches(std::size_t level, std::size_t count, double node_fraction) {
    const Node<Lane>& node = nodes_[level];
    Subtree subtree;
    subtree.clique = clique_at(level);
    subtree.bound = bound_;
    subtree.mode = node.keeps_order ? SearchMode::kClassOrder : SearchMode::kDegreeOrder;
    subtree.fraction = node_fraction * law_at(level).fraction_of_last(count, node.branch_count,
                                                                      other_candidates(node));
    for_each_bit(node.candidates, node.frame.words, [&](std::size_t v) {
      if (has_bit(node.branches, v)) {
        if (subtree.branches.size() == count) return;
        subtree.branches.push_back(node.frame.vertices[v]);
      }
      subtree.candidates.push_back(node.frame.vertices[v]);
    });
    MEWC_ASSERT(count > 0 && subtree.branches.size() == count);
    std::ranges::reverse(subtree.branches);
    return subtree;
  }

  CliqueFilter& filter_;
  const Problem& problem_;
  const Tuning& tuning_;
  const TreeGrowth& growth_;
  Kernels<Lane> kernels_;
  std::size_t in_place_branches_;
  MessagePassing message_passing_;

  const RootAnalysis* analysis_ = nullptr;
  LaneScale scale_;

  std::vector<Vertex> root_clique_;
  double root_fraction_ = 0;
  Weight bound_ = kPlusInfinity;

  /// The first `depth_` are open.
  NodePath<Lane> nodes_;
  std::size_t depth_ = 0;
  std::vector<Vertex> vertices_;
};

}  // namespace

std::unique_ptr<AnyFrameStack> make_frame_stack(std::size_t lane_bytes, CliqueFilter& filter) {
  if (lane_bytes == 2) return std::make_unique<FrameStack<std::int16_t>>(filter);
  if (lane_bytes == 4) return std::make_unique<FrameStack<std::int32_t>>(filter);
  return std::make_unique<FrameStack<std::int64_t>>(filter);
}

}  // namespace mewc
