#pragma once

#include <sys/types.h>

#include <vector>

namespace mewc {

/// Processors as the operating system numbers them, ascending.
using CpuSet = std::vector<int>;

/// Where the calling thread may run now. Empty if the system does not say.
CpuSet thread_affinity();

/// Confines a thread (0: the calling one). A refusal is ignored, since it only costs speed.
void set_thread_affinity(const CpuSet& cpus, pid_t thread = 0);

/// What the launcher gave this process; never empty. With OMP_PROC_BIND, the OpenMP runtime
/// narrows the first thread's mask before main(), and this undoes that.
CpuSet usable_cpus();

/// How many processors the process could use if the launcher had not bound it.
unsigned unbound_cpu_count();

}  // namespace mewc
