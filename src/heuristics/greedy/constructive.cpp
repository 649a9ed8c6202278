// The report's two deterministic methods: one greedy clique, and a local search from one.
//
// The report starts once, from the best vertex. Here iteration i starts from the i-th best, so a
// larger budget buys something.

#include <algorithm>
#include <utility>

#include "heuristics/greedy/drop_and_rebuild.hpp"

namespace mewc {
namespace {

/// A single greedy clique often falls short of a least size.
constexpr std::uint64_t kStartsWithLeastSize = 100;

class RankedStarts : public Method {
 public:
  RankedStarts(const SearchGraph& graph, std::vector<Vertex> starts)
      : starts_(std::move(starts)), has_least_size_(graph.problem().min_size() > 1) {}

  [[nodiscard]] std::uint64_t default_iterations() const override {
    return has_least_size_ ? std::min(kStartsWithLeastSize, most_iterations()) : 1;
  }
  [[nodiscard]] std::uint64_t most_iterations() const override { return starts_.size(); }
  void adopt(const Clique& clique) override { initial_ = clique.vertices; }

  void run(Task& task) const override {
    if (task.iteration == 0 && !initial_.empty()) {
      task.state.assign(initial_);
      improve(task);
    } else {
      start_from(task, starts_[task.iteration]);
    }
  }

 private:
  virtual void start_from(Task& task, Vertex first) const = 0;
  virtual void improve(Task& task) const = 0;

  std::vector<Vertex> starts_;
  bool has_least_size_;
  std::vector<Vertex> initial_;
};

Rule rule_named(std::string_view name) {
  if (name == "look-ahead") return Rule::kLookAhead;
  if (name == "degree") return Rule::kDegree;
  if (name == "edge") return Rule::kEdge;
  return name == "first" ? Rule::kFirst : Rule::kGain;
}

class Constructive final : public RankedStarts {
 public:
  Constructive(const SearchGraph& graph, const Parameters& parameters)
      : RankedStarts(graph, parameters.text("constructive-first") == "degree"
                                ? ranked_by_degree(graph)
                                : ranked_by(graph, strengths(graph))),
        next_(rule_named(parameters.text("constructive-next"))) {}

 private:
  void start_from(Task& task, Vertex first) const override {
    task.state.add(first);
    improve(task);
  }
  void improve(Task& task) const override {
    grow(task, chooser_for(next_, task.state), AtLoss::kGoOn);
  }

  Rule next_;
};

class LocalSearch final : public RankedStarts {
 public:
  LocalSearch(const SearchGraph& graph, const Parameters& parameters)
      : RankedStarts(graph, ranked_by_degree(graph)),
        rebuild_(rule_named(parameters.text("local-search-rebuild"))) {}

 private:
  void start_from(Task& task, Vertex first) const override { search_from(task, first, rebuild_); }
  void improve(Task& task) const override { drop_and_rebuild(task, rebuild_); }

  Rule rebuild_;
};

}  // namespace

MethodEntry constructive_method() {
  return {{"constructive",
           "one greedy clique",
           {choice_parameter("constructive-first", {"weight", "degree"},
                             "first vertex: greatest sum of weights, or highest degree"),
            choice_parameter("constructive-next", {"look-ahead", "gain", "degree", "edge"},
                             "next vertex: greatest gain, with or without its neighbours'; highest "
                             "degree; heaviest edge to the one before")}},
          make_method<Constructive>};
}

MethodEntry local_search_method() {
  return {
      {"local-search",
       "drops a vertex and rebuilds, while that helps",
       {choice_parameter(
           "local-search-rebuild", {"look-ahead", "gain", "first"},
           "vertex to add: greatest gain, with or without its neighbours'; the first that fits")}},
      make_method<LocalSearch>};
}

}  // namespace mewc
