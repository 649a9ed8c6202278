#include "heuristics/portfolio/primal_heuristics.hpp"

#include <algorithm>
#include <utility>

#include "heuristics/portfolio/portfolio.hpp"
#include "heuristics/portfolio/warm_start.hpp"

namespace mewc {
namespace {

constexpr double kSliceSeconds = 1e-3;
/// The first few workers shorten the quick search. Further ones mostly widen it.
constexpr std::uint64_t kFirstDivision = 4;
constexpr std::uint64_t kWorkersForAPart = 8;
constexpr std::uint64_t kMostDivision = 16;

class Idle final : public PrimalHeuristic {
 public:
  bool advance() override { return false; }
};

class PortfolioSlices final : public PrimalHeuristic {
 public:
  PortfolioSlices(PortfolioContext& context, std::uint64_t worker)
      : state_(context.graph),
        portfolio_(context, state_, worker, Portfolio::Members::kWalks, [] { return false; }) {}

  bool advance() override {
    portfolio_.play(kSliceSeconds);
    return true;
  }

 private:
  CliqueState state_;
  Portfolio portfolio_;
};

}  // namespace

struct PrimalHeuristics::Shared {
  Shared(const Problem& problem, const Options& options, Simd simd, Incumbent& incumbent,
         std::function<bool()> stopped)
      : graph(problem, simd, {}, std::move(stopped)), context(graph, options, incumbent) {}

  SearchGraph graph;
  PortfolioContext context;
};

PrimalHeuristics::PrimalHeuristics(const Problem& problem, const Options& options, Simd simd,
                                   Incumbent& incumbent, std::function<bool()> stopped)
    : shared_(std::make_unique<Shared>(problem, options, simd, incumbent, std::move(stopped))) {}

PrimalHeuristics::~PrimalHeuristics() = default;

bool PrimalHeuristics::use_lists() const { return !shared_->graph.is_dense(); }

std::unique_ptr<PrimalHeuristic> PrimalHeuristics::warm_start(std::uint64_t worker,
                                                              std::uint64_t worker_count) {
  const SearchGraph& graph = shared_->graph;
  // Each worker would take memory for every vertex, for a search that is over at once.
  if (graph.vertex_count() == 0 || (!graph.is_dense() && worker > 0)) {
    return std::make_unique<Idle>();
  }
  const std::uint64_t division =
      std::clamp(worker_count / kWorkersForAPart, kFirstDivision, kMostDivision);
  const std::uint64_t parts = graph.is_dense() ? std::min(worker_count, division) : 1;
  return std::make_unique<WarmStart>(graph, shared_->context.options, shared_->context.incumbent,
                                     worker, 1 + warm_start_moves(graph) / parts);
}

std::unique_ptr<PrimalHeuristic> PrimalHeuristics::portfolio(std::uint64_t worker) {
  if (shared_->graph.vertex_count() == 0) return std::make_unique<Idle>();
  return std::make_unique<PortfolioSlices>(shared_->context, worker);
}

}  // namespace mewc
