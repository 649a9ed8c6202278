#include "conflicts/elimination.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

#include "system/assert.hpp"
#include "system/memory.hpp"
#include "system/memory_block.hpp"

namespace mewc {
namespace {

constexpr double kWorkPerSlice = 5e5;
constexpr std::size_t kBlockBits = 9;

/// For each subset of the steps, as a number of bits, `first` and their sum.
template <class Sum, class Step>
void fill_subset_sums(std::vector<Sum>& sums, Sum first, std::span<const Step> steps) {
  sums.resize(std::size_t{1} << steps.size());
  sums[0] = first;
  for (std::size_t bit = 0; bit < steps.size(); ++bit) {
    const std::size_t half = std::size_t{1} << bit;
    for (std::size_t i = 0; i < half; ++i) sums[half + i] = sums[i] + static_cast<Sum>(steps[bit]);
  }
}

template <class Step>
Step subset_sum(const std::vector<Step>& steps, std::size_t bits) {
  Step sum = 0;
  for (; bits != 0; bits &= bits - 1) sum += steps[std::countr_zero(bits)];
  return sum;
}

}  // namespace

Elimination::Elimination(const LinkGraph& graph, const Tuning& tuning)
    : graph_(graph), tuning_(tuning), least_left_(graph.size()) {}

double Elimination::work_left() const {
  return plan_ ? std::max(0.0, plan_->work - table_work_) : INFINITY;
}

void Elimination::advance() {
  if (state_ == State::kOrdering) return try_orders();
  const double end = table_work_ + kWorkPerSlice;
  while (state_ == State::kFilling && table_work_ < end) {
    if (step_ == graph_.size()) return read_choices();
    if (next_entry_ == 0) start_table();
    fill_block();
    if (next_entry_ >> plan_->scope(step_).size() != 0) end_table();
  }
}

void Elimination::try_orders() {
  using Rule = GreedyOrder::Rule;
  constexpr std::array kRules{Rule::kFewestNeighbours, Rule::kSweep, Rule::kLeastFill};
  const std::uint64_t before = order_ ? order_->work() : 0;
  if (!order_) {
    const std::size_t most_entries = (tuning_.elimination_megabytes << 20) / sizeof(Weight);
    order_.emplace(graph_, kRules.at(std::min(tries_, kRules.size() - 1)),
                   std::bit_width(most_entries) - 2, Random(tries_));
  }
  bool goes_on = true;
  while (goes_on && static_cast<double>(order_->work() - before) < kWorkPerSlice)
    goes_on = order_->step();
  order_work_ += static_cast<double>(order_->work() - before);
  if (!goes_on) end_order();
}

void Elimination::end_order() {
  ++tries_;
  least_left_ = std::min(least_left_, order_->vertices_left());
  if (order_->vertices_left() == 0) {
    EliminationPlan plan = order_->finish();
    // Looking the limits up takes longer than filling small tables.
    constexpr double kFewBytes = 1 << 24;
    const bool fits = plan.bytes <= std::ldexp(tuning_.elimination_megabytes, 20) &&
                      (plan.bytes < kFewBytes || plan.bytes < usable_bytes() / 4);
    if (fits && plan.work < work_left()) plan_ = std::move(plan);
  }
  order_.reset();
  if (!plan_) {
    // The nearer a try has come, the more are worth making.
    constexpr std::size_t kLeastLeft = 16;
    if (tries_ > 1 && (tries_ - 1) * std::max(least_left_, kLeastLeft) > tuning_.order_tries)
      state_ = State::kFailed;
    return;
  }
  if (order_work_ < tuning_.order_fraction * plan_->work) return;
  state_ = State::kFilling;
  tables_.resize(graph_.size());
  earlier_steps_.resize(graph_.size());
  choices_.resize(graph_.size());
}

void Elimination::start_table() {
  const Vertex v = plan_->order[step_];
  const std::span scope = plan_->scope(step_);
  const std::size_t low_bits = std::min(scope.size(), kBlockBits);
  const std::size_t entries = std::size_t{1} << scope.size();
  tables_[step_] = allocate_block(entries * sizeof(Weight));
  choices_[step_].resize(divide_up<std::size_t>(entries, 64));

  links_.assign(scope.size(), 0);
  conflict_bits_ = 0;
  const std::span neighbours = graph_.neighbours(v);
  for (std::size_t bit = 0; bit < scope.size(); ++bit) {
    const Vertex u = plan_->order[scope[bit]];
    const auto found = std::ranges::lower_bound(neighbours, u);
    if (found == neighbours.end() || *found != u) continue;
    const Weight link = graph_.links[graph_.offsets[v] + (found - neighbours.begin())];
    if (link == kConflict) conflict_bits_ |= std::size_t{1} << bit;
    if (link != kConflict) links_[bit] = link;
  }
  fill_subset_sums<Weight, Weight>(gains_, graph_.weights[v], std::span(links_).first(low_bits));

  inputs_.resize(earlier_steps_[step_].size());
  for (std::size_t i = 0; i < inputs_.size(); ++i) {
    const Vertex earlier = earlier_steps_[step_][i];
    const std::span its_scope = plan_->scope(earlier);
    Input& input = inputs_[i];
    input.strides.assign(scope.size(), 0);
    std::size_t found = 0;
    for (std::size_t bit = 0; bit < scope.size(); ++bit) {
      if (scope[bit] == its_scope[found]) input.strides[bit] = std::size_t{1} << found++;
    }
    // Its highest bit is the present vertex, and all its others are in the scope.
    MEWC_ASSERT(found + 1 == its_scope.size() && its_scope[found] == step_);
    input.without = reinterpret_cast<const Weight*>(tables_[earlier].get());
    input.with = input.without + (std::size_t{1} << found);
    fill_subset_sums<std::uint32_t, std::size_t>(input.places, 0,
                                                 std::span(input.strides).first(low_bits));
  }
}

void Elimination::fill_block() {
  const std::size_t size = gains_.size();
  const std::size_t first = next_entry_;
  Weight* const without = reinterpret_cast<Weight*>(tables_[step_].get()) + first;
  std::array<Weight, std::size_t{1} << kBlockBits> with;
  const Weight high_gain = subset_sum(links_, first);
  for (std::size_t i = 0; i < size; ++i) {
    without[i] = 0;
    with[i] = gains_[i] + high_gain;
  }
  for (const Input& input : inputs_) {
    const std::size_t start = subset_sum(input.strides, first);
    const Weight* const its_without = input.without + start;
    const Weight* const its_with = input.with + start;
    const std::uint32_t* const places = input.places.data();
    for (std::size_t i = 0; i < size; ++i) {
      without[i] += its_without[places[i]];
      with[i] += its_with[places[i]];
    }
  }
  const std::size_t conflicts = conflict_bits_;
  for (std::size_t start = 0; start < size && (first & conflicts) == 0; start += 64) {
    std::uint64_t bits = 0;
    for (std::size_t i = std::min(size, start + 64); i-- > start;) {
      // A jump here would be a coin toss.
      const Weight gain =
          std::max<Weight>(0, with[i] - without[i]) * ((i & conflicts) == 0 ? 1 : 0);
      without[i] += gain;
      bits = 2 * bits + (gain != 0 ? 1 : 0);
    }
    choices_[step_][(first + start) / 64] = bits;
  }
  next_entry_ += size;
  table_work_ += static_cast<double>(size * (2 + inputs_.size()));
}

void Elimination::end_table() {
  for (const Vertex earlier : earlier_steps_[step_]) tables_[earlier].reset();
  if (const std::span scope = plan_->scope(step_); scope.empty()) {
    weight_ += *reinterpret_cast<const Weight*>(tables_[step_].get());
  } else {
    earlier_steps_[scope.back()].push_back(static_cast<Vertex>(step_));
  }
  table_work_ += EliminationPlan::kWorkPerTable;
  next_entry_ = 0;
  ++step_;
}

void Elimination::read_choices() {
  choice_.resize(graph_.size());
  for (std::size_t step = graph_.size(); step-- > 0;) {
    std::size_t entry = 0;
    const std::span scope = plan_->scope(step);
    for (std::size_t bit = 0; bit < scope.size(); ++bit)
      entry |= std::size_t{choice_[plan_->order[scope[bit]]]} << bit;
    choice_[plan_->order[step]] = choices_[step][entry / 64] >> entry % 64 & 1;
  }
  MEWC_ASSERT(graph_.weigh(choice_) == weight_);
  choices_ = {};
  state_ = State::kDone;
}

}  // namespace mewc
