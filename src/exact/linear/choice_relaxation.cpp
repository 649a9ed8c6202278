#include "exact/linear/choice_relaxation.hpp"

#include <algorithm>
#include <limits>
#include <optional>
#include <utility>

#include "exact/linear/dual_ascent.hpp"
#include "search/tuning.hpp"
#include "system/assert.hpp"

namespace mewc {
namespace {

constexpr std::uint64_t kEntriesPerEffort = 400;
constexpr std::uint64_t kEntriesPerStep = 1000 * kEntriesPerEffort;

/// It serves the nodes inside the one that it was saved at, while the threshold is no lower.
struct ChoiceStart final : RelaxationStart {
  ChoiceStart(DualAscent saved, Weight at_threshold)
      : ascent(std::move(saved)), threshold(at_threshold) {}

  [[nodiscard]] std::size_t bytes() const override {
    const CostNetwork& network = ascent.network();
    return sizeof(NetworkCost) * (network.message_count + 2 * network.unary.size());
  }

  DualAscent ascent;
  Weight threshold;
  /// What such a node's clique holds, and the vertices that it may have besides.
  std::vector<Vertex> required;
  std::vector<Vertex> allowed;
};

class ChoiceRelaxation final : public Relaxation {
 public:
  ChoiceRelaxation(CliqueFilter& filter, VertexSets classes)
      : filter_(filter),
        context_(filter.context()),
        tuning_(context_.tuning),
        is_certified_(context_.goal.proofs != nullptr),
        classes_(std::move(classes)),
        class_of_(context_.problem.vertex_count()),
        failures_(classes_.size(), 1) {
    for (std::size_t c = 0; c < classes_.size(); ++c) {
      for (const Vertex v : classes_[c]) class_of_[v] = c;
    }
  }

  bool load(const Subtree& node, const RelaxationStart* start) override {
    clique_ = node.clique;
    candidates_ = node.candidates;
    sweeps_ = 0;
    const auto* saved = dynamic_cast<const ChoiceStart*>(start);
    is_new_ = saved == nullptr || !resume(*saved);
    if (is_new_) build();
    return true;
  }

  Step improve(Weight threshold) override {
    bool goes_on = true;
    for (const std::uint64_t end = work_ + kEntriesPerStep; goes_on && work_ < end;) {
      goes_on = sweep(std::max(threshold, filter_.threshold()));
      work_ += ascent_->take_work() + kEntriesPerEffort;
    }
    return {goes_on, std::exchange(work_, 0) / kEntriesPerEffort};
  }

  [[nodiscard]] Weight bound() const override {
    if (is_closed_at_) return *is_closed_at_;
    return network().most_weight(ascent_->bound());
  }

  Branching branch(Weight threshold) override {
    threshold_ = threshold;
    required_ = network().fixed;
    VertexBits possible(class_of_.size(), required_);
    std::optional<std::size_t> chosen;
    double best_score = 0;
    for (std::size_t i = 0; i < ascent_->domains().size(); ++i) {
      const auto& domain = ascent_->domains()[i];
      std::size_t values = 0;
      for (const std::uint32_t a : domain) {
        if (is_certified_ && bound_for(i, a) <= threshold) continue;
        possible.insert(vertices_of(i, a));
        ++values;
      }
      if (domain.size() == 1) {
        std::ranges::copy(vertices_of(i, domain[0]), std::back_inserter(required_));
      } else if (const double score = urgency(i, values); score > best_score) {
        best_score = score;
        chosen = i;
      }
    }
    allowed_ = possible.list();

    Branching branching;
    const VertexBits members(class_of_.size(), clique_);
    std::ranges::copy_if(required_, std::back_inserter(branching.taken),
                         [&](Vertex v) { return !members.contains(v); });
    std::ranges::copy_if(candidates_, std::back_inserter(branching.left_out),
                         [&](Vertex v) { return !possible.contains(v); });
    branching.vertex = candidates_.front();
    if (chosen) choose_value(*chosen, branching);
    return branching;
  }

  [[nodiscard]] ProvedBound prove() const override { return {bound(), ascent_->text()}; }

  [[nodiscard]] ProvedBound prove_if(Vertex candidate, bool is_chosen) const override {
    for (std::size_t i = 0; is_chosen && i < ascent_->domains().size(); ++i) {
      if (class_of_variable(i) != class_of_[candidate]) continue;
      for (const std::uint32_t a : ascent_->domains()[i]) {
        if (std::ranges::count(vertices_of(i, a), candidate) > 0) return {bound_for(i, a)};
      }
    }
    return {};
  }

  std::shared_ptr<const RelaxationStart> save() override {
    auto start = std::make_shared<ChoiceStart>(*ascent_, threshold_);
    start->required = required_;
    start->allowed = allowed_;
    return start;
  }

 private:
  [[nodiscard]] const CostNetwork& network() const { return ascent_->network(); }
  [[nodiscard]] const std::vector<Vertex>& vertices_of(std::size_t i, std::uint32_t a) const {
    return network().vertices[network().variables[i].first + a];
  }
  /// "None" is a variable's last value, so this has a vertex unless "none" is all that is left.
  [[nodiscard]] std::optional<std::size_t> class_of_variable(std::size_t i) const {
    const std::vector<Vertex>& vertices = vertices_of(i, 0);
    return vertices.empty() ? std::nullopt : std::optional(class_of_[vertices.front()]);
  }

  /// For the cliques with this value.
  [[nodiscard]] Weight bound_for(std::size_t i, std::uint32_t a) const {
    return network().most_weight(ascent_->bound() + ascent_->belief(i, a) - ascent_->least(i));
  }

  void start_on(CostNetwork network) {
    work_ += 8 * network.tables.size();
    ascent_.emplace(std::make_shared<CostNetwork>(std::move(network)), context_.simd);
    is_closed_at_.reset();
  }

  void build() {
    VertexSets classes(classes_.size());
    for (const Vertex v : candidates_) classes[class_of_[v]].push_back(v);
    std::erase_if(classes, [](const auto& members) { return members.empty(); });
    work_ += 8 * candidates_.size() * candidates_.size();
    was_reduced_ = false;
    start_on(CostNetwork(context_.problem, clique_, classes, is_certified_));
  }

  bool resume(const ChoiceStart& start) {
    const VertexBits members(class_of_.size(), clique_);
    const VertexBits allowed(class_of_.size(), start.allowed);
    if (filter_.threshold() < start.threshold || !members.contains(start.required) ||
        !allowed.contains(clique_) || !allowed.contains(candidates_)) {
      return false;
    }
    ascent_ = start.ascent;
    is_closed_at_.reset();
    VertexBits present = members;
    present.insert(candidates_);
    std::vector<Vertex> taken;
    for (std::size_t i = 0; i < ascent_->domains().size(); ++i) {
      // A value must lie in the node, and hold all that the clique has of its variable.
      taken.clear();
      for (const std::uint32_t a : ascent_->domains()[i]) {
        std::ranges::copy_if(vertices_of(i, a), std::back_inserter(taken),
                             [&](Vertex v) { return members.contains(v); });
      }
      ascent_->keep_if(i, [&](std::uint32_t a) {
        const std::vector<Vertex>& own = vertices_of(i, a);
        return present.contains(own) &&
               std::ranges::all_of(taken, [&](Vertex v) { return std::ranges::count(own, v) > 0; });
      });
    }
    work_ += 40 * candidates_.size();
    return true;
  }

  /// Returns whether another sweep is likely to pay.
  bool sweep(Weight threshold) {
    const NetworkCost most_cost = network().most_cost(threshold);
    const NetworkCost before = ascent_->bound();
    const std::size_t values_before = ascent_->value_count();
    if (before <= most_cost && !is_certified_) keep_allowed_sizes();
    constexpr NetworkCost kKeepsAll = std::numeric_limits<NetworkCost>::max() / 2;
    if (const auto failed = ascent_->sweep(is_certified_ ? kKeepsAll : most_cost)) blame(*failed);
    ++sweeps_;
    bool goes_on = false;
    if (ascent_->bound() > most_cost) {
      // Values went because of the threshold, so this says no more than that it is not passed.
      if (!is_certified_) is_closed_at_ = threshold;
      if (last_branch_) ++failures_[*last_branch_];
    } else {
      const auto gain = static_cast<double>(ascent_->bound() - before);
      const auto gap = static_cast<double>(most_cost - ascent_->bound());
      const bool lost_values = static_cast<double>(ascent_->value_count()) <
                               tuning_.ascent_value_fraction * static_cast<double>(values_before);
      goes_on = is_new_
                    ? sweeps_ < tuning_.ascent_root_sweeps &&
                          (sweeps_ < 3 || gain * tuning_.ascent_root_sweeps_ahead > gap)
                    : sweeps_ < tuning_.ascent_sweeps && gain * tuning_.ascent_sweeps_ahead > gap;
      goes_on = goes_on || lost_values;
      if (is_new_ || !goes_on) goes_on = offer_decoded(most_cost) || goes_on;
      if (!is_certified_ && (!goes_on || sweeps_ == 2)) goes_on = simplify(!goes_on) || goes_on;
    }
    return goes_on;
  }

  /// Removes the values with which the clique must end up too small or too large.
  void keep_allowed_sizes() {
    const Problem& problem = context_.problem;
    if (!problem.has_size_limit()) return;
    std::vector<std::ranges::minmax_result<std::size_t>> ranges;
    std::size_t least = network().fixed.size();
    std::size_t most = least;
    for (std::size_t i = 0; i < ascent_->domains().size(); ++i) {
      ranges.push_back({kNoSizeLimit, 0});
      for (const std::uint32_t a : ascent_->domains()[i]) {
        ranges[i].min = std::min(ranges[i].min, vertices_of(i, a).size());
        ranges[i].max = std::max(ranges[i].max, vertices_of(i, a).size());
      }
      least += ranges[i].min;
      most += ranges[i].max;
    }
    for (std::size_t i = 0; i < ranges.size(); ++i) {
      ascent_->keep_if(i, [&](std::uint32_t a) {
        const std::size_t size = vertices_of(i, a).size();
        return most - ranges[i].max + size >= problem.min_size() &&
               least - ranges[i].min + size <= problem.max_size();
      });
    }
  }

  /// Returns whether that raised the threshold.
  bool offer_decoded(NetworkCost most_cost) {
    if (ascent_->decode(values_) > most_cost) return false;
    std::vector<Vertex> clique = network().fixed;
    for (std::size_t i = 0; i < values_.size(); ++i) {
      std::ranges::copy(vertices_of(i, values_[i]), std::back_inserter(clique));
    }
    const Weight before = filter_.threshold();
    filter_.consider(clique, false);
    return filter_.threshold() > before;
  }

  /// Goes on with a smaller network, if it has lost enough values or can merge variables.
  bool simplify(bool is_stalled) {
    const auto has_shrunk = [&](double fraction) {
      return static_cast<double>(ascent_->value_count()) <
             fraction * static_cast<double>(ascent_->first_value_count());
    };
    if (!is_new_ && !(is_stalled && has_shrunk(tuning_.network_shrink_fraction))) return false;
    if (tuning_.dominance && context_.goal.heaviest_only && network().is_exact()) {
      // The empty clique is no solution, so the last vertex must not be traded for "none".
      ascent_->remove_dominated(context_.problem.has_size_limit() || filter_.threshold() < 0,
                                context_.goal.breaks_ties);
    }
    if (!has_shrunk(tuning_.ascent_value_fraction) && (!is_new_ || was_reduced_)) return false;
    work_ += ascent_->take_work();
    was_reduced_ = true;
    CostNetwork smaller = network().reduced(ascent_->domains());
    start_on(std::move(smaller));
    is_new_ = true;
    sweeps_ = 0;
    return true;
  }

  void blame(std::size_t i) {
    if (const auto own = class_of_variable(i)) ++failures_[*own];
  }

  /// Few values, many tables and many failures (dom/wdeg, of Boussemart and others).
  [[nodiscard]] double urgency(std::size_t i, std::size_t values) const {
    // Its value is as good as taken.
    if (values < 2) return std::numeric_limits<double>::min();
    double tables = 1;
    for (const CostNetwork::Arc& arc : network().variables[i].arcs) {
      tables += ascent_->domains()[arc.other].size() > 1 ? 1 : 0;
    }
    return tables * failures_[class_of_variable(i).value()] / static_cast<double>(values);
  }

  void choose_value(std::size_t i, Branching& branching) {
    std::vector<std::uint32_t> order = ascent_->domains()[i];
    std::ranges::stable_sort(order, {}, [&](std::uint32_t a) { return ascent_->belief(i, a); });
    const std::size_t place = vertices_of(i, order[0]).empty() ? 1 : 0;
    branching.vertex = vertices_of(i, order[place]).front();
    branching.bound_with = bound_for(i, order[place]);
    branching.bound_without = bound_for(i, order[1 - place]);
    last_branch_ = class_of_[branching.vertex];
  }

  CliqueFilter& filter_;
  const SearchContext& context_;
  const Tuning& tuning_;
  /// A certificate has one set of multipliers for each node. So no value may go before the node
  /// branches, "none" never goes, and the network is not reduced.
  bool is_certified_;
  VertexSets classes_;
  std::vector<std::size_t> class_of_;
  /// For each class, one more than the nodes that were pruned at it.
  std::vector<double> failures_;
  std::optional<std::size_t> last_branch_;

  std::vector<Vertex> clique_;
  std::vector<Vertex> candidates_;
  std::optional<DualAscent> ascent_;
  std::optional<Weight> is_closed_at_;
  /// Whether the messages started from 0 at this node.
  bool is_new_ = false;
  bool was_reduced_ = false;
  std::size_t sweeps_ = 0;
  std::uint64_t work_ = 0;
  std::vector<std::uint32_t> values_;
  // Of the last branching, as in ChoiceStart.
  Weight threshold_ = kMinusInfinity;
  std::vector<Vertex> required_;
  std::vector<Vertex> allowed_;
};

}  // namespace

std::unique_ptr<Relaxation> make_choice_relaxation(CliqueFilter& filter, VertexSets classes) {
  return std::make_unique<ChoiceRelaxation>(filter, std::move(classes));
}

}  // namespace mewc
