#include "solve/cluster/launcher.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <initializer_list>
#include <string>

namespace mewc {
namespace {

std::string variable(const char* name) {
  const char* text = std::getenv(name);
  return text != nullptr ? text : "";
}

/// The number in the first of these environment variables that is set.
std::optional<long> first_number(std::initializer_list<const char*> names) {
  for (const char* name : names) {
    if (const char* text = std::getenv(name)) return std::strtol(text, nullptr, 10);
  }
  return std::nullopt;
}

}  // namespace

Launch read_launch() {
  if (first_number({"MEWC_ALONE"}) == 1) return {};
  // Set by Open MPI's mpirun, by PMIx and by PMI. SLURM's own variables promise no connection.
  const auto rank = first_number({"OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK"});
  Launch launch{rank.has_value(), rank.value_or(0),
                first_number({"OMPI_COMM_WORLD_SIZE", "PMI_SIZE"})};
  // Another launcher may run in a step of its own, whose tasks are not the ranks. And `srun --pty`
  // starts one shell, whatever the number of tasks.
  const bool by_srun = rank ? variable("PMIX_NAMESPACE").starts_with("slurm.pmix")
                            : !first_number({"SLURM_PTY_PORT"});
  // A step of a heterogeneous job counts only its own component.
  if (!launch.copies && by_srun && !(rank && first_number({"SLURM_HET_SIZE"}))) {
    launch.copies = first_number({"SLURM_STEP_NUM_TASKS"});
  }
  if (!rank && launch.copies > 1) launch.rank = first_number({"SLURM_PROCID"}).value_or(0);
  return launch;
}

bool claim_mpi_start(const Launch& launch) {
  const std::string folder = variable("OMPI_MCA_orte_jobfam_session_dir");
  const std::string job = variable("PMIX_NAMESPACE");
  if (folder.empty() || job.empty()) return true;
  const std::string mark = fmt::format("{}/mewc.{}.{}", folder, job, launch.rank);
  const int descriptor = open(mark.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
  if (descriptor < 0) return errno != EEXIST;
  close(descriptor);
  return true;
}

}  // namespace mewc
