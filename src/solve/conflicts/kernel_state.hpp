// What one rank knows of a kernel during a run: the best set, and a bound for each component.
#pragma once

#include <string_view>
#include <vector>

#include "conflicts/kernel.hpp"
#include "conflicts/link_model.hpp"
#include "solve/run.hpp"

namespace mewc {

/// One thread at a time may use it.
class KernelState {
 public:
  /// Takes up what the run's checkpoint has of this kernel. The arguments must outlive it.
  KernelState(Run& run, const LinkModel& model, const Kernel& kernel,
              std::optional<SavedKernel> saved);

  /// Improves the best set by one of `part`, a slice of the kernel from `first`.
  void adopt(const LinkGraph& part, std::size_t first, const Selection& choice,
             std::string_view found_by);
  /// The same by the run's best clique.
  void adopt_incumbent();
  /// Offers the best set to the run, if it has changed.
  void publish();
  /// That takes time with the whole graph, so this gives it only a small part of the time.
  void publish_if_due();
  [[nodiscard]] std::span<const std::uint8_t> chosen_from(std::size_t first) const {
    return std::span(chosen_).subspan(first);
  }

  /// Throws in the checking mode if the followed set weighs more there.
  void lower_bound(std::size_t component, const LinkGraph& part, Weight bound,
                   std::string_view step);
  /// For the components from this one on, whose heaviest set has been adopted.
  void close_from(std::size_t component, const LinkGraph& part, std::string_view step);
  [[nodiscard]] bool is_closed(std::size_t component, const LinkGraph& part) const;
  /// On a set of the model's graph.
  [[nodiscard]] Weight bound() const { return clamp_to_weight(bound_); }

  /// For thread 0. Tells the caller how the run stands.
  void report(Progress progress = {});
  /// With the search of a component that `saved` describes.
  void save(std::uint64_t nodes);
  [[nodiscard]] std::uint64_t nodes() const;

  /// Its `chosen` is only filled in for a save.
  SavedKernel saved;

 private:
  Run& run_;
  const LinkModel& model_;
  const Kernel& kernel_;
  Selection chosen_;
  std::vector<Weight> bounds_;
  WideWeight bound_;
  bool is_published_ = false;
  std::string found_by_ = "reductions";
  double publishing_due_ = 0;
};

void offer_choice(Run& run, const LinkModel& model, const Selection& whole,
                  std::string_view found_by);

/// Saves the run's cliques, and as what is open of the problem, all of it up to the bound.
void save_with_kernel(Run& run, std::uint64_t nodes, Weight bound, SavedKernel kernel);

}  // namespace mewc
