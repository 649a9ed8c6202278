#include "mewc/cluster.hpp"

#include <fmt/format.h>

#include <cstdlib>
#include <initializer_list>
#include <utility>

#include "parallel/ranks/collective_errors.hpp"
#include "parallel/ranks/lone_communicator.hpp"
#include "parallel/ranks/wire.hpp"
#include "solve/cluster/graph_broadcast.hpp"

#ifdef MEWC_HAS_MPI
#include "mewc/mpi.hpp"
#include "parallel/ranks/mpi_communicator.hpp"
#endif
#ifdef MEWC_SIMGRID
#include "parallel/ranks/simulated_communicator.hpp"
#endif

namespace mewc {
namespace {

/// The number in the first of these environment variables that is set.
std::optional<long> first_number(std::initializer_list<const char*> names) {
  for (const char* name : names) {
    if (const char* text = std::getenv(name)) return std::strtol(text, nullptr, 10);
  }
  return std::nullopt;
}

/// Set by Open MPI's mpirun, by PMIx and by PMI. SLURM's own variables promise no connection.
std::optional<long> launcher_rank() {
  return first_number({"OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK"});
}

void refuse_copies(const char* remedy) {
  // `srun --pty` starts one shell, whatever the number of tasks.
  const char* slurm_tasks = first_number({"SLURM_PTY_PORT"}) ? "" : "SLURM_STEP_NUM_TASKS";
  const long copies = first_number({"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", slurm_tasks}).value_or(1);
  if (copies <= 1) return;
  throw UnconnectedCopies(
      fmt::format("{} copies were started that cannot reach each other, so each would do all the "
                  "work; {}, or set MEWC_ALONE=1 if that is what you want",
                  copies, remedy),
      launcher_rank().value_or(first_number({"SLURM_PROCID"}).value_or(0)) == 0);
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
  Cluster cluster;
  if (first_number({"MEWC_ALONE"}) == 1) return cluster;
#if defined(MEWC_SIMGRID)
  cluster = Cluster(std::make_unique<SimulatedCommunicator>());
  if (cluster.size() == 1) refuse_copies("start them with bench/simgrid/mpirun");
#elif defined(MEWC_HAS_MPI)
  if (launcher_rank()) cluster = Cluster(std::make_unique<MpiCommunicator>());
  if (cluster.size() == 1) refuse_copies("start them with mpirun or srun --mpi=pmix");
#else
  refuse_copies("build with -DMEWC_MPI=ON");
#endif
  return cluster;
}

int Cluster::rank() const { return ranks_->rank(); }
int Cluster::size() const { return ranks_->size(); }

GraphFile Cluster::share_graph(const std::function<GraphFile()>& make) {
  GraphFile file;
  run_collectively(*ranks_, [&](Communicator& ranks) {
    if (ranks.rank() == 0) file = make();
    broadcast_values(ranks, file.format, file.size, file.warnings);
    broadcast_graph(ranks, file.graph);
  });
  return file;
}

std::string Cluster::share_text(const std::function<std::string()>& make) {
  return make_and_broadcast(*ranks_, make);
}

std::vector<Vertex> Cluster::share_vertices(const std::function<std::vector<Vertex>()>& make) {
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

#ifdef MEWC_HAS_MPI
Cluster cluster_of(MPI_Comm ranks) { return Cluster(std::make_unique<MpiCommunicator>(ranks)); }
#endif

}  // namespace mewc
