#pragma once

#include <atomic>
#include <mutex>
#include <string>
#include <string_view>
#include <vector>

#include "parallel/cliques/clique_route.hpp"
#include "search/incumbent.hpp"

namespace mewc {

struct FoundClique {
  Clique clique;
  std::string found_by;
};

void wire_fields(auto& wire, Like<FoundClique> auto& found) { wire(found.clique, found.found_by); }

/// Keeps the incumbents of all ranks alike. A rank passes each clique that its incumbent keeps on
/// to its neighbours in the spanning tree; a clique that is not kept goes no further.
class CliqueRelay final : public CliqueRoute {
 public:
  explicit CliqueRelay(Incumbent& incumbent) : incumbent_(incumbent) {}

  /// For the incumbent's listener, on any thread.
  void note_kept(const Clique& clique, std::string_view found_by);

  CliqueSink& sink(unsigned /*worker*/) override { return incumbent_; }
  [[nodiscard]] Weight best_weight() const override { return incumbent_.best_weight(); }
  void dispatch(CountedChannel& channel, bool pausing) override;
  void receive(const Message& message) override;

 private:
  Incumbent& incumbent_;
  std::mutex mutex_;
  std::vector<FoundClique> unsent_;
  std::atomic<bool> has_unsent_ = false;
};

}  // namespace mewc
