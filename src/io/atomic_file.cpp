#include "io/atomic_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <charconv>
#include <optional>
#include <system_error>
#include <utility>

#include "mewc/types.hpp"

namespace mewc {
namespace {

namespace fs = std::filesystem;

constexpr int kMostLinks = 40;

/// N for /dev/fd/N, /proc/PID/fd/N and the links to them, such as /dev/stderr; and whether it is a
/// descriptor of this process.
std::optional<std::pair<int, bool>> named_descriptor(fs::path path) {
  std::error_code error;
  for (int i = 0; i < kMostLinks; ++i) {
    const std::string name = path.filename();
    int number = 0;
    const auto [end, fault] = std::from_chars(name.data(), name.data() + name.size(), number);
    if (fault == std::errc() && *end == '\0') {
      const fs::path folder = fs::canonical(path.parent_path() / ".", error);
      if (folder.native().starts_with("/proc/") && folder.filename() == "fd") {
        const fs::path own = fs::canonical("/proc/self", error) / "";
        return std::pair(number, folder.native().starts_with(own.native()));
      }
    }
    if (!fs::is_symlink(path, error)) break;
    path = path.parent_path() / fs::read_symlink(path, error);
  }
  return std::nullopt;
}

/// The descriptor of this process that the path names, or that is standard output or standard
/// error and has the same file open.
std::optional<int> own_descriptor(const fs::path& path) {
  if (path == "-") return STDOUT_FILENO;
  if (const auto named = named_descriptor(path); named && named->second) return named->first;
  struct stat file {};
  if (stat(path.c_str(), &file) != 0) return std::nullopt;
  for (const int descriptor : {STDOUT_FILENO, STDERR_FILENO}) {
    struct stat other {};
    if (fstat(descriptor, &other) == 0 && other.st_dev == file.st_dev &&
        other.st_ino == file.st_ino) {
      return descriptor;
    }
  }
  return std::nullopt;
}

bool is_open_for_writing(int descriptor) {
  const int flags = fcntl(descriptor, F_GETFL);
  errno = EBADF;
  return flags >= 0 && (flags & O_ACCMODE) != O_RDONLY;
}

}  // namespace

fs::path follow_links(fs::path path) {
  std::error_code error;
  for (int i = 0; i < kMostLinks && fs::is_symlink(path, error); ++i) {
    path = path.parent_path() / fs::read_symlink(path, error);
  }
  return path;
}

void sync_folder_of(const fs::path& path) {
  const int folder = open((path.parent_path() / ".").c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (folder < 0) return;
  fsync(folder);
  close(folder);
}

bool is_stream(const fs::path& path) {
  std::error_code ignored;
  return own_descriptor(path) || named_descriptor(path) || fs::is_other(path, ignored);
}

bool can_write_stream(const fs::path& path) {
  const auto descriptor = own_descriptor(path);
  return descriptor ? is_open_for_writing(*descriptor) : access(path.c_str(), W_OK) == 0;
}

int open_stream(const fs::path& path) {
  const auto descriptor = own_descriptor(path);
  if (!descriptor) return open(path.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC);
  // A copy shares the position, so that neither writer overwrites the other.
  return is_open_for_writing(*descriptor) ? fcntl(*descriptor, F_DUPFD_CLOEXEC, 0) : -1;
}

AtomicFile::AtomicFile(fs::path path) : path_(std::move(path)) {
  const bool stream = is_stream(path_);
  struct stat old {};
  const bool exists = stat(path_.c_str(), &old) == 0;
  if (stream || (exists && !S_ISREG(old.st_mode))) {
    descriptor_ = open_stream(path_);
  } else if (exists ? access(path_.c_str(), W_OK) == 0 : errno == ENOENT && !path_.empty()) {
    open_temporary();
    if (exists && descriptor_ >= 0) fchmod(descriptor_, old.st_mode & 0777);
  }
  if (descriptor_ < 0) {
    const std::string cause = std::generic_category().message(errno);
    throw InputError(
        fmt::format("{}: cannot write it: {}; choose another path", path_.string(), cause));
  }
}

void AtomicFile::open_temporary() {
  target_ = follow_links(path_);
  // O_EXCL keeps apart threads, and processes of one number on different hosts.
  for (int attempt = 0; descriptor_ < 0; ++attempt) {
    temporary_ = target_.parent_path() / fmt::format(".mewc-{}-{}.tmp", getpid(), attempt);
    descriptor_ = open(temporary_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (descriptor_ < 0 && errno != EEXIST) return;
  }
}

AtomicFile::~AtomicFile() {
  if (descriptor_ >= 0) close(descriptor_);
  if (!temporary_.empty()) unlink(temporary_.c_str());
}

void AtomicFile::write(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) fail();
    if (written > 0) bytes.remove_prefix(static_cast<std::size_t>(written));
  }
}

void AtomicFile::commit() {
  if (!temporary_.empty() && fsync(descriptor_) != 0 && errno != EINVAL) fail();
  if (close(std::exchange(descriptor_, -1)) != 0) fail();
  if (temporary_.empty()) return;
  if (rename(temporary_.c_str(), target_.c_str()) != 0) fail();
  temporary_.clear();
  sync_folder_of(target_);
}

void AtomicFile::fail() const {
  const int cause = errno;
  throw std::system_error(cause, std::generic_category(), path_.string() + ": cannot write it");
}

void write_atomically(const fs::path& path, std::string_view bytes) {
  AtomicFile file(path);
  file.write(bytes);
  file.commit();
}

}  // namespace mewc
