// One worker's heuristics. They cannot end a run, unless a clique meets the bound.
#pragma once

#include <atomic>
#include <memory>

#include "exact/core/work_timer.hpp"
#include "heuristics/portfolio/primal_heuristics.hpp"
#include "schedule/engine.hpp"

namespace mewc {

class PortfolioEngine final : public Engine {
 public:
  PortfolioEngine(PrimalHeuristics& heuristics, const SearchContext& context, std::uint64_t worker,
                  std::size_t workers, const std::atomic<bool>& is_near_bound)
      : heuristics_(heuristics),
        context_(context),
        worker_(worker),
        workers_(static_cast<double>(workers)),
        is_near_bound_(is_near_bound) {}

  /// Every worker has one, and they stand for each other.
  Outlook outlook() override {
    const Tuning& tuning = context_.tuning;
    // Each takes memory for every vertex, which a quick proof is to pay for only once.
    const double load = worker_ == 0 ? 0
                                     : tuning.portfolio_vertex_seconds *
                                           static_cast<double>(context_.problem.vertex_count());
    // The workers join one by one, as the share grows large enough for them.
    const double root = tuning.portfolio_root_seconds * static_cast<double>(worker_ + 1);
    // A walk finds a clique that meets the bound far sooner than a tree does.
    return {.spent = spent_ * workers_,
            .root = root + load * workers_,
            .doubt = is_near_bound_ ? tuning.hunch_doubt : tuning.portfolio_doubt,
            .root_workers = workers_};
  }

  double advance() override {
    const TechniqueLog::Scope scope(context_.log, Technique::kPortfolio);
    const WorkTimer timer(context_);
    if (!portfolio_) portfolio_ = heuristics_.portfolio(worker_);
    portfolio_->advance();
    const double seconds = timer.seconds(0);
    spent_ += seconds;
    return seconds;
  }

 private:
  PrimalHeuristics& heuristics_;
  SearchContext context_;
  std::uint64_t worker_;
  double workers_;
  const std::atomic<bool>& is_near_bound_;
  std::unique_ptr<PrimalHeuristic> portfolio_;
  double spent_ = 0;
};

}  // namespace mewc
