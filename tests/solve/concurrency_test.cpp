// The protocols on plain threads and a mock network, so that ThreadSanitizer can follow them.
#include <gtest/gtest.h>

#include <atomic>
#include <cmath>
#include <set>
#include <thread>

#include "exact/search_plan.hpp"
#include "mewc/cluster.hpp"
#include "parallel/clique_relay.hpp"
#include "parallel/clique_stream.hpp"
#include "parallel/shared_search.hpp"
#include "parallel/stealing.hpp"
#include "parallel/subtree_cut.hpp"
#include "solve/agreement.hpp"
#include "solve/mock_network.hpp"
#include "solve/scratch_folder.hpp"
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

  Census& census() { return census_; }

  void give(Weight bound) {
    Subtree token;
    token.bound = bound;
    open_.insert(bound);
    pool_.put({token});
  }

  void step(Random& random) {
    if (const auto message = mail_.try_receive()) {
      const Tag tag = tag_of(*message);
      const bool is_census = tag == Tag::kCensusCall || tag == Tag::kCensusReport;
      is_census ? census_.receive(*message) : stealing_.receive(*message);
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
  Mail mail_{*ranks_};
  SubtreePool pool_{1};
  CliqueStream route_{1, 0, {}, {}};
  std::optional<SubtreePool::Entry> held_;
  Census census_{mail_, pool_, route_};
  Stealing stealing_{mail_, pool_, census_, victims_, /*may_cut=*/true};
};

TEST(Census, NeverMissesWorkAndFindsTheEnd) {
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
      ranks.front().census().start_wave();
      ranks[random.below(size)].step(random);
      news = ranks.front().census().take_news();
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
  const Subtree given = cut_in_two(kept);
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
  PausingJob(const Problem& problem, SearchGoal goal, std::uint64_t steps_per_leg)
      : plan(problem, goal, Simd::kScalar),
        pivots_(goal.bron_kerbosch),
        steps_per_leg_(steps_per_leg) {}
  [[nodiscard]] bool pivots() const override { return pivots_; }
  std::unique_ptr<TreeSearch> make_search(CliqueSink& sink) override {
    return plan.make_search(sink);
  }
  bool wants_pause(double /*now*/, std::uint64_t /*nodes*/) override {
    return ++steps_ % steps_per_leg_ == 0;
  }

  SearchPlan plan;

 private:
  bool pivots_;
  std::uint64_t steps_per_leg_;
  std::atomic<std::uint64_t> steps_ = 0;
};

/// Returns the tally of all ranks.
Tally search_to_the_end(Communicator& ranks, unsigned threads, PausingJob& job, CliqueRoute& route,
                        std::uint64_t effort) {
  PlainThreads pool(threads);
  SharedSearch search(ranks, pool, std::vector<Locality>(ranks.size()), job, route, {effort});
  if (ranks.rank() == 0) search.add({job.plan.root(kMinusInfinity)});
  while (true) {
    search.run_leg();
    Tally all;
    for (const Tally& tally : gather_values(ranks, search.settle())) all.add(tally);
    double share = all.counters.fraction_done;
    for (const Subtree& open : search.collect_open_subtrees()) share += open.fraction;
    if (ranks.rank() == 0) {
      EXPECT_NEAR(share, 1, 1e-6);
    }
    if (!all.busy) return all;
  }
}

void expect_whole_listing(int size, unsigned threads, unsigned parts, std::uint64_t effort,
                          std::uint64_t steps_per_leg) {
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
  MockNetwork(size, steps_per_leg).run([&](std::unique_ptr<Communicator> ranks) {
    CliqueStream stream(
        threads, kMinusInfinity, [](const CliqueBatch&) {}, ranks->rank() == 0 ? reader : nullptr);
    PausingJob job(problem, {.bron_kerbosch = true, .maximal_only = true}, steps_per_leg);
    EXPECT_EQ(search_to_the_end(*ranks, threads, job, stream, effort).counters.cliques, wanted);
  });
  EXPECT_EQ(listed.size(), wanted);
  EXPECT_EQ(std::set(listed.begin(), listed.end()).size(), wanted);
}

TEST(SharedSearch, ListsEveryCliqueOnceThroughPauses) {
  for (const int size : {1, 2, 5}) {
    for (const unsigned threads : {1U, 3U}) {
      for (const int steps_per_leg : {150, 1'000'000'000}) {
        expect_whole_listing(size, threads, 7, 1, steps_per_leg);
      }
    }
  }
}

TEST(SharedSearch, ListsEveryCliqueWhenTheyComeFasterThanTheyLeave) {
  expect_whole_listing(3, 2, 11, 30'000, 1'000'000'000);
}

TEST(SharedSearch, SpreadsTheBestCliqueBetweenThreadsAndRanks) {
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

void on_mock_cluster(int size, const std::function<void(Cluster*)>& body) {
  MockNetwork(size, size).run([&](std::unique_ptr<Communicator> ranks) {
    Cluster cluster(std::move(ranks));
    body(&cluster);
  });
}

TEST(MockCluster, AgreesWithBruteForce) {
  const ScratchFolder folder;
  for (const int size : {2, 4}) {
    on_mock_cluster(size, [&](Cluster* cluster) {
      for (std::uint64_t i = 0; i < 12; ++i) {
        const std::uint64_t seed = 100 * size + i;
        Options options = unaided(1);
        options.warm_start = i % 5 == 0;
        expect_right_optimum(seed, options, cluster);
        if (i < 4) expect_right_enumeration(seed, options, cluster);
        if (i < 2) expect_right_after_stops(seed, options, folder / "checkpoint", cluster);
      }
    });
  }
}

TEST(MockCluster, AFailureOnOneRankEndsAllAndLeavesThemUsable) {
  on_mock_cluster(3, [](Cluster* cluster) {
    Enumeration failing;
    failing.on_clique = [seen = 0](std::span<const Vertex>, Weight) mutable {
      if (++seen == 500) throw std::runtime_error("the reader is full");
    };
    EXPECT_THROW(enumerate(Problem(moon_moser_graph(15)), failing, unaided(1), on(cluster)),
                 std::runtime_error);
    expect_right_optimum(1, unaided(1), cluster);
  });
}

TEST(Solve, RunsTwiceAtOnceInOneProcess) {
  const auto many = [](std::uint64_t first) {
    Options options;
    options.threads = 1;
    for (std::uint64_t seed = first; seed < first + 10; ++seed) expect_right_optimum(seed, options);
  };
  const std::jthread other(many, 0);
  many(10);
}

}  // namespace
}  // namespace mewc::testing
