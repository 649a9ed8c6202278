#include "schedule/link_engine.hpp"

#include "exact/core/work_timer.hpp"

namespace mewc {
namespace {

constexpr double kWorkPerPair = 2;
constexpr double kLeastWork = 5e5;
constexpr double kWorkOfAnnealing = 5e5;

}  // namespace

LinkEngine::LinkEngine(const SearchContext& context, std::uint64_t seed, bool may_anneal)
    : context_(context),
      seed_(seed),
      may_anneal_(may_anneal),
      has_work_(context.tuning.elimination && context.goal.breaks_ties &&
                !context.goal.bron_kerbosch &&
                context.problem.vertex_count() <= context.tuning.kernel_vertices) {}

Outlook LinkEngine::outlook() {
  const auto n = static_cast<double>(context_.problem.vertex_count());
  Outlook outlook{.spent = spent_,
                  .root = (kLeastWork + kWorkPerPair * n * n) * Elimination::kSecondsPerWork,
                  .doubt = has_work_ ? context_.tuning.link_doubt : INFINITY};
  if (elimination_ && std::isfinite(elimination_->work_left())) {
    // The forecast is no guess. But unlike a tree's, this work is of no use until it ends.
    outlook.forecast = context_.tuning.relaxation_margin * elimination_->work_left() *
                       Elimination::kSecondsPerWork;
    outlook.doubt = has_work_ ? context_.tuning.hunch_doubt : INFINITY;
    outlook.helps_without_proof = false;
  }
  return outlook;
}

double LinkEngine::advance() {
  const WorkTimer timer(context_);
  const double work = !kernel_ ? start() : elimination_ ? eliminate() : anneal();
  const double seconds = timer.seconds(
      static_cast<std::uint64_t>(work * Elimination::kSecondsPerWork / kSecondsPerEffort));
  spent_ += seconds;
  return seconds;
}

double LinkEngine::start() {
  model_ = LinkModel::of(context_.problem, context_.tuning);
  has_work_ = model_.has_value();
  if (!model_) return 0;
  const TechniqueLog::Scope scope(context_.log, Technique::kReductions);
  kernel_.emplace(model_->graph, context_.tuning);
  bound_ = model_->clique_bound(kernel_->bound());
  elimination_.emplace(kernel_->graph(), context_.tuning);
  return outlook().root / Elimination::kSecondsPerWork;
}

double LinkEngine::eliminate() {
  const TechniqueLog::Scope scope(context_.log, Technique::kElimination);
  const double before = elimination_->work_done();
  elimination_->advance();
  const double work = elimination_->work_done() - before;
  if (elimination_->is_open()) return work;
  if (elimination_->is_done()) {
    best_ = elimination_->choice();
    offer("elimination");
    bound_ = model_->clique_bound(kernel_->offset() + elimination_->weight());
  }
  has_work_ = elimination_->has_failed() && may_anneal_;
  elimination_.reset();
  return work;
}

double LinkEngine::anneal() {
  const TechniqueLog::Scope scope(context_.log, Technique::kListAnnealing);
  if (!annealing_) {
    annealing_.emplace(kernel_->graph(), context_.tuning, Random(seed_));
    annealing_->start(sweeps_ = context_.tuning.list_warm_sweeps);
    best_.resize(kernel_->graph().size());
  }
  if (annealing_->advance()) return kWorkOfAnnealing;
  if (cross(kernel_->graph(), best_, annealing_->choice()) > 0) offer("list-annealing");
  annealing_->start(sweeps_ += context_.tuning.list_warm_sweeps);
  return kWorkOfAnnealing;
}

void LinkEngine::offer(std::string_view found_by) {
  const std::vector<Vertex> clique = model_->clique_of(kernel_->lift(best_));

  context_.sink.offer(clique, context_.problem.weigh(clique).value(), found_by);
}

}  // namespace mewc
