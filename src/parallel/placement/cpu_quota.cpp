#include "parallel/placement/cpu_quota.hpp"

#include <cmath>
#include <fstream>
#include <string>

namespace mewc {
namespace {

/// "No limit" is written as "max" in version 2 and as -1 in version 1.
std::optional<unsigned> quota_of_group(const std::filesystem::path& group, bool version_2) {
  double quota = 0;
  double period = 0;
  if (version_2) {
    std::ifstream(group / "cpu.max") >> quota >> period;
  } else {
    std::ifstream(group / "cpu.cfs_quota_us") >> quota;
    if (quota > 0) std::ifstream(group / "cpu.cfs_period_us") >> period;
  }
  if (quota <= 0 || period <= 0) return std::nullopt;
  return static_cast<unsigned>(std::fmin(std::ceil(quota / period), 1e6));
}

}  // namespace

std::optional<unsigned> cpu_quota(const std::filesystem::path& root) {
  std::optional<unsigned> least;
  std::ifstream groups(root / "proc/self/cgroup");
  std::string id;
  std::string controllers;
  std::string name;
  while (std::getline(groups, id, ':') && std::getline(groups, controllers, ':') &&
         std::getline(groups, name)) {
    const bool version_2 = controllers.empty();
    if (!version_2 && ("," + controllers + ",").find(",cpu,") == std::string::npos) continue;
    const auto mount = root / (version_2 ? "sys/fs/cgroup" : "sys/fs/cgroup/cpu");
    // Every ancestor's limit holds too. In a container, only the top one may be visible.
    for (auto group = std::filesystem::path(name).relative_path();; group = group.parent_path()) {
      const auto quota = quota_of_group(mount / group, version_2);
      if (quota && (!least || *quota < *least)) least = quota;
      if (group.empty()) break;
    }
  }
  return least;
}

}  // namespace mewc
