// Deals a heuristic's tasks to the threads of all ranks. Independent tasks flow without a pause;
// after a round, the ranks exchange its outcomes and each merges them all.
#include "solve/heuristic/run_heuristic.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <memory>
#include <numeric>
#include <utility>

#include "heuristics/method_table.hpp"
#include "heuristics/portfolio/portfolio.hpp"
#include "parallel/ranks/collectives.hpp"
#include "solve/heuristic/heuristic_exchange.hpp"

namespace mewc {

void wire_fields(auto& wire, Like<Outcome> auto& outcome) {
  wire(outcome.best, outcome.vertices, outcome.numbers);
}

namespace {

constexpr std::uint64_t kDefaultPortfolioTurns = 1000;

/// One rank's part of a round.
struct RoundPart {
  std::optional<StopReason> stop;
  std::vector<Outcome> outcomes;
};

void wire_fields(auto& wire, Like<RoundPart> auto& part) { wire(part.stop, part.outcomes); }

/// A rank that has only heard of the target may have met another limit since.
std::optional<StopReason> weightier(std::optional<StopReason> a, std::optional<StopReason> b) {
  return !a || b == StopReason::kTarget ? b : a;
}

/// A resumed run would otherwise repeat the tasks of the runs before it.
Options with_fresh_seed(const RunContext& context) {
  Options options = context.options;
  if (context.earlier_nodes > 0) options.seed = Random(options.seed, context.earlier_nodes).next();
  return options;
}

class HeuristicRun {
 public:
  explicit HeuristicRun(const RunContext& context)
      : context_(context),
        options_(with_fresh_seed(context)),
        rank_(context.ranks.rank()),
        rank_count_(context.ranks.size()),
        graph_(context.problem, context.simd, {},
               [&context] { return context.stop_reason().has_value(); }),
        exchange_(context),
        threads_(context.pool.thread_count()) {}

  StopReason run_method();
  StopReason run_portfolio();

 private:
  /// What one thread works with. It makes this itself, so the memory is near its core.
  struct alignas(64) ThreadState {
    ThreadState(HeuristicRun& run, unsigned thread)
        : state(run.graph_),
          bench{state, run.context_.incumbent, run.options_.algorithm,
                [&run, thread] { return run.stopped(thread); }, run.options_.top > 1} {}

    CliqueState state;
    Workspace bench;
    std::optional<Portfolio> portfolio;
    std::uint64_t moves_counted = 0;
    double busy_seconds = 0;
  };

  ThreadState& state_of(unsigned thread) {
    if (!threads_[thread]) threads_[thread] = std::make_unique<ThreadState>(*this, thread);
    return *threads_[thread];
  }

  [[nodiscard]] std::uint64_t budget(std::uint64_t default_iterations) const {
    return options_.iterations.value_or(options_.time_limit ? Method::kEndless
                                                            : default_iterations);
  }

  bool stopped(unsigned thread);
  std::optional<StopReason> run_stream(std::uint64_t count,
                                       const std::function<void(std::uint64_t, unsigned)>& task);
  std::optional<StopReason> run_round(Method& method, std::uint64_t iteration);
  void report();

  const RunContext& context_;
  Options options_;
  std::uint64_t rank_;
  std::uint64_t rank_count_;
  SearchGraph graph_;
  HeuristicExchange exchange_;
  std::optional<PortfolioContext> commons_;
  std::vector<std::unique_ptr<ThreadState>> threads_;
};

StopReason HeuristicRun::run_method() {
  const MethodEntry entry = find_method(options_.algorithm);
  const auto method = entry.make(graph_, parameters_of(entry.info, options_.parameters));
  for (const Clique& clique : context_.incumbent.cliques()) method->adopt(clique);
  const std::uint64_t most = budget(method->default_iterations());

  std::optional<StopReason> stop;
  if (method->round_size() == Method::kIndependentTasks) {
    stop = run_stream(std::min(most, method->most_iterations()),
                      [&](std::uint64_t iteration, unsigned thread) {
                        Task task(state_of(thread).bench, options_.seed, iteration, 0);
                        method->run(task);
                      });
  } else {
    for (std::uint64_t i = 0; !stop && i < std::min(most, method->most_iterations()); ++i) {
      stop = run_round(*method, i);
    }
  }
  report();
  return stop.value_or(method->most_iterations() <= most ? StopReason::kFinished
                                                         : StopReason::kIterations);
}

StopReason HeuristicRun::run_portfolio() {
  commons_.emplace(graph_, options_, context_.incumbent);
  for (const Clique& clique : context_.incumbent.cliques()) commons_->elite.offer(clique);
  const auto stop = run_stream(budget(kDefaultPortfolioTurns), [&](std::uint64_t, unsigned thread) {
    ThreadState& own = state_of(thread);
    if (!own.portfolio) {
      own.portfolio.emplace(*commons_, own.state, thread * rank_count_ + rank_,
                            Portfolio::Members::kAll, own.bench.stopped);
    }
    own.portfolio->play(INFINITY);
  });
  report();
  return stop.value_or(StopReason::kIterations);
}

bool HeuristicRun::stopped(unsigned thread) {
  constexpr std::uint64_t kMovesPerCount = 1024;
  ThreadState& own = state_of(thread);
  if (const std::uint64_t moves = own.state.moves() - own.moves_counted; moves >= kMovesPerCount) {
    exchange_.count_moves(moves);
    own.moves_counted += moves;
  }
  if (thread == 0) exchange_.tend();
  return exchange_.stop_reason().has_value();
}

std::optional<StopReason> HeuristicRun::run_stream(
    std::uint64_t count, const std::function<void(std::uint64_t, unsigned)>& task) {
  std::atomic<std::uint64_t> next_block = 0;
  std::atomic<unsigned> working = context_.pool.thread_count();
  std::atomic<bool> failed = false;
  const auto work = [&](unsigned thread) {
    const double start = context_.seconds();
    // One task runs even if the time is up, so that there is an answer.
    do {
      // Each rank has one task of each block. Its place there varies, because the lengths of a
      // method's tasks may follow a pattern.
      const std::uint64_t block = next_block++;
      const std::uint64_t place = (rank_ + Random(block).below(rank_count_)) % rank_count_;
      if (block * rank_count_ + place >= count) break;
      task(block * rank_count_ + place, thread);
    } while (!stopped(thread) && !failed);
    state_of(thread).busy_seconds += context_.seconds() - start;
  };
  context_.pool.on_every_thread([&](unsigned thread) {
    try {
      work(thread);
      --working;
      const double start = context_.seconds();
      while (thread == 0 && working > 0 && !failed) {
        exchange_.tend();
        context_.ranks.sleep(pause_after(context_.seconds() - start));
      }
    } catch (...) {
      failed = true;
      throw;
    }
  });
  exchange_.wait_for_ranks_below();
  const auto reasons = gather_values(context_.ranks, exchange_.stop_reason());
  return std::accumulate(reasons.begin(), reasons.end(), std::optional<StopReason>{}, weightier);
}

std::optional<StopReason> HeuristicRun::run_round(Method& method, std::uint64_t iteration) {
  const std::size_t size = method.round_size();
  RoundPart own;
  own.outcomes.resize((size + rank_count_ - 1 - rank_) / rank_count_);
  context_.pool.for_each(own.outcomes.size(), [&](std::size_t i, unsigned thread) {
    if (stopped(thread) && (i > 0 || iteration > 0)) return;
    const double start = context_.seconds();
    Task task(state_of(thread).bench, options_.seed, iteration, i * rank_count_ + rank_);
    method.run(task);
    own.outcomes[i] = std::move(task.outcome);
    state_of(thread).busy_seconds += context_.seconds() - start;
  });
  exchange_.tend();
  own.stop = exchange_.stop_reason();

  std::vector<RoundPart> parts;
  if (rank_count_ > 1) {
    parts = gather_values(context_.ranks, own);
  } else {
    parts.push_back(std::move(own));
  }
  std::optional<StopReason> stop;
  for (const RoundPart& part : parts) stop = weightier(stop, part.stop);
  if (stop) return stop;

  std::vector<Outcome> outcomes(size);
  for (std::size_t i = 0; i < size; ++i) {
    outcomes[i] = std::move(parts[i % rank_count_].outcomes[i / rank_count_]);
  }
  Random random = merge_stream(options_.seed, iteration);
  method.merge(outcomes, random);
  return std::nullopt;
}

void HeuristicRun::report() {
  for (std::size_t thread = 0; thread < threads_.size(); ++thread) {
    if (!threads_[thread]) continue;
    context_.workers[thread].nodes += threads_[thread]->state.moves();
    context_.workers[thread].busy_seconds += threads_[thread]->busy_seconds;
  }
}

}  // namespace

StopReason run_heuristic(const RunContext& context) {
  if (context.problem.min_size() > context.problem.vertex_count()) return StopReason::kFinished;
  HeuristicRun run(context);
  return context.options.algorithm == portfolio_info().name ? run.run_portfolio()
                                                            : run.run_method();
}

}  // namespace mewc
