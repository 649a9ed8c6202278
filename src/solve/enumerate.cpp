// Lists or counts cliques. Workers check the cliques that they find and send them to rank 0, which
// hands them to the caller and to the file.
#include <algorithm>

#include "parallel/cliques/clique_stream.hpp"
#include "parallel/ranks/collectives.hpp"
#include "solve/run.hpp"
#include "solve/tree_run.hpp"
#include "system/assert.hpp"
#include "system/option_mention.hpp"

namespace mewc {
namespace {

/// Rank 0's end of the stream of cliques.
class CliqueReceiver {
 public:
  CliqueReceiver(Run& run, const Reduction& reduction, const Enumeration& enumeration)
      : run_(run),
        reduction_(reduction),
        enumeration_(enumeration),
        limit_(enumeration.limit.value_or(std::numeric_limits<std::uint64_t>::max())),
        count_(run.earlier.counters.cliques) {
    if (count_ >= limit_) run.monitor.reach_limit();
  }

  /// For any thread.
  void read(const CliqueBatch& batch) {
    const auto turn = run_.monitor.take_turn();
    batch.for_each([&](std::span<const Vertex> vertices, Weight weight) {
      if (!reduction_.renumbers()) return deliver(vertices, weight);
      const Clique whole = reduction_.lift(vertices, weight);
      deliver(whole.vertices, whole.weight);
    });
  }

  void deliver(std::span<const Vertex> vertices, Weight weight) {
    if (count_ >= limit_) return;
    if (run_.list_file) run_.list_file->add(vertices);
    if (enumeration_.on_clique) enumeration_.on_clique(vertices, weight);
    if (++count_ == limit_) run_.monitor.reach_limit();
  }

 private:
  Run& run_;
  const Reduction& reduction_;
  const Enumeration& enumeration_;
  std::uint64_t limit_;
  std::uint64_t count_;
};

void check_batch(const Problem& whole, const Reduction& reduction, const CliqueBatch& batch) {
  AnswerChecker checker(whole);
  batch.for_each([&](std::span<const Vertex> vertices, Weight weight) {
    if (!reduction.renumbers()) return checker.check(vertices, weight);
    const Clique lifted = reduction.lift(vertices, weight);
    checker.check(lifted.vertices, lifted.weight);
  });
}

void report_counts(const CliqueCounts& counts, bool by_size, Result& result) {
  BigCount total;
  for (const BigCount& count : counts) total += count;
  MEWC_ASSERT(total.saturated() == result.count);
  result.exact_count = total.text();
  if (!by_size) return;
  result.counts = {"0"};
  for (std::size_t size = 1; size < counts.size(); ++size)
    result.counts.push_back(counts[size].text());
}

Result list_cliques(Call& call, const Enumeration& enumeration) {
  if (enumeration.min_weight) call.problem.check_weight(*enumeration.min_weight);
  const Reduction reduction(
      call.problem, {},
      enumeration.all ? Reduction::Wanted::kEveryClique : Reduction::Wanted::kAsUsual, call.poll);
  Controls controls = call.controls;
  controls.seconds_spent = call.monitor.seconds();
  Run run(call, reduction.problem(), call.options, controls);
  run.build_graph();

  const bool is_root = run.ranks.rank() == 0;
  if (is_root && !enumeration.output.empty()) {
    run.list_file.emplace(enumeration.output, call.problem.labels(),
                          run.checkpoint ? std::optional(run.earlier.list) : std::nullopt);
  }
  CliqueReceiver receiver(run, reduction, enumeration);
  const std::optional<Clique> alone = reduction.included_alone(/*if_maximal=*/!enumeration.all);
  if (alone && !run.resumed && alone->weight >= enumeration.min_weight.value_or(kMinusInfinity)) {
    if (is_root) receiver.deliver(alone->vertices, alone->weight);
    ++run.earlier.counters.cliques;
    add_counts(run.earlier.counts, {1}, alone->vertices.size());
  }

  const Weight least =
      enumeration.min_weight ? reduction.lower(*enumeration.min_weight) : kMinusInfinity;
  CliqueStream stream(
      run.pool->thread_count(), std::max(least, kMinusInfinity + 1) - 1,
      std::bind_front(check_batch, std::cref(call.problem), std::cref(reduction)),
      is_root ? std::bind_front(&CliqueReceiver::read, &receiver) : CliqueStream::Reader());
  // The callback and the file need only be set on rank 0.
  SearchGoal goal{.bron_kerbosch = !enumeration.min_weight,
                  .maximal_only = !enumeration.all,
                  .count_only = !enumeration.on_clique && !run.list_file && !enumeration.limit};
  broadcast_values(run.ranks, goal.count_only);
  if (is_root && enumeration.by_size && !goal.count_only)
    throw InputError(
        MEWC_OPTION("by-size") " is for cliques that are only counted, without a limit");
  const CliqueCounts& earlier = run.earlier.counts;
  if (enumeration.by_size && !earlier.empty() && !earlier.front().is_zero()) {
    throw InputError(
        "the checkpoint is of a release that did not count by size; leave out " MEWC_OPTION(
            "by-size") ", or give " MEWC_OPTION("checkpoint") " another path");
  }
  CliqueCounts counts;
  run.on_pause = [&] {
    if (!goal.count_only) return;
    const auto add_up = [&](const std::vector<CliqueCounts>& all) {
      CliqueCounts sum = earlier;
      for (const CliqueCounts& theirs : all) add_counts(sum, theirs, reduction.included_count());
      return sum;
    };
    counts = summarise_values(run.ranks, stream.tally().counts(run.problem), add_up);
  };
  run.before_save = [&](SavedState& state) {
    if (enumeration.before_checkpoint) enumeration.before_checkpoint();
    state.counts = counts;
  };
  const auto [stopped_by, tally] = TreeRun(run, goal).search(stream);
  if (run.list_file) run.list_file->sync();

  Result result = run.finish(stopped_by);
  result.count = saturated_sum(run.earlier.counters.cliques, tally.counters.cliques);
  if (enumeration.limit && result.count >= *enumeration.limit) {
    result.count = *enumeration.limit;
    result.stopped_by = StopReason::kLimit;
  }
  result.exact_count = std::to_string(result.count);
  if (goal.count_only) report_counts(counts, enumeration.by_size, result);
  if (result.stopped_by != StopReason::kFinished) {
    result.status = result.count > 0 ? Status::kFeasible : Status::kUnknown;
  } else {
    result.status = result.count > 0 ? Status::kOptimal : Status::kInfeasible;
  }
  return result;
}

}  // namespace

Result enumerate(const Problem& problem, const Enumeration& enumeration, const Options& options,
                 const Controls& controls) {
  // What concerns the best cliques has no place here. A first clique would end up in the result.
  Options plain = options;
  plain.initial.clear();
  plain.known_optimum.clear();
  plain.bound = Bound::kColouring;
  plain.all_optimal = false;
  plain.disjoint = 0;
  const RunKind kind = !enumeration.output.empty() ? RunKind::kListToFile
                       : enumeration.on_clique     ? RunKind::kList
                                                   : RunKind::kCount;
  const Purpose purpose{kind, 1, enumeration.min_weight, enumeration.all, 0, enumeration.limit};
  return make_call(problem, plain, controls, purpose,
                   [&](Call& call, Result& result) { result = list_cliques(call, enumeration); });
}

}  // namespace mewc
