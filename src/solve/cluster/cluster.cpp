#include "mewc/cluster.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <utility>

#include "parallel/placement/affinity.hpp"
#include "parallel/placement/cpu_quota.hpp"
#include "parallel/ranks/collective_errors.hpp"
#include "parallel/ranks/collectives.hpp"
#include "parallel/ranks/lone_communicator.hpp"
#include "parallel/threads/task_pool.hpp"
#include "solve/cluster/cluster_access.hpp"
#include "solve/cluster/graph_broadcast.hpp"
#include "solve/cluster/launcher.hpp"

#ifdef MEWC_HAS_MPI
#include "mewc/mpi.hpp"
#include "parallel/ranks/mpi_communicator.hpp"
#endif
#ifdef MEWC_SIMGRID
#include "parallel/ranks/simulated_communicator.hpp"
#endif

namespace mewc {

void wire_fields(auto& wire, Like<DoubtfulRow> auto& row) {
  wire(row.u, row.v, row.adds_u, row.adds_v, row.refusal);
}

namespace {

[[noreturn]] void refuse_copies(const Launch& launch, const char* cause, const char* remedy) {
  throw UnconnectedCopies(
      fmt::format("{} copies were started that cannot reach each other{}; {}, or set MEWC_ALONE=1 "
                  "to let each work alone",
                  launch.copies.value_or(0), cause, remedy),
      launch.rank == 0);
}

template <class Value>
Value make_and_broadcast(Communicator& all, const std::function<Value()>& make) {
  Value value;
  run_collectively(all, [&](Communicator& ranks) {
    if (ranks.rank() == 0) value = make();
    broadcast_values(ranks, value);
  });
  return value;
}

}  // namespace

Cluster::Cluster() : Cluster(std::make_unique<LoneCommunicator>()) {}
Cluster::Cluster(std::unique_ptr<Communicator> ranks) : ranks_(std::move(ranks)) {}
Cluster::Cluster(Cluster&& other) noexcept = default;
Cluster& Cluster::operator=(Cluster&& other) noexcept = default;
Cluster::~Cluster() = default;

Cluster Cluster::launch() {
  const Launch launch = read_launch();
  Cluster cluster;
#if defined(MEWC_SIMGRID)
  const char* const remedy = "start them with bench/simgrid/mpirun";
  cluster = Cluster(std::make_unique<SimulatedCommunicator>());
#elif defined(MEWC_HAS_MPI)
  const char* const remedy = "start them with mpirun or srun --mpi=pmix";
  if (launch.connects && launch.copies != 1) {
    if (!MpiCommunicator::is_running() && !claim_mpi_start(launch)) {
      refuse_copies(launch, ", because an earlier call has used their one start of MPI",
                    "give each call its own mpirun");
    }
    cluster = Cluster(std::make_unique<MpiCommunicator>());
  }
#else
  const char* const remedy = "build with -DMEWC_MPI=ON";
#endif
  if (cluster.size() == 1 && launch.copies > 1) {
    refuse_copies(launch, ", so each would do all the work", remedy);
  }
  return cluster;
}

bool Cluster::would_be_first() { return read_launch().rank == 0; }

int Cluster::rank() const { return ranks_->rank(); }
int Cluster::size() const { return ranks_->size(); }

GraphFile Cluster::share_graph(const std::function<GraphFile()>& make,
                               const ShouldStop& should_stop) {
  GraphFile file;
  run_collectively(*ranks_, [&](Communicator& ranks) {
    if (ranks.rank() == 0) file = make();
    broadcast_values(ranks, file.format, file.edge_weight_source, file.vertex_weight_source,
                     file.size, file.doubtful_row, file.warnings, file.distance_error);
    if (ranks.size() == 1) return;
    last_shared_ = broadcast_graph(ranks, file.graph, file.warnings, StopPoll(should_stop));
  });
  return file;
}

Problem Cluster::share_problem(const Graph& graph, const Objective& objective,
                               const ShouldStop& should_stop) {
  std::optional<Problem> problem;
  run_collectively(*ranks_, [&](Communicator& ranks) {
    if (ranks.size() == 1 || !ProblemBroadcast::is_possible(
                                 ranks, objective, ClusterAccess::shared_last(*this, graph))) {
      problem.emplace(graph, objective, should_stop);
      return;
    }
    MemoryBlock memory = last_shared_.lock();
    problem = ProblemBroadcast::make(ranks, graph, objective, should_stop, memory);
    last_shared_ = memory;
  });
  return std::move(problem).value();
}

std::string Cluster::share_text(const std::function<std::string()>& make) {
  return make_and_broadcast(*ranks_, make);
}

std::vector<Vertex> Cluster::share_vertices(const std::function<std::vector<Vertex>()>& make) {
  return make_and_broadcast(*ranks_, make);
}

std::vector<LinearConstraint> Cluster::share_constraints(
    const std::function<std::vector<LinearConstraint>()>& make) {
  return make_and_broadcast(*ranks_, make);
}

void Cluster::together(const std::function<void()>& step) {
  run_collectively(*ranks_, [&](Communicator& /*ranks*/) { step(); });
}

void Cluster::abort(int exit_status) {
#ifdef MEWC_HAS_MPI
  if (auto* mpi = dynamic_cast<MpiCommunicator*>(ranks_.get())) mpi->abort(exit_status);
#endif
  std::_Exit(exit_status);
}

LentThreads lend_threads([[maybe_unused]] const Options& options) {
#ifdef MEWC_SIMGRID
  return {};
#else
  if (options.threads == 1) return {};
  auto count = static_cast<unsigned>(usable_cpus().size());
  count = std::min(count, options.threads != 0 ? options.threads : cpu_quota().value_or(count));
  const auto pool = std::make_shared<std::unique_ptr<TaskPool> >();
  return {count, [pool, count, backend = options.backend](std::size_t tasks, const auto& task) {
            if (!*pool) *pool = make_task_pool(backend, std::vector<std::optional<int> >(count));
            (*pool)->for_each(tasks, [&](std::size_t i, unsigned /*thread*/) { task(i); });
          }};
#endif
}

#ifdef MEWC_HAS_MPI
Cluster cluster_of(MPI_Comm ranks) {
  return ClusterAccess::make(std::make_unique<MpiCommunicator>(ranks));
}
#endif

}  // namespace mewc
