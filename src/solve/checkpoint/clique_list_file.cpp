#include "solve/checkpoint/clique_list_file.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <climits>
#include <system_error>
#include <utility>

#include "io/quoting.hpp"
#include "solve/checkpoint/checksum.hpp"

namespace mewc {
namespace {

/// Reading all of a long list would hold up every resumed run.
constexpr std::uint64_t kListTailBytes = 65536;
constexpr std::size_t kListWriteBytes = 65536;

}  // namespace

CliqueListFile::CliqueListFile(std::filesystem::path path, const VertexLabels& labels,
                               std::optional<ListPosition> start)
    : path_(std::move(path)), labels_(labels) {
  if (!is_stream(path_)) {
    lock_.emplace(path_);
    open_at(start.value_or(ListPosition{}));
  } else if (start) {
    throw InputError(fmt::format(
        "{}: with a checkpoint, the list must go to a plain file; name one", path_.string()));
  } else {
    stream_.emplace(path_);
  }
}

void CliqueListFile::open_at(const ListPosition& start) {
  file_.reset(std::fopen(path_.c_str(), start.bytes == 0 ? "w+e" : "r+e"));
  if (!file_ && (start.bytes == 0 || errno != ENOENT)) {
    throw InputError(fmt::format("{}: cannot write it: {}; choose another path", path_.string(),
                                 std::generic_category().message(errno)));
  }
  if (start.bytes > 0 && (!file_ || checksum_before(start.bytes) != start.tail_checksum)) {
    throw InputError(
        fmt::format("{}: it lacks the cliques that the checkpoint counts as written; restore the "
                    "file, or remove the checkpoint to start afresh",
                    path_.string()));
  }
  length_ = start.bytes;
  if (ftruncate(fileno(file_.get()), static_cast<off_t>(length_)) != 0) fail();
  sync_folder_of(follow_links(path_));
}

std::optional<std::uint64_t> CliqueListFile::checksum_before(std::uint64_t end) const {
  Bytes tail(std::min(end, kListTailBytes));
  const ssize_t got =
      pread(fileno(file_.get()), tail.data(), tail.size(), static_cast<off_t>(end - tail.size()));
  return got == std::ssize(tail) ? std::optional(checksum(tail)) : std::nullopt;
}

void CliqueListFile::add(std::span<const Vertex> vertices) {
  sorted_.assign(vertices.begin(), vertices.end());
  std::ranges::sort(sorted_);
  line_.clear();
  for (const Vertex v : sorted_) {
    if (labels_.has_names()) {
      line_ += terminal_vertex(labels_, v);
    } else {
      const fmt::format_int id(labels_.id(v));
      line_.append(id.data(), id.size());
    }
    line_ += ' ';
  }
  line_.back() = '\n';
  // A pipe takes up to PIPE_BUF bytes whole or not at all.
  if (pending_.size() + line_.size() > (stream_ ? PIPE_BUF : kListWriteBytes)) write_pending();
  pending_ += line_;
}

void CliqueListFile::write_pending() {
  if (stream_) stream_->write(std::exchange(pending_, {}));
  while (!pending_.empty()) {
    const ssize_t written =
        pwrite(fileno(file_.get()), pending_.data(), pending_.size(), static_cast<off_t>(length_));
    if (written < 0 && errno != EINTR) fail();
    if (written <= 0) continue;
    length_ += written;
    pending_.erase(0, written);
  }
}

ListPosition CliqueListFile::sync() {
  write_pending();
  if (stream_) return {};
  if (fsync(fileno(file_.get())) != 0 && errno != EINVAL) fail();
  const std::optional<std::uint64_t> tail = checksum_before(length_);
  if (!tail) throw std::runtime_error(path_.string() + ": it was cut short while it was written");
  return {length_, *tail};
}

void CliqueListFile::fail() const {
  const int cause = errno;
  throw std::system_error(cause, std::generic_category(), path_.string() + ": cannot write it");
}

}  // namespace mewc
