// The upper storey of the tree. A relaxation bounds each node and fixes what vertices it can; then
// one vertex is taken in one child and left out of the other. While few nodes are open the one with
// the highest bound is next, which lowers the reported bound; after that the search is depth-first.
//
// A small node is first tried by the fallback search, for as long as the relaxation would take. How
// small is learnt from those attempts.
//
// One node keeps one worker busy, so the first levels of the tree would leave the others idle for
// long. While any is, a node that is sure to branch is split before it is bounded, by the vertices
// that came next in its parent's choice, and one that is overdue branches as soon as it can. A
// stolen node takes its parent's multipliers along, and what this search has learnt.
//
// For a certificate, each node leaves a NodeProof, and nothing counts that this does not show.
#include "exact/relaxation/relaxation_search.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <limits>
#include <new>
#include <utility>

#include "exact/core/node_constraints.hpp"
#include "exact/core/work_timer.hpp"
#include "exact/relaxation/branching_gains.hpp"
#include "search/tuning.hpp"
#include "system/assert.hpp"
#include "system/shared_library.hpp"

namespace mewc {
namespace {

constexpr double kFirstProofSeconds = 0.05;

/// False if v is no candidate.
bool leave_out(Subtree& node, Vertex v) {
  std::erase(node.branches, v);
  return std::erase(node.candidates, v) > 0;
}

bool take(const Graph& graph, Subtree& node, Vertex v) {
  if (!leave_out(node, v)) return false;
  node.clique.push_back(v);
  std::erase_if(node.candidates, [&](Vertex u) { return !graph.adjacent(v, u); });
  return true;
}

class BranchAndBound final : public RelaxationSearch {
 public:
  BranchAndBound(const SearchContext& context, RelaxationSetup setup, const RelaxationMaker& make)
      : context_(context),
        tuning_(context.tuning),
        proofs_(context.goal.proofs),
        setup_(std::move(setup)),
        filter_(context),
        gains_(tuning_.gain_memory),
        small_node_(static_cast<double>(tuning_.hand_over_vertices)) {
    use_relaxation([&] { relaxation_ = make(filter_); });
  }

  void start(Subtree subtree) override {
    fraction_kept_ += subtree.fraction - open_fraction();
    open_.clear();
    stage_ = Stage::kIdle;
    subtree.mode = setup_.mode;
    subtree.bound = std::min(subtree.bound, kPlusInfinity - 1);
    if (proofs_ != nullptr && subtree.clique.empty() && subtree.fraction == 1) {
      proofs_->add(
          {NodeProof::Kind::kRoot, key_of(subtree), subtree.candidates.size(), subtree.candidates});
    }
    const Bytes warm_start = std::exchange(subtree.warm_start, {});
    open_.push_back({std::move(subtree)});
    if (!warm_start.empty()) read_warm_start(warm_start, open_.back());
  }

  bool advance(std::uint64_t effort) override {
    const TechniqueLog::Scope scope(context_.log, setup_.technique);
    for (std::uint64_t spent = 0; is_open() && spent < effort;) {
      const WorkTimer timer(context_);
      const std::uint64_t step = 1 + take_step(effort - spent) + filter_.take_effort();
      spent += step;
      const double seconds = timer.seconds(step);
      seconds_spent_ += seconds;
      stage_seconds_ += seconds;
    }
    is_wanted_ = false;
    return is_open();
  }

  std::optional<Subtree> split() override {
    std::optional<Subtree> given;
    if (!has_spare_node()) split_unbounded();
    if (has_spare_node()) {
      const auto highest = std::ranges::max_element(open_, {}, &Node::bound);
      given = std::move(highest->subtree);
      given->warm_start = warm_start_of(*highest);
      open_.erase(highest);
    } else if (stage_ == Stage::kDelegated) {
      given = fallback_->split();
      if (given) node_.subtree.fraction -= given->fraction;
    }
    if (given) fraction_kept_ -= given->fraction;
    is_wanted_ = !given;
    return given;
  }

  std::vector<Subtree> open_subtrees() override {
    std::vector<Subtree> open;
    for (const Node& node : open_) open.push_back(node.subtree);
    if (stage_ == Stage::kDelegated) {
      std::ranges::move(fallback_->open_subtrees(), std::back_inserter(open));
    } else if (stage_ != Stage::kIdle) {
      open.push_back(node_.subtree);
    }
    return open;
  }

  Weight bound() override {
    Weight highest = stage_ == Stage::kIdle        ? kMinusInfinity
                     : stage_ == Stage::kDelegated ? fallback_->bound()
                                                   : node_.bound();
    for (const Node& node : open_) highest = std::max(highest, node.bound());
    return highest;
  }

  [[nodiscard]] SearchCounters counters() const override {
    return {nodes_ + (fallback_ ? fallback_->counters().nodes : 0), 0,
            fraction_kept_ - open_fraction()};
  }

  [[nodiscard]] double seconds_spent() const override { return seconds_spent_; }

  [[nodiscard]] bool suits() const override { return relaxation_ && relaxation_->suits(); }

  [[nodiscard]] Forecast forecast() const override {
    if (stage_ == Stage::kDelegated) return {std::numeric_limits<double>::infinity(), true};
    double left = stage_ == Stage::kIdle ? 0 : seconds_under(node_);
    for (const Node& node : open_) left += seconds_under(node);
    return {left, gains_.is_known()};
  }

  [[nodiscard]] std::optional<double> seconds_for(std::span<const Subtree> open) const override {
    if (stage_ == Stage::kDelegated || !gains_.is_known()) return std::nullopt;
    double seconds = 0;
    for (const Subtree& subtree : open) seconds += node_seconds_ * gains_.nodes(gap(subtree.bound));
    return seconds;
  }

 private:
  /// Who has `node_`: the relaxation, or the fallback for an attempt or for good.
  enum class Stage { kIdle, kBounding, kAttempting, kDelegated };

  struct Node {
    Subtree subtree;
    std::shared_ptr<const RelaxationStart> start{};
    /// If it came of a branching: the bound before, and which child it is.
    std::optional<Weight> parent_bound{};
    bool took_vertex = false;
    /// Below an early branching, the bound says little of the nodes that are left; this does.
    double most_nodes = INFINITY;
    /// As in Branching, of the last node above it that was bounded.
    std::vector<Vertex> runners_up{};

    [[nodiscard]] Weight bound() const { return subtree.bound; }
  };

  [[nodiscard]] Bytes warm_start_of(const Node& node) const {
    WireWriter write;
    write(gains_, node_seconds_, small_node_, node.parent_bound, node.took_vertex, node.most_nodes,
          node.runners_up);
    if (const auto start = node.start ? node.start : setup_.root_start.get()) start->write(write);
    return write.take();
  }

  void read_warm_start(const Bytes& bytes, Node& node) {
    WireReader read(bytes);
    BranchingGains gains = gains_;
    double node_seconds = 0;
    double small_node = 0;
    read(gains, node_seconds, small_node, node.parent_bound, node.took_vertex, node.most_nodes,
         node.runners_up);
    if (!gains_.is_known()) gains_ = gains;
    if (nodes_solved_ == 0 && node_seconds > 0) {
      nodes_solved_ = 1;
      node_seconds_ = node_seconds;
      small_node_ = small_node;
    }
    if (relaxation_ && !read.at_end()) node.start = relaxation_->read_start(read);
    // What a node gains without its parent's multipliers says nothing of the branching.
    if (!node.start) node.parent_bound.reset();
  }

  [[nodiscard]] bool is_open() const { return stage_ != Stage::kIdle || !open_.empty(); }

  [[nodiscard]] bool has_spare_node() const {
    return open_.size() > (stage_ == Stage::kIdle ? 1 : 0);
  }

  [[nodiscard]] double open_fraction() const {
    double fraction = stage_ == Stage::kIdle ? 0 : node_.subtree.fraction;
    if (stage_ == Stage::kDelegated) fraction -= fallback_->counters().fraction_done - done_before_;
    for (const Node& node : open_) fraction += node.subtree.fraction;
    return fraction;
  }

  [[nodiscard]] double gap(Weight bound) const {
    return std::max(0.0, static_cast<double>(bound) - static_cast<double>(filter_.threshold()));
  }

  [[nodiscard]] double seconds_under(const Node& node) const {
    return (nodes_solved_ > 0 ? node_seconds_ : seconds_spent_) * nodes_under(node);
  }

  [[nodiscard]] double nodes_under(const Node& node) const {
    double left = gap(node.bound());
    if (!gains_.is_known()) {
      const double gain = tuning_.guessed_gain * std::abs(static_cast<double>(node.bound()));
      return std::min(std::exp2(std::min(left / std::max(gain, 1e-9), 400.0)), node.most_nodes);
    }
    if (node.parent_bound) {
      left = std::min(left, gap(*node.parent_bound) - gains_.gain(node.took_vertex));
    }
    return std::min(gains_.nodes(left), node.most_nodes);
  }

  /// Returns the effort.
  std::uint64_t take_step(std::uint64_t effort) {
    if (stage_ == Stage::kIdle) return open_next();
    if (stage_ == Stage::kBounding) return improve();
    const std::uint64_t before = fallback_->counters().nodes;
    const bool is_open = fallback_->advance(effort);
    if (!is_open) {
      if (stage_ == Stage::kAttempting) {
        learn_from_attempt(true);
        note_searched();
      }
      close_node();
    } else if (stage_ == Stage::kAttempting && stage_seconds_ > attempt_seconds_) {
      learn_from_attempt(false);
      start_bounding();
    } else if (stage_ == Stage::kAttempting && is_overdue()) {
      start_bounding();
    }
    return effort_of_slice(effort, fallback_->counters().nodes - before, is_open);
  }

  std::uint64_t open_next() {
    const auto next = open_.size() <= tuning_.best_first_nodes && has_room_for_starts()
                          ? std::ranges::max_element(open_.rbegin(), open_.rend(), {}, &Node::bound)
                          : open_.rbegin();
    node_ = std::move(*next);
    open_.erase(std::next(next).base());

    Subtree& subtree = node_.subtree;
    const std::size_t size = subtree.candidates.size();
    const Problem& problem = context_.problem;
    if (subtree.bound <= filter_.threshold()) return 0;
    if (!subtree.branches.empty()) {
      take_first_branch();
      return size;
    }
    ++nodes_;
    context_.log.count_nodes(setup_.technique, 1);
    filter_.consider(subtree.clique, size > 0);
    if (size == 0 || subtree.clique.size() >= problem.max_size() ||
        subtree.clique.size() + size < problem.min_size() || !keeps_to_constraints(subtree)) {
      note_searched();
      return 0;
    }
    if (tuning_.hand_over && nodes_solved_ > 0 && static_cast<double>(size) <= small_node_) {
      attempt_seconds_ = std::min(tuning_.hand_over_seconds,
                                  gains_.is_known() ? seconds_under(node_) : node_seconds_);
      start_fallback(Stage::kAttempting);
    } else {
      start_bounding();
    }
    return size * size / 16;
  }

  /// Whether an allowed clique can hold one of the candidates. Those that no longer fit are left
  /// out, unless a certificate would have to say why.
  bool keeps_to_constraints(Subtree& subtree) {
    if (context_.problem.constraints().empty()) return true;
    constraints_.load(context_.problem, subtree.clique, subtree.candidates);
    const std::optional<SizeRange> sizes = constraints_.propagate();
    if (!sizes || sizes->most == 0) return false;
    std::vector<Vertex> fitting;
    for (std::size_t i = 0; i < subtree.candidates.size(); ++i) {
      if (constraints_.marks[i] == NodeConstraints::Mark::kOpen)
        fitting.push_back(subtree.candidates[i]);
    }
    if (proofs_ == nullptr) subtree.candidates = std::move(fitting);
    return true;
  }

  /// For a subtree that another search has split off.
  void take_first_branch() {
    Node with = node_;
    const Vertex v = node_.subtree.branches.front();
    with.subtree.branches.clear();
    take(context_.problem.graph(), with.subtree, v);
    leave_out(node_.subtree, v);
    if (!node_.subtree.branches.empty()) {
      node_.subtree.fraction = with.subtree.fraction /= 2;
      open_.push_back(std::move(node_));
    }
    open_.push_back(std::move(with));
  }

  [[nodiscard]] NodeProof proof_of_node(NodeProof::Kind kind) const {
    return {kind, key_of(node_.subtree), node_.subtree.candidates.size()};
  }

  void note_searched() {
    if (proofs_ != nullptr) proofs_->add(proof_of_node(NodeProof::Kind::kSearched));
  }

  /// The relaxation's bound as far as it counts. A proof is long, so one for a node that goes on is
  /// written only each time that its time has doubled.
  Weight counted_bound(bool goes_on) {
    if (proofs_ == nullptr) return relaxation_->bound();
    const bool is_due = relaxation_->bound() < node_.bound() && stage_seconds_ > proof_due_;
    if (goes_on && relaxation_->bound() > filter_.threshold() && !is_due) return kPlusInfinity;
    proof_due_ = std::max(proof_due_, 2 * stage_seconds_);
    proof_ = proof_of_node(NodeProof::Kind::kBounded);
    proof_.multipliers = relaxation_->prove();
    return proof_.multipliers.bound;
  }

  /// Keeps of a branching what the node's multipliers show, and adds that to its proof.
  void prove(Branching& branching) {
    const auto excluded = [&](Vertex v, bool is_chosen) {
      return Exclusion{v, is_chosen, relaxation_->prove_if(v, is_chosen)};
    };
    for (const bool is_chosen : {true, false}) {
      std::vector<Vertex> proved;
      for (const Vertex v : is_chosen ? branching.left_out : branching.taken) {
        Exclusion exclusion = excluded(v, is_chosen);
        if (exclusion.proved.bound > filter_.threshold()) continue;
        proved.push_back(v);
        proof_.fixings.push_back(std::move(exclusion));
      }
      (is_chosen ? branching.left_out : branching.taken) = std::move(proved);
    }
    proof_.kind = NodeProof::Kind::kBranched;
    proof_.sides = {excluded(branching.vertex, true), excluded(branching.vertex, false)};
    branching.bound_with = proof_.sides[0].proved.bound;
    branching.bound_without = proof_.sides[1].proved.bound;
  }

  /// Hands in the proof of a node that has left the last `children` of the open ones.
  void finish_proof(std::size_t children) {
    if (proofs_ == nullptr) return;
    for (std::size_t i = 1; i <= children; ++i)
      proof_.children.push_back(key_of(open_[open_.size() - i].subtree));
    if (children < 2) proof_.sides.clear();
    proofs_->add(std::exchange(proof_, {}));
  }

  void start_fallback(Stage stage) {
    if (stage == Stage::kDelegated) note_searched();
    if (!fallback_) fallback_ = setup_.make_fallback(context_.sink);
    fallback_->start(node_.subtree);
    done_before_ = fallback_->counters().fraction_done;
    stage_ = stage;
    stage_seconds_ = 0;
  }

  void learn_from_attempt(bool finished) {
    const auto size = static_cast<double>(node_.subtree.candidates.size());
    if (!finished) {
      small_node_ = tuning_.hand_over_shrink * size;
    } else if (stage_seconds_ < attempt_seconds_ / 4) {
      small_node_ = std::max(small_node_, tuning_.hand_over_growth * size + 1);
    }
  }

  /// If the step fails for want of a library or of memory, the relaxation is dropped, and the
  /// fallback gets every node from then on.
  void use_relaxation(const auto& step) {
    const auto go_on_without = [&](std::string_view reason) {
      relaxation_.reset();
      context_.log.note(fmt::format("the search goes on without the {} bound: {}",
                                    name_of(setup_.technique), reason));
    };
    try {
      step();
    } catch (const LibraryError& error) {
      if (setup_.is_forced) throw;
      go_on_without(error.what());
    } catch (const std::bad_alloc&) {
      go_on_without("there is too little memory for it; raise the limit, or use fewer threads");
    }
  }

  void start_bounding() {
    if (!node_.start) node_.start = setup_.root_start.get();
    bool applies = false;
    if (relaxation_)
      use_relaxation([&] { applies = relaxation_->load(node_.subtree, node_.start.get()); });
    if (!applies) return start_fallback(Stage::kDelegated);
    stage_ = Stage::kBounding;
    is_hurried_ = false;
    stage_seconds_ = 0;
    proof_due_ = std::max(kFirstProofSeconds, 2 * node_seconds_);
  }

  /// Whether idle workers wait for `node_`, which has taken longer than usual.
  [[nodiscard]] bool is_overdue() const {
    return is_wanted_ && open_.empty() && node_.start && nodes_solved_ > 0 &&
           stage_seconds_ > node_seconds_;
  }

  /// Splits the only open node, if it is sure to branch and little work on it would be lost. A
  /// certificate has no step for that.
  void split_unbounded() {
    const bool is_waiting = stage_ == Stage::kIdle;
    if (proofs_ != nullptr || !is_open() || stage_ == Stage::kDelegated) return;
    if (!is_waiting && stage_seconds_ > node_seconds_ / 2) return;
    Node& node = is_waiting ? open_.back() : node_;
    // No subtree may start from a clique that is too large or too dear.
    if (node.runners_up.empty() || node.bound() <= filter_.threshold() ||
        node.subtree.clique.size() >= context_.problem.max_size() ||
        !keeps_to_constraints(node.subtree))
      return;
    std::erase_if(node.runners_up,
                  [&](Vertex v) { return std::ranges::count(node.subtree.candidates, v) == 0; });
    // Until the gains are known, idle workers are better used than trusted to a guess.
    const double nodes = gains_.is_known() ? nodes_under(node) : INFINITY;
    if (node.runners_up.empty() || nodes <= tuning_.early_branching_nodes) return;
    // It has no other branches, since only a branching gives runners-up.
    MEWC_ASSERT(node.subtree.branches.empty());
    Node parent = std::move(node);
    open_.clear();
    stage_ = Stage::kIdle;
    const Vertex vertex = parent.runners_up.back();
    parent.most_nodes = nodes;
    parent.parent_bound.reset();
    open_children(std::move(parent), vertex, kPlusInfinity, kPlusInfinity);
  }

  std::uint64_t improve() {
    if (!is_hurried_ && is_overdue()) is_hurried_ = relaxation_->hurry();
    // A node that is split off or saved starts afresh, so even the shortest slice gets somewhere.
    Relaxation::Step step{.goes_on = true};
    use_relaxation([&] {
      do {
        const Relaxation::Step next = relaxation_->improve(filter_.threshold());
        step = {next.goes_on, step.effort + next.effort + 1};
      } while (step.goes_on && step.effort < kUsualEffort &&
               relaxation_->bound() > filter_.threshold());
    });
    if (!relaxation_) {
      start_fallback(Stage::kDelegated);
      return step.effort;
    }
    node_.subtree.bound = std::min(node_.bound(), counted_bound(step.goes_on));
    const bool is_pruned = node_.bound() <= filter_.threshold();
    if (proof_.kind == NodeProof::Kind::kBounded && (step.goes_on || is_pruned)) finish_proof(0);
    if (step.goes_on && !is_pruned) return step.effort;

    if (is_hurried_ && !is_pruned) {
      stage_ = Stage::kIdle;
      branch(nodes_under(node_));
      return step.effort;
    }
    const double memory = static_cast<double>(std::min<std::uint64_t>(++nodes_solved_, 32));
    node_seconds_ += (stage_seconds_ - node_seconds_) / memory;
    if (is_pruned) {
      // Attempts would otherwise never reach nodes that the relaxation prunes before they get
      // small.
      small_node_ += tuning_.hand_over_drift;
      close_node();
    } else {
      record_gain(node_.bound());
      stage_ = Stage::kIdle;
      branch(INFINITY);
    }
    return step.effort;
  }

  void close_node() {
    record_gain(filter_.threshold());
    stage_ = Stage::kIdle;
  }

  void record_gain(Weight bound) {
    if (!node_.parent_bound) return;
    gains_.record(node_.took_vertex, gap(*node_.parent_bound) - gap(bound), gap(bound) == 0);
  }

  /// `most_nodes` is finite for an early branching.
  void branch(double most_nodes) {
    Branching branching = relaxation_->branch(filter_.threshold());
    if (proofs_ != nullptr) prove(branching);
    const Graph& graph = context_.problem.graph();
    Node node{std::move(node_.subtree), relaxation_->save()};
    node.most_nodes = most_nodes;
    node.runners_up = std::move(branching.runners_up);
    setup_.root_start.offer(node.start);

    Subtree& subtree = node.subtree;
    const auto size = static_cast<double>(subtree.candidates.size());
    for (const Vertex v : branching.left_out) leave_out(subtree, v);
    for (const Vertex v : branching.taken) {
      if (!take(graph, subtree, v)) return finish_proof(0);
    }
    // A much smaller node has a better bound, or is a case for the fallback.
    if (std::ranges::count(subtree.candidates, branching.vertex) == 0 ||
        static_cast<double>(subtree.candidates.size()) < tuning_.rebound_fraction * size) {
      MEWC_ASSERT(static_cast<double>(subtree.candidates.size()) < size);
      open_.push_back(std::move(node));
      return finish_proof(1);
    }

    // Below a node that started cold, the bound falls mostly because the multipliers go on
    // converging.
    if (node_.start && std::isinf(most_nodes)) node.parent_bound = subtree.bound;
    open_children(std::move(node), branching.vertex, branching.bound_with, branching.bound_without);
    finish_proof(2);
    // The oldest nodes are furthest from their turn.
    for (auto oldest = open_.begin(); !has_room_for_starts(); ++oldest) oldest->start.reset();
  }

  void open_children(Node node, Vertex vertex, Weight bound_with, Weight bound_without) {
    const double part = gains_.is_known() ? std::clamp(gains_.part_with(), 0.02, 0.98) : 0.5;
    Node with = node;
    with.took_vertex = true;
    take(context_.problem.graph(), with.subtree, vertex);
    with.subtree.bound = std::min(node.bound(), bound_with);
    with.subtree.fraction *= part;
    with.most_nodes *= part;

    node.took_vertex = false;
    leave_out(node.subtree, vertex);
    node.subtree.bound = std::min(node.bound(), bound_without);
    node.subtree.fraction -= with.subtree.fraction;
    node.most_nodes *= 1 - part;
    open_.push_back(std::move(node));
    open_.push_back(std::move(with));
  }

  [[nodiscard]] bool has_room_for_starts() const {
    std::size_t bytes = 0;
    for (const Node& node : open_) bytes += node.start ? node.start->bytes() : 0;
    return bytes <= tuning_.warm_start_megabytes << 20;
  }

  SearchContext context_;
  const Tuning& tuning_;
  ProofSink* proofs_;
  RelaxationSetup setup_;
  CliqueFilter filter_;
  NodeConstraints constraints_;
  std::unique_ptr<Relaxation> relaxation_;
  std::unique_ptr<TreeSearch> fallback_;

  std::vector<Node> open_;
  Node node_;
  Stage stage_ = Stage::kIdle;
  /// Whether a thief has gone without since the last slice, and whether `node_` branches early.
  bool is_wanted_ = false;
  bool is_hurried_ = false;

  /// Of `node_`, while it is being made, and the time at which that next needs one.
  NodeProof proof_;
  double proof_due_ = 0;

  BranchingGains gains_;
  /// Nodes with no more candidates are first attempted by the fallback.
  double small_node_;
  double attempt_seconds_ = 0;
  double stage_seconds_ = 0;
  /// A running mean, for the relaxation.
  double node_seconds_ = 0;
  double seconds_spent_ = 0;
  std::uint64_t nodes_ = 0;
  std::uint64_t nodes_solved_ = 0;
  /// Of all subtrees started, less what was dropped or given away.
  double fraction_kept_ = 0;
  /// The fallback's count when it got `node_`.
  double done_before_ = 0;
};

}  // namespace

std::unique_ptr<RelaxationSearch> make_relaxation_search(const SearchContext& context,
                                                         const RelaxationSetup& setup,
                                                         const RelaxationMaker& make_relaxation) {
  return std::make_unique<BranchAndBound>(context, setup, make_relaxation);
}

}  // namespace mewc
