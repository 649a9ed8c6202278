// One worker's help inside the costly nodes of the others on its rank; see shared_loops.hpp.
#pragma once

#include "exact/core/work_timer.hpp"
#include "schedule/engine.hpp"
#include "search/shared_loops.hpp"

namespace mewc {

class HelperEngine final : public Engine {
 public:
  HelperEngine(const SearchContext& context, std::size_t threads)
      : context_(context), threads_(static_cast<double>(threads)) {}

  /// Together the rank's threads give a relaxation's share.
  Outlook outlook() override {
    return {.spent = spent_ * threads_,
            .doubt = context_.loops->has_parts() ? context_.tuning.relaxation_doubt : INFINITY};
  }

  double advance() override {
    const WorkTimer timer(context_);
    context_.loops->help(context_.log);
    const double seconds = timer.seconds(0);
    spent_ += seconds;
    return seconds;
  }

 private:
  SearchContext context_;
  double threads_;
  double spent_ = 0;
};

}  // namespace mewc
