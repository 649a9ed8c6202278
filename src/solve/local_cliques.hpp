// Finds the heaviest clique of what is left without looking at the whole graph again.
//
// In a degeneracy order, every clique has a first vertex, and the rest of it lies among that
// vertex's few later neighbours. So the heaviest clique is the best of each vertex's own. Taking
// vertices away can only make those lighter. They wait in a queue by their last known weight, and
// one is searched again only if it comes first and has lost a vertex.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "exact/search_plan.hpp"
#include "search/tuning.hpp"

namespace mewc {

class LocalCliques final : private CliqueSink {
 public:
  /// The problem must include no vertices. It, the marks and the poll must outlive this. Marks may
  /// be added between calls.
  LocalCliques(const Problem& problem, const Options& options, const std::vector<bool>& is_gone,
               const StopPoll& poll);

  /// Nothing if there is none, or if finding it takes more effort than this; a later call then goes
  /// on. The effort is that of TreeSearch::advance, and does not depend on the clock.
  std::optional<Clique> heaviest(std::uint64_t effort);
  [[nodiscard]] bool is_exhausted() const { return queue_.empty(); }

 private:
  struct Entry {
    Vertex first;
    /// Without vertices until it is searched.
    Clique clique;
  };

  [[nodiscard]] Weight threshold() const override { return found_.weight; }
  void offer(std::span<const Vertex> vertices, Weight weight, std::string_view found_by) override;

  [[nodiscard]] Subtree subtree_of(Vertex first) const;

  const Problem& problem_;
  const std::vector<bool>& is_gone_;
  const StopPoll& poll_;
  Tuning tuning_;
  TechniqueLog log_;
  SearchPlan plan_;
  std::unique_ptr<TreeSearch> search_;
  /// In the degeneracy order.
  std::vector<Vertex> places_;
  /// A heap.
  std::vector<Entry> queue_;
  /// Whether the search of the queue's first entry is under way.
  bool is_searching_ = false;
  Clique found_;
};

}  // namespace mewc
