// Whole runs on a mock network, so that ThreadSanitizer can follow them.
#include <gtest/gtest.h>

#include <thread>

#include "mewc/cluster.hpp"
#include "parallel/ranks/mock_network.hpp"
#include "solve/agreement.hpp"
#include "solve/scratch_folder.hpp"

namespace mewc::testing {
namespace {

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
