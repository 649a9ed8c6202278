#include "solve/local_cliques.hpp"

#include <algorithm>
#include <utility>

#include "graph/degeneracy.hpp"

namespace mewc {

// Ranks may differ in their SIMD paths, and must still find the same cliques with the same effort.
LocalCliques::LocalCliques(const Problem& problem, const Options& options,
                           const std::vector<bool>& is_gone, const StopPoll& poll)
    : problem_(problem),
      is_gone_(is_gone),
      poll_(poll),
      tuning_(tuning_with(options.tuning)),
      plan_(problem, {.heaviest_only = true, .breaks_ties = true, .repeatable = true},
            Simd::kScalar, tuning_, Bound::kColouring, poll),
      places_(problem.vertex_count()) {
  search_ = plan_.make_colouring(*this, log_);
  Vertex place = 0;
  for (const Vertex v : degeneracy_order(problem.graph(), poll).order) places_[v] = place++;
  // In this order they form a heap.
  for (Vertex v = 0; v < places_.size(); ++v) queue_.push_back({v, {{}, kPlusInfinity}});
}

std::optional<Clique> LocalCliques::heaviest(std::uint64_t effort) {
  const auto comes_later = [](const Entry& a, const Entry& b) {
    return a.clique.weight != b.clique.weight ? a.clique.weight < b.clique.weight
                                              : a.first > b.first;
  };
  const auto is_gone = [&](Vertex v) { return is_gone_[v]; };
  for (std::uint64_t spent = 0; !queue_.empty();) {
    const auto& [first, clique] = queue_.front();
    if (!clique.vertices.empty() && std::ranges::none_of(clique.vertices, is_gone)) return clique;
    if (spent >= effort) break;
    const std::uint64_t before = std::exchange(spent, spent + 1);
    if (!is_gone(first) && !std::exchange(is_searching_, true)) {
      found_ = {};
      Subtree subtree = subtree_of(first);
      spent += subtree.candidates.size() * subtree.candidates.size() / 16;
      search_->start(std::move(subtree));
    }
    const std::uint64_t nodes = search_->counters().nodes;
    const bool is_open = !is_gone(first) && search_->advance(TreeSearch::kUsualEffort);
    spent += is_open ? TreeSearch::kUsualEffort : search_->counters().nodes - nodes;
    poll_.advance(64 * (spent - before));
    if (is_open) continue;

    is_searching_ = false;
    const bool has_clique = !is_gone(first) && !found_.vertices.empty();
    std::ranges::pop_heap(queue_, comes_later);
    if (has_clique) {
      queue_.back().clique = found_;
      std::ranges::push_heap(queue_, comes_later);
    } else {
      queue_.pop_back();
    }
  }
  return std::nullopt;
}

Subtree LocalCliques::subtree_of(Vertex first) const {
  Subtree subtree;
  subtree.clique = {first};
  subtree.bound = kPlusInfinity - 1;
  for (const Vertex v : problem_.graph().neighbours(first)) {
    if (places_[v] > places_[first] && !is_gone_[v]) subtree.candidates.push_back(v);
  }
  return subtree;
}

void LocalCliques::offer(std::span<const Vertex> vertices, Weight weight,
                         std::string_view /*found_by*/) {
  if (weight <= found_.weight) return;
  found_ = {{vertices.begin(), vertices.end()}, weight};
  std::ranges::sort(found_.vertices);
}

}  // namespace mewc
