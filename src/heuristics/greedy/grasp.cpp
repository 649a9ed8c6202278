// GRASP, after the report: each retry builds a clique from random picks among the best candidates,
// then improves it by exchanging k of its vertices. Retries are independent tasks.

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>

#include "heuristics/greedy/drop_and_rebuild.hpp"

namespace mewc {
namespace {

constexpr std::uint64_t kUsualRetries = 1000;

class Grasp final : public Method {
 public:
  Grasp(const SearchGraph& graph, const Parameters& parameters)
      : graph_(graph),
        alpha_(parameters.real("grasp-alpha")),
        exchange_(parameters.count("grasp-exchange")),
        restarts_(parameters.text("grasp-search") == "restart") {
    if (parameters.is_number("grasp-retries")) retries_ = parameters.count("grasp-retries");
    if (restarts_) by_degree_ = ranked_by_degree(graph);
    if (parameters.text("grasp-score") == "weight") {
      strengths_ = strengths(graph);
      restrict(graph.vertices(), first_list_, [&](Vertex v) { return strengths_[v]; });
    }
  }

  [[nodiscard]] std::uint64_t default_iterations() const override {
    return retries_.value_or(scaled_budget(graph_, kUsualRetries));
  }
  [[nodiscard]] std::uint64_t most_iterations() const override {
    return retries_.value_or(kEndless);
  }
  void adopt(const Clique& clique) override { initial_ = clique.vertices; }

  void run(Task& task) const override {
    if (task.iteration == 0 && !initial_.empty()) {
      task.state.assign(initial_);
      task.offer();
    } else {
      construct(task);
    }
    if (exchange_ == 0) return;
    if (restarts_) {
      restart_without_each_tuple(task);
      return;
    }
    drop_and_rebuild(task, Rule::kGain);
    if (exchange_ > 1) drop_and_rebuild(task, Rule::kGain, exchange_);
  }

 private:
  /// The restricted candidate list: scores of at least best / (1 + alpha). It is written as a
  /// distance below the best, which also makes sense when that is negative.
  template <class Score>
  void restrict(std::span<const Vertex> candidates, std::vector<Vertex>& list, Score score) const {
    double best = std::numeric_limits<double>::lowest();
    for (const Vertex v : candidates) best = std::max(best, score(v));
    const double least = best - std::abs(best) * alpha_ / (1 + alpha_);
    list.clear();
    for (const Vertex v : candidates) {
      if (score(v) >= least) list.push_back(v);
    }
  }

  void construct(Task& task) const {
    const auto any_of = [&](const auto& list) { return list[task.random.below(list.size())]; };
    const bool by_gain = strengths_.empty();
    auto& list = task.scratch<std::vector<Vertex>>();
    const auto choose = [&](std::span<const Vertex> candidates) {
      restrict(candidates, list, [&](Vertex v) {
        return by_gain ? static_cast<double>(task.state.gain(v)) : strengths_[v];
      });
      return any_of(list);
    };
    task.state.add(by_gain ? random_start(graph_, task.random) : any_of(first_list_));
    grow(task, choose, AtLoss::kGoOn);
  }

  /// The report's Algorithm 19: its local search, from the beginning, on the graph without a tuple.
  void restart_without_each_tuple(Task& task) const {
    const std::vector<Vertex> members = task.state.clique().vertices;
    any_tuple(members, std::min(exchange_, members.size()), [&](std::span<const Vertex> tuple) {
      const auto first = std::ranges::find_if(
          by_degree_, [&](Vertex v) { return !std::ranges::binary_search(tuple, v); });
      task.state.clear();
      if (first != by_degree_.end()) search_from(task, *first, Rule::kFirst, tuple);
      return task.stopped();
    });
  }

  const SearchGraph& graph_;
  double alpha_;
  std::size_t exchange_;
  bool restarts_;
  std::optional<std::uint64_t> retries_;
  std::vector<Vertex> by_degree_;
  /// Empty if candidates are scored by their gain.
  std::vector<double> strengths_;
  /// The list for the first vertex is the same in every retry, and takes a pass over the graph.
  std::vector<Vertex> first_list_;
  std::vector<Vertex> initial_;
};

}  // namespace

MethodEntry grasp_method() {
  return {{"grasp",
           "many randomised greedy cliques, each improved by exchanges",
           {real_parameter("grasp-alpha", "0.1", 0, 1e6,
                           "pick among the scores of at least best / (1 + alpha)"),
            whole_parameter("grasp-retries", "auto", 1, 1e15,
                            "most cliques to build; auto: until the limit, else 20 to 1000"),
            whole_parameter("grasp-exchange", "1", 0, 8, "vertices to take out at a time"),
            choice_parameter("grasp-score", {"gain", "weight"},
                             "a candidate's score: its gain, or the sum of all its weights"),
            choice_parameter("grasp-search", {"rebuild", "restart"},
                             "after taking vertices out: rebuild the rest, or search anew")}},
          make_method<Grasp>};
}

}  // namespace mewc
