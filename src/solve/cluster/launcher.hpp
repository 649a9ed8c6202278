// What mpirun or srun has told this process through its environment, before MPI starts.
#pragma once

#include <optional>

namespace mewc {

struct Launch {
  /// Whether the launcher offers a connection to MPI.
  bool connects = false;
  long rank = 0;
  /// How many copies it started, if it says so.
  std::optional<long> copies;
};

/// With MEWC_ALONE=1, as if there were no launcher.
Launch read_launch();

/// A rank can start MPI only once, and a second program that tries is aborted. This leaves a mark
/// in the folder that Open MPI's mpirun keeps for the job, and returns false if it was there.
bool claim_mpi_start(const Launch& launch);

}  // namespace mewc
