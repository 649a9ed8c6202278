#pragma once

#include "parallel/threads/task_pool.hpp"

namespace mewc {

/// For two threads or more. Neither library starts a thread until its pool is used.
std::unique_ptr<TaskPool> make_tbb_pool(const std::vector<std::optional<int>>& cpus);
std::unique_ptr<TaskPool> make_openmp_pool(const std::vector<std::optional<int>>& cpus);

}  // namespace mewc
