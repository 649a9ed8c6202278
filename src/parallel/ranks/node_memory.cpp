#include "parallel/ranks/node_memory.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <numeric>
#include <random>
#include <system_error>

#include "graph/parts.hpp"
#include "parallel/ranks/collectives.hpp"

namespace mewc {
namespace {

constexpr const char* kSharedFolder = "/dev/shm";
/// Less is not worth the messages.
constexpr std::size_t kLeastSharedBytes = 1 << 20;
/// MPI's own files there are sparse, and a rank that finds no room for a page of one is killed.
constexpr std::size_t kBytesLeftForARank = 8 << 20;

/// Why a rank has to hold its own copy.
class CannotShare : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

[[noreturn]] void refuse_sharing(std::string_view what) {
  throw CannotShare(fmt::format("{}: {}", what, std::generic_category().message(errno)));
}

/// How to find the file. Machines and containers may have one name, so it must be recognised too.
struct FileOffer {
  std::int64_t process = 0;
  int descriptor = -1;
  std::uint64_t device = 0;
  std::uint64_t inode = 0;
  /// Stands after the block.
  std::uint64_t token = 0;
  bool is_stopped = false;
};

void wire_fields(auto& wire, Like<FileOffer> auto& offer) {
  wire(offer.process, offer.descriptor, offer.device, offer.inode, offer.token, offer.is_stopped);
}

struct Attachment {
  bool fills = true;
  std::string failure;
};

void wire_fields(auto& wire, Like<Attachment> auto& attachment) {
  wire(attachment.fills, attachment.failure);
}

/// An older kernel refuses, and then supplies the pages when they are written.
void populate(std::span<std::byte> memory) {
  // MADV_POPULATE_READ, which the headers of older clusters lack.
  constexpr int kPopulate = 22;
  const std::size_t before = reinterpret_cast<std::uintptr_t>(memory.data()) % getpagesize();
  madvise(memory.data() - before, before + memory.size(), kPopulate);
}

class SharedFile {
 public:
  explicit SharedFile(std::size_t bytes) : bytes_(bytes) {}
  SharedFile(const SharedFile&) = delete;
  SharedFile& operator=(const SharedFile&) = delete;
  ~SharedFile() {
    if (descriptor_ >= 0) close(descriptor_);
  }

  FileOffer create(std::size_t ranks, const StopPoll& poll) {
    descriptor_ = ::open(kSharedFolder, O_TMPFILE | O_EXCL | O_RDWR | O_CLOEXEC, S_IRUSR | S_IWUSR);
    struct stat status {};
    if (descriptor_ < 0 || fstat(descriptor_, &status) != 0) refuse_sharing("cannot use /dev/shm");
    check_room(ranks);
    // A page that is only found lacking when it is written would kill the rank.
    constexpr std::size_t kStep = 16 << 20;
    for (std::size_t done = 0; done < file_bytes();) {
      const std::size_t step = std::min(kStep, file_bytes() - done);
      if (fallocate(descriptor_, 0, static_cast<off_t>(done), static_cast<off_t>(step)) == 0) {
        done += step;
      } else if (errno != EINTR) {
        refuse_sharing("cannot fill /dev/shm");
      }
      poll.advance(step);
    }
    std::random_device device;
    const std::uint64_t token = std::uint64_t{device()} << 32 | device();
    if (pwrite(descriptor_, &token, sizeof token, static_cast<off_t>(bytes_)) != sizeof token) {
      refuse_sharing("cannot fill /dev/shm");
    }
    return {getpid(), descriptor_, status.st_dev, status.st_ino, token};
  }

  void open(const FileOffer& offer) {
    const std::string path = fmt::format("/proc/{}/fd/{}", offer.process, offer.descriptor);
    struct stat status {};
    std::uint64_t token = 0;
    if (stat(path.c_str(), &status) == 0 && status.st_dev == offer.device &&
        status.st_ino == offer.inode && S_ISREG(status.st_mode)) {
      descriptor_ = ::open(path.c_str(), O_RDONLY | O_CLOEXEC);
    }
    if (descriptor_ < 0 ||
        pread(descriptor_, &token, sizeof token, static_cast<off_t>(bytes_)) != sizeof token ||
        token != offer.token) {
      throw CannotShare(
          "they cannot open each other's files through /proc; start them in one container");
    }
  }

  [[nodiscard]] std::shared_ptr<std::byte> map(int protection) const {
    void* const start = mmap(nullptr, bytes_, protection, MAP_SHARED, descriptor_, 0);
    if (start == MAP_FAILED) refuse_sharing("cannot map /dev/shm");
    return {static_cast<std::byte*>(start),
            [bytes = bytes_](void* pages) { munmap(pages, bytes); }};
  }

 private:
  [[nodiscard]] std::size_t file_bytes() const { return bytes_ + sizeof(FileOffer::token); }

  void check_room(std::size_t ranks) const {
    constexpr double kMegabyte = 1e6;
    const std::size_t needed = file_bytes() + ranks * kBytesLeftForARank;
    // A file system without a limit has no blocks.
    if (struct statvfs room{}; fstatvfs(descriptor_, &room) == 0 && room.f_blocks != 0 &&
                               room.f_bavail * room.f_frsize < needed) {
      throw CannotShare(
          fmt::format("/dev/shm has {:.0f} MB free, and {:.0f} MB are needed; make it larger",
                      static_cast<double>(room.f_bavail * room.f_frsize) / kMegabyte,
                      static_cast<double>(needed) / kMegabyte));
    }
    // Passing this limit is fatal.
    if (rlimit limit{}; getrlimit(RLIMIT_FSIZE, &limit) == 0 && limit.rlim_cur < file_bytes()) {
      throw CannotShare("a file of that size is not allowed in /dev/shm; raise `ulimit -f`");
    }
  }

  std::size_t bytes_;
  int descriptor_ = -1;
};

}  // namespace

NodeMemory::NodeMemory(Communicator& ranks, std::size_t bytes, std::string_view content,
                       const StopPoll& poll)
    : ranks_(ranks) {
  if (ranks.size() > 1 && bytes >= kLeastSharedBytes) share(bytes, content, poll);
  if (!memory_) memory_ = allocate_block(bytes);
  if (!fillers_.empty()) return;
  fillers_.resize(ranks.size());
  std::iota(fillers_.begin(), fillers_.end(), 0);
}

void NodeMemory::share(std::size_t bytes, std::string_view content, const StopPoll& poll) {
  const std::vector<std::string> hosts = gather_values(ranks_, ranks_.host_name());
  const std::string& host = hosts[ranks_.rank()];
  const auto first = std::ranges::find(hosts, host) - hosts.begin();
  const std::size_t neighbours = std::ranges::count(hosts, host);

  SharedFile file(bytes);
  FileOffer offer;
  std::string failure;
  try {
    if (ranks_.rank() == first && neighbours > 1) {
      const FileOffer made = file.create(neighbours, poll);
      memory_ = file.map(PROT_READ | PROT_WRITE);
      offer = made;
    }
  } catch (const CannotShare& cause) {
    failure = cause.what();
  } catch (const Stopped&) {
    offer.is_stopped = true;
  }
  const std::vector<FileOffer> offers = gather_values(ranks_, offer);
  if (std::ranges::any_of(offers, &FileOffer::is_stopped)) throw Stopped();

  try {
    if (ranks_.rank() != first && offers[first].descriptor >= 0) {
      file.open(offers[first]);
      memory_ = file.map(PROT_READ);
      fills_ = false;
      // The kernel clears a page at its first use, which takes longer than filling it.
      const auto place = std::count(hosts.begin(), hosts.begin() + ranks_.rank(), host) - 1;
      populate(slice_of(std::span(memory_.get(), bytes), place, neighbours - 1));
    }
  } catch (const CannotShare& cause) {
    failure = cause.what();
  }
  // The file stays open until all have looked for it.
  const std::vector<Attachment> all = gather_values(ranks_, Attachment{fills_, failure});
  // Mapping all pages at once is several times faster than a fault for each.
  if (offer.descriptor >= 0) populate({memory_.get(), bytes});
  for (int rank = 0; rank < ranks_.size(); ++rank) {
    if (all[rank].fills) fillers_.push_back(rank);
  }
  for (std::size_t rank = 0; rank < all.size() && note_.empty(); ++rank) {
    if (all[rank].failure.empty()) continue;
    note_ = fmt::format("the ranks on {} each hold a copy of {}: {}", hosts[rank], content,
                        all[rank].failure);
  }
}

MemoryBlock NodeMemory::finish(const FillBlock& fill) {
  bool is_stopped = false;
  try {
    if (fills_) fill(memory_.get());
  } catch (const Stopped&) {
    is_stopped = true;
  }
  // A message is a release and an acquire, so who hears from the filler sees what it wrote.
  if (on_any_rank(ranks_, is_stopped)) throw Stopped();
  return memory_;
}

}  // namespace mewc
