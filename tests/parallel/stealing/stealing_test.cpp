// The protocols on plain threads and a mock network, so that ThreadSanitizer can follow them.
#include <gtest/gtest.h>

#include <array>
#include <atomic>
#include <cmath>
#include <set>
#include <thread>

#include "exact/search_plan.hpp"
#include "parallel/cliques/clique_relay.hpp"
#include "parallel/cliques/clique_stream.hpp"
#include "parallel/ranks/collectives.hpp"
#include "parallel/ranks/mock_network.hpp"
#include "parallel/stealing/lifeline_stealing.hpp"
#include "parallel/stealing/parallel_search.hpp"
#include "parallel/stealing/subtree_cut.hpp"
#include "search/tuning.hpp"
#include "solve/agreement.hpp"
#include "support/brute_force.hpp"
#include "support/random_problem.hpp"

namespace mewc::testing {
namespace {

/// A rank that the test moves one step at a time. Its work is a token that splits into tokens
/// with lower bounds; `open` holds the bounds of all tokens, wherever they are.
class Puppet {
 public:
  Puppet(std::unique_ptr<Communicator> ranks, std::multiset<Weight>& open)
      : ranks_(std::move(ranks)),
        open_(open),
        victims_(ranks_->rank(), std::vector<Locality>(ranks_->size())) {}

  TerminationDetector& termination() { return termination_; }

  void give(Weight bound) {
    Subtree token;
    token.bound = bound;
    open_.insert(bound);
    pool_.put({token});
  }

  void step(Random& random) {
    if (const auto message = channel_.try_receive()) {
      const Tag tag = tag_of(*message);
      const bool is_wave = tag == Tag::kWaveCall || tag == Tag::kWaveReport;
      is_wave ? termination_.receive(*message) : stealing_.receive(*message);
    }
    if (held_ && random.chance(0.3)) {
      open_.erase(open_.find(held_->subtree.bound));
      const Weight lower = held_->subtree.bound - 1;
      for (std::size_t i = lower > 0 ? 1 + random.below(2) : 0; i > 0; --i) give(lower);
      held_.reset();
    }
    if (!held_) held_ = pool_.take(0);
    stealing_.act();
  }

 private:
  std::unique_ptr<Communicator> ranks_;
  std::multiset<Weight>& open_;
  Victims victims_;
  CountedChannel channel_{*ranks_};
  SubtreePool pool_{1};
  CliqueStream route_{1, 0, {}, {}};
  std::optional<SubtreePool::Entry> held_;
  TerminationDetector termination_{channel_, pool_, route_};
  LifelineStealing stealing_{channel_, pool_, termination_, victims_, /*may_cut=*/true};
};

TEST(TerminationDetector, NeverMissesWorkAndFindsTheEnd) {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    const int size = seed % 50 == 0 ? 40 : static_cast<int>(2 + seed % 5);
    MockNetwork network(size, seed);
    std::multiset<Weight> open;
    std::deque<Puppet> ranks;
    for (int rank = 0; rank < size; ++rank) ranks.emplace_back(network.connect(rank), open);
    Random random(seed);
    ranks[random.below(size)].give(10);

    std::optional<Tally> news;
    for (int steps = 0; !news || news->busy; ++steps) {
      ASSERT_LT(steps, 1'000'000);
      ranks.front().termination().start_wave();
      ranks[random.below(size)].step(random);
      news = ranks.front().termination().take_news();
      if (!news || open.empty()) continue;
      ASSERT_TRUE(news->busy);
      ASSERT_GE(news->bound, *open.rbegin());
    }
  }
}

TEST(Victims, AreAskedNearestFirst) {
  std::vector<Locality> localities;
  localities.reserve(64);
  for (int rank = 0; rank < 64; ++rank) localities.push_back({rank / 16, rank / 4 % 4});
  Victims victims(21, localities);
  for (int i = 0; i < 50; ++i) {
    const std::vector<int> drawn = victims.draw();
    EXPECT_EQ(drawn.rbegin()[0] / 4, 21 / 4);
    EXPECT_EQ(drawn.rbegin()[1] / 16, 21 / 16);
    EXPECT_NE(drawn.rbegin()[1] / 4, 21 / 4);
    EXPECT_EQ(std::ranges::count(drawn, 21), 0);
  }
}

TEST(CutInTwo, GivesTheLastBranchesWithoutTheFirstAsCandidates) {
  Subtree kept;
  kept.candidates = {9, 8, 7, 6, 5, 4};
  kept.branches = {4, 6, 9};
  const Subtree given = cut_in_two(kept, {});
  EXPECT_EQ(kept.branches, (std::vector<Vertex>{4}));
  EXPECT_EQ(kept.candidates.size(), 6U);
  EXPECT_EQ(given.branches, (std::vector<Vertex>{6, 9}));
  EXPECT_EQ(given.candidates, (std::vector<Vertex>{9, 8, 7, 6, 5}));
  EXPECT_DOUBLE_EQ(kept.fraction + given.fraction, 1);
}

class PlainThreads final : public TaskPool {
 public:
  explicit PlainThreads(unsigned count) : count_(count) {}
  [[nodiscard]] unsigned thread_count() const override { return count_; }

  void for_each(std::size_t count,
                const std::function<void(std::size_t, unsigned)>& task) override {
    for (std::size_t index = 0; index < count; ++index) task(index, 0);
  }

  void on_every_thread(const std::function<void(unsigned)>& body) override {
    std::vector<std::jthread> threads;
    for (unsigned thread = 1; thread < count_; ++thread) threads.emplace_back(body, thread);
    body(0);
  }

 private:
  unsigned count_;
};

/// Pauses after every so many steps.
class PausingJob final : public SearchJob {
 public:
  PausingJob(const Problem& problem, SearchGoal goal, std::uint64_t steps_per_pause)
      : plan(problem, goal, Simd::kScalar, kDefaultTuning),
        bron_kerbosch_(goal.bron_kerbosch),
        steps_per_pause_(steps_per_pause) {}
  [[nodiscard]] bool is_bron_kerbosch() const override { return bron_kerbosch_; }
  std::unique_ptr<TreeSearch> make_search(unsigned worker, CliqueSink& sink) override {
    return plan.make_search(sink, logs.at(worker));
  }
  bool wants_pause(double /*now*/, std::uint64_t /*nodes*/) override {
    return ++steps_ % steps_per_pause_ == 0;
  }

  SearchPlan plan;
  std::array<TechniqueLog, 8> logs;

 private:
  bool bron_kerbosch_;
  std::uint64_t steps_per_pause_;
  std::atomic<std::uint64_t> steps_ = 0;
};

/// Returns the tally of all ranks.
Tally search_to_the_end(Communicator& ranks, unsigned threads, PausingJob& job, CliqueRoute& route,
                        std::uint64_t effort) {
  PlainThreads pool(threads);
  ParallelSearch search(ranks, pool, std::vector<Locality>(ranks.size()), job, route, {effort});
  if (ranks.rank() == 0) search.add({job.plan.root(kMinusInfinity)});
  while (true) {
    search.run_until_pause();
    Tally all;
    for (const Tally& tally : gather_values(ranks, search.settle())) all.add(tally);
    double fraction = all.counters.fraction_done;
    for (const Subtree& open : search.collect_open_subtrees()) fraction += open.fraction;
    if (ranks.rank() == 0) {
      EXPECT_NEAR(fraction, 1, 1e-6);
    }
    if (!all.busy) return all;
  }
}

void expect_whole_listing(int size, unsigned threads, unsigned parts, std::uint64_t effort,
                          std::uint64_t steps_per_pause) {
  const Problem problem(moon_moser_graph(parts));
  std::mutex mutex;
  std::vector<std::uint64_t> listed;
  const CliqueStream::Reader reader = [&](const CliqueBatch& batch) {
    const std::lock_guard lock(mutex);
    batch.for_each([&](std::span<const Vertex> vertices, Weight /*weight*/) {
      listed.push_back(0);
      for (const Vertex v : vertices) listed.back() |= std::uint64_t{1} << v;
    });
  };
  const auto wanted = static_cast<std::size_t>(std::pow(3, parts));
  MockNetwork(size, steps_per_pause).run([&](std::unique_ptr<Communicator> ranks) {
    CliqueStream stream(
        threads, kMinusInfinity, [](const CliqueBatch&) {}, ranks->rank() == 0 ? reader : nullptr);
    PausingJob job(problem, {.bron_kerbosch = true, .maximal_only = true}, steps_per_pause);
    EXPECT_EQ(search_to_the_end(*ranks, threads, job, stream, effort).counters.cliques, wanted);
  });
  EXPECT_EQ(listed.size(), wanted);
  EXPECT_EQ(std::set(listed.begin(), listed.end()).size(), wanted);
}

TEST(ParallelSearch, ListsEveryCliqueOnceThroughPauses) {
  for (const int size : {1, 2, 5}) {
    for (const unsigned threads : {1U, 3U}) {
      for (const int steps_per_pause : {150, 1'000'000'000}) {
        expect_whole_listing(size, threads, 7, 1, steps_per_pause);
      }
    }
  }
}

TEST(ParallelSearch, ListsEveryCliqueWhenTheyComeFasterThanTheyLeave) {
  expect_whole_listing(3, 2, 11, 30'000, 1'000'000'000);
}

TEST(ParallelSearch, ASubtreesWarmStartTravelsButIsNotSaved) {
  Subtree subtree = whole_space(3);
  subtree.warm_start = {std::byte{7}, std::byte{9}};
  EXPECT_EQ(unpack<Subtree>(pack(subtree)), whole_space(3));

  SubtreePool pool(1);
  EXPECT_EQ(LifelineStealing::unload({.body = LifelineStealing::load(5, {subtree})}, pool), 5U);
  EXPECT_EQ(pool.waiting_subtrees(), std::vector{subtree});
}

TEST(ParallelSearch, SpreadsTheBestCliqueBetweenThreadsAndRanks) {
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    const Problem problem = random_problem(seed, 24);
    std::atomic<int> ranks_that_know = 0;
    MockNetwork(2, seed).run([&](std::unique_ptr<Communicator> ranks) {
      CliqueRelay* listener = nullptr;
      Incumbent incumbent(problem, 1, [&](const Clique& clique, bool, std::string_view found_by) {
        listener->note_kept(clique, found_by);
      });
      CliqueRelay relay(incumbent);
      listener = &relay;
      PausingJob job(problem, {}, 100);
      search_to_the_end(*ranks, 3, job, relay, 1);
      if (incumbent.best_weight() == optimum(problem)) ++ranks_that_know;
    });
    EXPECT_EQ(ranks_that_know, 2);
  }
}

}  // namespace
}  // namespace mewc::testing
