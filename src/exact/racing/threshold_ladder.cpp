#include "exact/racing/threshold_ladder.hpp"

#include <utility>

#include "exact/core/work_timer.hpp"
#include "graph/wide.hpp"
#include "search/tuning.hpp"

namespace mewc {

ThresholdLadder::ThresholdLadder(const SearchContext& context, const SearchMaker& make_search,
                                 Subtree root)
    : context_(context),
      root_(std::move(root)),
      step_(context.tuning.ladder_step),
      search_(make_search(*this)) {}

void ThresholdLadder::start_rung() {
  const WideWeight gap = WideWeight{root_.bound} - context_.sink.threshold();
  const auto step = static_cast<WideWeight>(step_ * static_cast<double>(gap));
  rung_ = clamp_to_weight(root_.bound - std::max<WideWeight>(1, step));
  earlier_seconds_ += std::exchange(rung_seconds_, 0);
  is_climbing_ = true;
  search_->start(root_);
}

double ThresholdLadder::advance() {
  const Tuning& tuning = context_.tuning;
  const WorkTimer timer(context_);
  if (!is_climbing_) start_rung();
  const std::uint64_t before = nodes();
  is_climbing_ = search_->advance(TreeSearch::kUsualEffort);
  const double seconds =
      timer.seconds(effort_of_slice(TreeSearch::kUsualEffort, nodes() - before, is_climbing_));
  rung_seconds_ += seconds;

  const double planned = tuning.ladder_growth * std::max(earlier_seconds_, tuning.ladder_seconds);
  if (!is_climbing_) {
    // Whatever is heavier than the threshold has been offered, and has raised it.
    root_.bound = std::min(root_.bound, threshold());
    if (rung_seconds_ > planned) step_ /= 2;
    if (rung_seconds_ < planned / 4) step_ = std::min(1.5 * step_, tuning.ladder_step);
  } else if (rung_seconds_ > 4 * planned) {
    step_ /= 3;
    is_climbing_ = false;
  }
  return seconds;
}

}  // namespace mewc
