#include "solve/call.hpp"

#include <algorithm>
#include <utility>

#include "mewc/cluster.hpp"
#include "parallel/ranks/collective_errors.hpp"
#include "parallel/ranks/collectives.hpp"
#include "parallel/ranks/lone_communicator.hpp"
#include "solve/check_options.hpp"
#include "solve/cluster/cluster_access.hpp"
#include "solve/cluster/rank_agreement.hpp"

namespace mewc {

Call::Call(const Problem& call_problem, Options call_options, const Controls& call_controls,
           Communicator& call_ranks, const Purpose& purpose, CheckpointUse use)
    : problem(call_problem),
      options(std::move(call_options)),
      controls(call_controls),
      ranks(call_ranks),
      monitor(ranks, options, controls),
      poll([this] { return monitor.stop_reason(ranks.now(), kMinusInfinity).has_value(); }) {
  check_options(problem, options);
  if (ranks.size() > 1) {
    const bool is_one_graph = all_have_one_graph(
        ranks, problem,
        controls.cluster != nullptr &&
            ClusterAccess::shared_last(*controls.cluster, problem.stored_graph()));
    options.checkpoint = require_agreement(
        ranks, fingerprints_of(problem, options, purpose, poll, is_one_graph), options.checkpoint);
  }
  if (options.checkpoint.empty()) return;
  if (ranks.rank() == 0) {
    std::optional<SavedState> state =
        checkpoint.emplace(options.checkpoint, use).load(problem, purpose, poll);
    resumes = state.has_value();
    if (state) saved = std::move(*state);
    peeled = std::exchange(saved.peeled, {});
  }
  broadcast_values(ranks, resumes, peeled, saved.cliques, saved.counters.nodes,
                   saved.counters.cliques, saved.counters.fraction_done);
}

Result make_call(const Problem& problem, const Options& options, const Controls& controls,
                 const Purpose& purpose, const std::function<void(Call&, Result&)>& body,
                 CheckpointUse use) {
  LoneCommunicator alone;
  Communicator& all =
      controls.cluster != nullptr ? ClusterAccess::communicator(*controls.cluster) : alone;
  const RunMonitor monitor(all, options, controls);
  Result result;
  try {
    run_collectively(all, [&](Communicator& ranks) {
      Call call(problem, options, controls, ranks, purpose, use);
      body(call, result);
      if (call.checkpoint) result.checkpoint_error = call.checkpoint->error();
    });
  } catch (const Stopped&) {
    const auto reason = monitor.stop_reason(all.now(), kMinusInfinity);
    result.stopped_by =
        std::ranges::max(gather_values(all, reason.value_or(StopReason::kTimeLimit)));
    result.status = result.cliques.empty() ? Status::kUnknown : Status::kFeasible;
    result.ranks = all.size();
  }
  result.seconds = monitor.seconds();
  return result;
}

}  // namespace mewc
