#include "conflicts/elimination_order.hpp"

#include <algorithm>
#include <cmath>

namespace mewc {
namespace {

/// A search of a list, or a change to the queue, takes as long as so many looks at an entry.
constexpr std::uint64_t kWorkPerSearch = 20;
/// In a longer list, a few vertices are sought one by one.
constexpr std::size_t kMostScannedNeighbours = 128;
/// A large graph that only grows denser will not come apart, and is given up early.
constexpr std::size_t kLeastSparePairs = 100000;
constexpr std::size_t kArcsPerSparePair = 32;
constexpr std::uint64_t kNoKey = ~std::uint64_t{0};

}  // namespace

GreedyOrder::GreedyOrder(const LinkGraph& graph, Rule rule, std::size_t most_width, Random random)
    : rule_(rule),
      most_width_(most_width),
      is_gone_(graph.size()),
      ties_(graph.size()),
      keys_(graph.size(), kNoKey),
      marks_(graph.size()),
      work_(2 * kWorkPerSearch * graph.size() + graph.ends.size()),
      spare_pairs_(kLeastSparePairs + graph.ends.size() / kArcsPerSparePair) {
  lists_.reserve(graph.size());
  for (Vertex v = 0; v < graph.size(); ++v) {
    lists_.emplace_back(graph.neighbours(v).begin(), graph.neighbours(v).end());
    degrees_.push_back(static_cast<Vertex>(graph.degree(v)));
    ties_[v] = static_cast<std::uint32_t>(random.next() >> 33);
  }
  if (rule == Rule::kSweep) number_by_breadth(graph);
}

void GreedyOrder::number_by_breadth(const LinkGraph& graph) {
  std::vector<Vertex> reached;
  std::uint32_t number = 0;
  for (Vertex start = 0; start < graph.size(); ++start) {
    if (marks_[start] != 0) continue;
    // The last vertex that one search reaches is at an end, where the next one starts.
    reached = {start};
    for (std::uint8_t search = 1; search <= 2; ++search) {
      reached = {reached.back()};
      marks_[reached[0]] = search;
      for (std::size_t i = 0; i < reached.size(); ++i) {
        for (const Vertex u : graph.neighbours(reached[i])) {
          if (std::exchange(marks_[u], search) != search) reached.push_back(u);
        }
      }
    }
    for (const Vertex v : reached) ties_[v] = number++;
  }
  std::ranges::fill(marks_, 0);
}

bool GreedyOrder::step() {
  if (scored_ < lists_.size()) {
    score(scored_++);
    return true;
  }
  if (queue_.empty()) return false;
  const auto [key, v] = queue_.top();
  queue_.pop();
  work_ += kWorkPerSearch;
  if (key != keys_[v]) return true;
  if (degrees_[v] > most_width_ || spare_pairs_ < most_width_ * most_width_) return false;
  spare_pairs_ += degrees_[v];

  drop_eliminated(v);
  const std::vector<Vertex> scope = std::exchange(lists_[v], {});
  is_gone_[v] = true;
  keys_[v] = kNoKey;
  plan_.order.push_back(v);
  plan_.scopes.insert(plan_.scopes.end(), scope.begin(), scope.end());
  plan_.offsets.push_back(plan_.scopes.size());
  for (std::size_t i = 0; i < scope.size(); ++i) {
    --degrees_[scope[i]];
    work_ += kWorkPerSearch * i;
    for (const Vertex earlier : std::span(scope).first(i)) {
      if (!are_joined(scope[i], earlier)) join(scope[i], earlier);
    }
  }
  for (const Vertex u : scope) score(u);
  return true;
}

bool GreedyOrder::are_joined(Vertex a, Vertex b) const {
  return std::ranges::binary_search(lists_[a], b);
}

void GreedyOrder::join(Vertex a, Vertex b) {
  if (lists_[a].size() > lists_[b].size()) std::swap(a, b);
  --spare_pairs_;
  // Their common neighbours have one pair less to join.
  constexpr std::uint64_t kOnePair = std::uint64_t{1} << 32;
  for (const Vertex u :
       std::span(lists_[a]).first(rule_ == Rule::kLeastFill ? lists_[a].size() : 0)) {
    work_ += kWorkPerSearch / 4;
    if (keys_[u] != kNoKey && are_joined(u, b)) queue_.emplace(keys_[u] -= kOnePair, u);
  }
  for (const auto& [v, other] : {std::pair(a, b), std::pair(b, a)}) {
    work_ += kWorkPerSearch + lists_[v].size() / 16;
    lists_[v].insert(std::ranges::lower_bound(lists_[v], other), other);
    ++degrees_[v];
  }
}

void GreedyOrder::drop_eliminated(Vertex v) {
  work_ += lists_[v].size();
  std::erase_if(lists_[v], [&](Vertex u) { return is_gone_[u]; });
}

void GreedyOrder::score(Vertex v) {
  work_ += 2 * kWorkPerSearch;
  if (rule_ != Rule::kSweep && degrees_[v] > most_width_) {
    keys_[v] = kNoKey;
    return;
  }
  std::uint64_t value = rule_ == Rule::kFewestNeighbours ? degrees_[v] : 0;
  if (rule_ == Rule::kLeastFill) {
    drop_eliminated(v);
    const std::vector<Vertex>& scope = lists_[v];
    std::size_t joined = 0;
    for (const Vertex u : scope) marks_[u] = 1;
    for (const Vertex u : scope) {
      work_ += std::min(lists_[u].size(), kMostScannedNeighbours);
      if (lists_[u].size() > kMostScannedNeighbours) {
        joined += std::ranges::count_if(scope, [&](Vertex x) { return are_joined(u, x); });
      } else {
        for (const Vertex x : lists_[u]) joined += marks_[x];
      }
    }
    for (const Vertex u : scope) marks_[u] = 0;
    value = (scope.size() * scope.size() - scope.size() - joined) / 2;
  }
  const std::uint64_t key = value << 32 | ties_[v];
  if (std::exchange(keys_[v], key) != key) queue_.emplace(key, v);
}

EliminationPlan GreedyOrder::finish() {
  const std::size_t n = plan_.order.size();
  std::vector<Vertex> steps(n);
  for (Vertex step = 0; step < n; ++step) steps[plan_.order[step]] = step;
  for (Vertex& v : plan_.scopes) v = steps[v];

  // A table waits for the first step of its scope. Its choices, a bit each, stay to the end.
  std::vector<Vertex> inputs(n);
  std::vector<double> waiting_bytes(n);
  double bytes = 0;
  for (std::size_t step = 0; step < n; ++step) {
    std::sort(plan_.scopes.data() + plan_.offsets[step],
              plan_.scopes.data() + plan_.offsets[step + 1], std::greater{});
    const std::span scope = plan_.scope(step);
    const double entries = std::ldexp(1.0, static_cast<int>(scope.size()));
    plan_.work += entries * (2 + inputs[step]) + EliminationPlan::kWorkPerTable;
    bytes += entries * sizeof(Weight) + entries / 8;
    plan_.bytes = std::max(plan_.bytes, bytes);
    bytes -= waiting_bytes[step];
    if (scope.empty()) continue;
    ++inputs[scope.back()];
    waiting_bytes[scope.back()] += entries * sizeof(Weight);
  }
  return std::move(plan_);
}

}  // namespace mewc
