#include "parallel/placement/affinity.hpp"

#include <omp.h>
#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <numeric>
#include <thread>

namespace mewc {
namespace {

// One cpu_set_t holds 1,024 processors; Linux can be built for 8,192.
constexpr int kMaxCpus = 8192;
using Mask = std::array<cpu_set_t, kMaxCpus / CPU_SETSIZE>;

CpuSet first_cpus(int count) {
  CpuSet cpus(count);
  std::iota(cpus.begin(), cpus.end(), 0);
  return cpus;
}

}  // namespace

CpuSet thread_affinity() {
  Mask mask{};
  CpuSet cpus;
  if (sched_getaffinity(0, sizeof mask, mask.data()) != 0) return cpus;
  const std::size_t count = CPU_COUNT_S(sizeof mask, mask.data());
  for (int cpu = 0; cpus.size() < count; ++cpu) {
    if (CPU_ISSET_S(cpu, sizeof mask, mask.data())) cpus.push_back(cpu);
  }
  return cpus;
}

void set_thread_affinity(const CpuSet& cpus, pid_t thread) {
  Mask mask{};
  for (const int cpu : cpus) CPU_SET_S(cpu, sizeof mask, mask.data());
  sched_setaffinity(thread, sizeof mask, mask.data());
}

CpuSet usable_cpus() {
  CpuSet cpus = thread_affinity();
  if (omp_get_proc_bind() != omp_proc_bind_false) {
    for (int place = 0; place < omp_get_num_places(); ++place) {
      CpuSet members(omp_get_place_num_procs(place));
      omp_get_place_proc_ids(place, members.data());
      cpus.insert(cpus.end(), members.begin(), members.end());
    }
    std::ranges::sort(cpus);
    cpus.erase(std::unique(cpus.begin(), cpus.end()), cpus.end());
  }
  if (!cpus.empty()) return cpus;
  return first_cpus(std::max(1, static_cast<int>(std::thread::hardware_concurrency())));
}

unsigned unbound_cpu_count() {
  const CpuSet bound = thread_affinity();
  if (bound.empty() || std::ssize(bound) >= sysconf(_SC_NPROCESSORS_ONLN)) return bound.size();
  // The kernel cuts a request for everything down to the job's or the container's cpuset.
  set_thread_affinity(first_cpus(kMaxCpus));
  const std::size_t count = thread_affinity().size();
  set_thread_affinity(bound);
  return count;
}

}  // namespace mewc
