#include "solve/conflicts/kernel_state.hpp"

#include <algorithm>
#include <utility>

#include "conflicts/list_annealing.hpp"
#include "solve/checkpoint/checksum.hpp"
#include "system/assert.hpp"

namespace mewc {
namespace {

std::uint64_t hash_of_kernel(const LinkGraph& graph) {
  // Saved subtrees are of a CliqueForm. Whoever changes its numbering must change this too.
  constexpr std::uint32_t kFormVersion = 1;
  Checksum hash;
  hash.add(kFormVersion);
  for (Vertex v = 0; v < graph.size(); ++v) {
    hash.add(graph.weights[v]);
    graph.for_each_link(v, [&](Vertex u, Weight link) {
      if (u < v) return;
      hash.add(u);
      if (link != kConflict) hash.add(link);
    });
    hash.add(v);
  }
  return hash.value();
}

}  // namespace

KernelState::KernelState(Run& run, const LinkModel& model, const Kernel& kernel,
                         std::optional<SavedKernel> earlier)
    : run_(run),
      model_(model),
      kernel_(kernel),
      chosen_(kernel.graph().size()),
      bound_(kernel.offset()) {
  for (const Kernel::Component& component : kernel.components())
    bound_ += bounds_.emplace_back(component.bound);
  if (!earlier && run.options.checkpoint.empty()) return;
  saved.hash = hash_of_kernel(kernel.graph());
  const auto is_outside = [&](Vertex v) { return v >= chosen_.size(); };
  if (!earlier || earlier->hash != saved.hash || std::ranges::any_of(earlier->chosen, is_outside))
    return;
  Selection choice = choice_of(earlier->chosen, chosen_.size());
  if (!kernel.graph().weigh(choice)) return;
  chosen_ = std::move(choice);
  saved = std::move(*earlier);
}

void KernelState::adopt(const LinkGraph& part, std::size_t first, const Selection& choice,
                        std::string_view found_by) {
  if (cross(part, std::span(chosen_).subspan(first, part.size()), choice) == 0) return;
  is_published_ = false;
  found_by_ = found_by;
}

void KernelState::adopt_incumbent() {
  for (const Clique& clique : run_.incumbent.cliques()) {
    adopt(kernel_.graph(), 0, kernel_.project(choice_of(clique.vertices, model_.graph.size())),
          found_by_);
  }
}

void KernelState::publish() {
  constexpr double kTimeRatio = 20;
  if (std::exchange(is_published_, true)) return;
  const double start = run_.ranks.now();
  const Selection whole = kernel_.lift(chosen_);
  MEWC_ASSERT(model_.graph.weigh(whole) ==
              kernel_.offset() + kernel_.graph().weigh(chosen_).value());
  offer_choice(run_, model_, whole, found_by_);
  publishing_due_ = start + kTimeRatio * (run_.ranks.now() - start);
}

void KernelState::publish_if_due() {
  if (!is_published_ && run_.ranks.now() >= publishing_due_) publish();
}

void KernelState::lower_bound(std::size_t component, const LinkGraph& part, Weight bound,
                              std::string_view step) {
  const Selection& followed = kernel_.followed();
  const std::size_t first = kernel_.components()[component].first;
  if (!followed.empty() && part.weigh(std::span(followed).subspan(first)) > bound) fail_check(step);
  bound = std::min(bound, bounds_[component]);
  bound_ -= std::exchange(bounds_[component], bound) - bound;
}

void KernelState::close_from(std::size_t component, const LinkGraph& part, std::string_view step) {
  const std::size_t end = kernel_.components()[component].first + part.size();
  for (; component < bounds_.size() && kernel_.components()[component].end <= end; ++component) {
    const Kernel::Component& range = kernel_.components()[component];
    const LinkGraph graph = kernel_.graph().slice(range.first, range.end);
    lower_bound(component, graph, graph.weigh(chosen_from(range.first)).value(), step);
  }
}

bool KernelState::is_closed(std::size_t component, const LinkGraph& part) const {
  const Weight weight = part.weigh(chosen_from(kernel_.components()[component].first)).value();
  MEWC_ASSERT(weight <= bounds_[component]);
  return weight >= bounds_[component];
}

std::uint64_t KernelState::nodes() const {
  std::uint64_t nodes = 0;
  for (const WorkerReport& worker : run_.workers) nodes += worker.nodes;
  return nodes;
}

void KernelState::report(Progress progress) {
  publish_if_due();
  const Progress own = run_.progress({.nodes = nodes() * run_.ranks.size() + progress.nodes});
  progress.nodes = own.nodes;
  progress.best = own.best;
  progress.bound = std::nullopt;
  progress.size_bound = std::nullopt;
  if (own.best && run_.options.algorithm == "exact") {
    progress.bound = model_.clique_bound(bound());
    if (model_.counts_vertices()) progress.size_bound = bound();
  }
  run_.monitor.progress(progress);
}

void KernelState::save(std::uint64_t nodes) {
  if (!run_.checkpoint) return;
  publish();
  saved.chosen = vertices_of(chosen_);
  save_with_kernel(run_, nodes, model_.clique_bound(bound()), saved);
}

void offer_choice(Run& run, const LinkModel& model, const Selection& whole,
                  std::string_view found_by) {
  const std::vector<Vertex> vertices = model.clique_of(whole);

  run.incumbent.offer(vertices, run.problem.weigh(vertices).value(), found_by);
}

void save_with_kernel(Run& run, std::uint64_t nodes, Weight bound, SavedKernel kernel) {
  if (!run.checkpoint) return;
  std::vector<Subtree> open;
  if (run.options.algorithm == "exact" && bound > run.incumbent.best_weight())
    open.emplace_back(whole_space(run.problem.vertex_count())).bound = bound;
  run.before_save = [&](SavedState& state) { state.kernel = std::move(kernel); };
  run.save({.nodes = nodes}, std::move(open));
  run.before_save = nullptr;
}

}  // namespace mewc
