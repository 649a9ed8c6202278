#pragma once

#include <filesystem>
#include <optional>

namespace mewc {

/// The processors' worth of time that this process's control groups (version 1 or 2) allow,
/// rounded up, if they set a limit. `root` is where to look for proc/ and sys/.
std::optional<unsigned> cpu_quota(const std::filesystem::path& root = "/");

}  // namespace mewc
