#include "solve/checkpoint/file_lock.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <thread>
#include <utility>

#include "io/atomic_file.hpp"
#include "mewc/types.hpp"

namespace mewc {
namespace {

/// A run that was just killed takes a moment to end.
constexpr int kLockAttempts = 20;
constexpr std::chrono::milliseconds kLockPause(20);

bool is_still_at(int descriptor, const std::filesystem::path& path) {
  struct stat opened {};
  struct stat named {};
  return fstat(descriptor, &opened) == 0 && stat(path.c_str(), &named) == 0 &&
         opened.st_dev == named.st_dev && opened.st_ino == named.st_ino;
}

}  // namespace

FileLock::FileLock(const std::filesystem::path& path) : lock_path_(follow_links(path)) {
  lock_path_.replace_filename(fmt::format(".{}.mewc-lock", lock_path_.filename().string()));
  for (int attempt = 0; attempt < kLockAttempts; ++attempt) {
    if (try_lock()) return;
    std::this_thread::sleep_for(kLockPause);
  }
  throw InputError(
      fmt::format("{}: another run is using it; wait until that has ended, or choose another path",
                  path.string()));
}

bool FileLock::try_lock() {
  // NFS wants a file that is open for writing, but one that another user left may be read-only.
  descriptor_ = open(lock_path_.c_str(), O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0666);
  if (descriptor_ < 0) descriptor_ = open(lock_path_.c_str(), O_RDONLY | O_NOFOLLOW | O_CLOEXEC);
  if (descriptor_ < 0) return true;
  const bool locked = flock(descriptor_, LOCK_EX | LOCK_NB) == 0;
  // The holder may have removed the file between the two calls.
  if (locked ? is_still_at(descriptor_, lock_path_) : errno != EWOULDBLOCK) return true;
  close(std::exchange(descriptor_, -1));
  return false;
}

FileLock::~FileLock() {
  if (descriptor_ < 0) return;
  unlink(lock_path_.c_str());
  close(descriptor_);
}

}  // namespace mewc
