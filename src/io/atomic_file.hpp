// Replacing a file so that a crash or a full disk leaves either the old one or the whole new one:
// write beside it, sync, rename.
#pragma once

#include <filesystem>
#include <string_view>

namespace mewc {

/// Whether the path is something to add to, which must be neither replaced nor emptied: "-" for
/// standard output, a pipe, a device, an open descriptor such as /dev/fd/3, or the file that
/// standard output or standard error goes to.
bool is_stream(const std::filesystem::path& path);
/// If not, errno says why. Does not wait for a pipe's reader.
bool can_write_stream(const std::filesystem::path& path);
/// A new descriptor that writes to a stream, or -1 with errno set.
int open_stream(const std::filesystem::path& path);

/// Unlike std::filesystem::canonical, also follows a link to a file that does not exist yet.
std::filesystem::path follow_links(std::filesystem::path path);
/// Makes a new name last. Some file systems cannot, which is no reason to fail.
void sync_folder_of(const std::filesystem::path& path);

/// Follows symbolic links and keeps the old file's permissions. A stream is written directly.
///
/// The constructor throws InputError, the rest std::system_error; both are std::runtime_errors
/// that name the file.
class AtomicFile {
 public:
  explicit AtomicFile(std::filesystem::path path);
  AtomicFile(const AtomicFile&) = delete;
  AtomicFile& operator=(const AtomicFile&) = delete;
  /// Without a commit, leaves the old file as it was.
  ~AtomicFile();

  /// Not buffered.
  void write(std::string_view bytes);
  void commit();

 private:
  void open_temporary();
  [[noreturn]] void fail() const;

  std::filesystem::path path_;
  std::filesystem::path target_;
  std::filesystem::path temporary_;
  int descriptor_ = -1;
};

void write_atomically(const std::filesystem::path& path, std::string_view bytes);

}  // namespace mewc
