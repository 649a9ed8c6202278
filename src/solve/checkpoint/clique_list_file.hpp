// The file of an enumeration, which holds each clique once through any kills.
//
// Before a checkpoint is saved the file is synced, and the checkpoint records its length. Every
// clique is then either within that length or in an open subtree, never both. A resumed run cuts
// the file back to that length, and finds again what a killed run had written beyond it.
#pragma once

#include <cstdio>
#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include "io/atomic_file.hpp"
#include "solve/checkpoint/checkpoint_format.hpp"
#include "solve/checkpoint/file_lock.hpp"

namespace mewc {

/// The constructor throws InputError, the rest std::system_error.
class CliqueListFile {
 public:
  /// Goes on from `start`, which a run without a checkpoint does not have. Only such a run may
  /// write to a pipe or a device.
  CliqueListFile(std::filesystem::path path, const VertexLabels& labels,
                 std::optional<ListPosition> start);
  CliqueListFile(const CliqueListFile&) = delete;
  CliqueListFile& operator=(const CliqueListFile&) = delete;

  void add(std::span<const Vertex> vertices);
  /// Puts all that was added on the disk.
  ListPosition sync();

 private:
  void open_at(const ListPosition& start);
  /// Nothing if the file is shorter.
  [[nodiscard]] std::optional<std::uint64_t> checksum_before(std::uint64_t end) const;
  void write_pending();
  [[noreturn]] void fail() const;

  std::filesystem::path path_;
  const VertexLabels& labels_;
  std::optional<AtomicFile> stream_;
  std::optional<FileLock> lock_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_{nullptr, std::fclose};
  std::uint64_t length_ = 0;
  /// Whole lines.
  std::string pending_;
  std::string line_;
  std::vector<Vertex> sorted_;
};

}  // namespace mewc
