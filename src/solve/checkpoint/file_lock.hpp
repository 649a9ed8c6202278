// Keeps two runs from writing one file. The lock is the kernel's, so it ends with the process,
// however that ends.
#pragma once

#include <filesystem>

namespace mewc {

class FileLock {
 public:
  /// Throws InputError if another run holds the lock. Where no lock can be had, as on a file system
  /// without them, it goes without.
  explicit FileLock(const std::filesystem::path& path);
  FileLock(const FileLock&) = delete;
  FileLock& operator=(const FileLock&) = delete;
  ~FileLock();

 private:
  /// False if the lock is taken.
  bool try_lock();

  /// A hidden file beside the one that is guarded, since that one may be replaced.
  std::filesystem::path lock_path_;
  int descriptor_ = -1;
};

}  // namespace mewc
