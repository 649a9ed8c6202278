// The engine for a problem with few links. It reduces the problem and eliminates the kernel, whose
// cost it knows in advance. If the tables would not fit in memory, it anneals on the links instead.
#pragma once

#include <optional>

#include "conflicts/elimination.hpp"
#include "conflicts/kernel.hpp"
#include "conflicts/link_model.hpp"
#include "conflicts/list_annealing.hpp"
#include "exact/core/search_context.hpp"
#include "schedule/engine.hpp"

namespace mewc {

class LinkEngine final : public Engine {
 public:
  LinkEngine(const SearchContext& context, std::uint64_t seed, bool may_anneal);

  Outlook outlook() override;
  double advance() override;
  [[nodiscard]] Weight bound() const override { return bound_; }

 private:
  /// These return their work, in the unit of elimination's.
  double start();
  double eliminate();
  double anneal();
  void offer(std::string_view found_by);

  SearchContext context_;
  std::uint64_t seed_;
  bool may_anneal_;
  bool has_work_;
  std::optional<LinkModel> model_;
  std::optional<Kernel> kernel_;
  std::optional<Elimination> elimination_;
  std::optional<ListAnnealing> annealing_;
  Selection best_;
  double sweeps_ = 0;
  double spent_ = 0;
  Weight bound_ = kPlusInfinity;
};

}  // namespace mewc
