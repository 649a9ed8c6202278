#include "conflicts/kernel.hpp"

#include <fmt/format.h>

#include <numeric>
#include <stdexcept>

#include "conflicts/clique_cover.hpp"
#include "conflicts/roof_duality.hpp"

namespace mewc {

Kernel::Kernel(const LinkGraph& whole, const Tuning& tuning, const StopPoll& poll,
               const Selection& followed)
    : whole_size_(whole.size()) {
  Reducer reducer(whole, followed, poll);
  Reducer::Rest rest;
  RoofDual dual;
  while (true) {
    reducer.reduce();
    rest = {};
    rest = reducer.rest();
    dual = roof_dual(rest.graph, tuning, poll);
    const auto fixed = static_cast<double>(dual.taken.size() + dual.dropped.size());
    if (fixed <= tuning.flow_fixed_fraction * static_cast<double>(rest.graph.size())) break;
    for (std::vector<Vertex>* list : {&dual.taken, &dual.dropped}) {
      for (Vertex& v : *list) v = rest.vertices[v];
    }
    reducer.fix(dual.taken, dual.dropped);
  }
  graph_ = std::move(rest.graph);
  vertices_ = std::move(rest.vertices);
  trail_ = reducer.take_trail();
  offset_ = reducer.offset();

  const std::vector<Weight> covers = clique_cover_bounds(graph_, poll);
  std::size_t first = 0;
  for (const std::size_t end : rest.ends) {
    const auto sum_of = [&](const auto& parts) {
      return std::accumulate(parts.data() + first, parts.data() + end, WideWeight{0});
    };
    WideWeight bound = sum_of(covers);
    if (!dual.doubled_bounds.empty()) bound = std::min(bound, sum_of(dual.doubled_bounds) / 2);
    components_.push_back({first, end, static_cast<Weight>(bound)});
    first = end;
  }
  if (followed.empty()) return;
  for (const Vertex v : vertices_) followed_.push_back(reducer.followed()[v]);
  check_followed(whole.weigh(followed).value());
  if (whole.weigh(lift(followed_)) != offset_ + graph_.weigh(followed_).value())
    fail_check("undoing the reductions");
}

void Kernel::check_followed(Weight before) const {
  const std::optional<Weight> after = graph_.weigh(followed_);
  if (!after || offset_ + *after < before) fail_check("a reduction");
  for (const auto& [first, end, bound] : components_) {
    if (graph_.slice(first, end).weigh(std::span(followed_).subspan(first)) > bound)
      fail_check("the bound of a component");
  }
}

Weight Kernel::bound() const {
  WideWeight bound = offset_;
  for (const Component& component : components_) bound += component.bound;
  return clamp_to_weight(bound);
}

Selection Kernel::lift(const Selection& choice) const {
  Selection whole(whole_size_);
  for (std::size_t i = 0; i < vertices_.size(); ++i) whole[vertices_[i]] = choice[i];
  trail_.lift(whole);
  return whole;
}

Selection Kernel::project(const Selection& whole) const {
  Selection choice(vertices_.size());
  for (Vertex v = 0; v < choice.size(); ++v) {
    choice[v] = whole[vertices_[v]];
    // The reductions may have added conflicts.
    graph_.for_each_link(v, [&](Vertex u, Weight link) {
      if (link == kConflict && choice[u] != 0) choice[v] = 0;
    });
  }
  return choice;
}

void fail_check(std::string_view step) {
  throw std::logic_error(
      fmt::format("the check failed: {} cut off the given clique; this is a bug", step));
}

}  // namespace mewc
