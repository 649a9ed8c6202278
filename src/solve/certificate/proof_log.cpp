// An entry is the length of its body, a checksum of that, and the body.
#include "solve/certificate/proof_log.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstring>

#include "io/atomic_file.hpp"
#include "parallel/ranks/collectives.hpp"
#include "solve/checkpoint/checksum.hpp"

namespace mewc {
namespace {

using EntryHead = std::array<std::uint64_t, 2>;

std::FILE* log_file_of(int descriptor, const std::filesystem::path& path) {
  std::FILE* const file = descriptor < 0 ? nullptr : fdopen(descriptor, "r+");
  if (file != nullptr) return file;
  throw InputError(fmt::format("{}: the steps of the certificate cannot be kept there: {}",
                               path.string(), std::strerror(errno)));
}

}  // namespace

ProofLog::ProofLog(const std::filesystem::path& folder) : path_(folder) {
  std::string name = folder / ".mewc-steps-XXXXXX";
  file_.reset(log_file_of(mkostemp(name.data(), O_CLOEXEC), folder));
  unlink(name.c_str());
}

ProofLog::ProofLog(const std::filesystem::path& path, const Bytes& identity, bool resumes)
    : path_(path), lasts_(true) {
  file_.reset(log_file_of(open(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666), path));
  end_ = std::filesystem::file_size(path);
  has_resumed_ = resumes && read_entry(begin_) == identity;
  // A run that was killed may have left half an entry.
  std::uint64_t whole = has_resumed_ ? begin_ : 0;
  while (has_resumed_ && read_entry(whole)) {
  }
  end_ = whole;
  std::filesystem::resize_file(path, end_);
  if (has_resumed_) return;
  write_entry(identity);
  begin_ = end_;
  sync_folder_of(path);
}

void ProofLog::note_failure() {
  if (!error_.empty()) return;
  error_ = fmt::format("{}: its steps could not be kept: {}", path_.string(), std::strerror(errno));
}

void ProofLog::write_entry(const Bytes& body) {
  const EntryHead head{body.size(), checksum(body)};
  const std::lock_guard lock(mutex_);
  if (!error_.empty()) return;
  if (fseeko(file_.get(), static_cast<off_t>(end_), SEEK_SET) != 0 ||
      std::fwrite(&head, sizeof head, 1, file_.get()) != 1 ||
      std::fwrite(body.data(), body.size(), 1, file_.get()) != 1 || std::fflush(file_.get()) != 0)
    return note_failure();
  end_ += sizeof head + body.size();
}

std::optional<Bytes> ProofLog::read_entry(std::uint64_t& place) const {
  EntryHead head;
  if (fseeko(file_.get(), static_cast<off_t>(place), SEEK_SET) != 0 ||
      std::fread(&head, sizeof head, 1, file_.get()) != 1 || head[0] > end_ - place)
    return std::nullopt;
  Bytes body(head[0]);
  if (body.empty() || std::fread(body.data(), body.size(), 1, file_.get()) != 1 ||
      checksum(body) != head[1])
    return std::nullopt;
  place += sizeof head + body.size();
  return body;
}

void ProofLog::add(const NodeProof& proof) { write_entry(pack(proof)); }

NodeProof ProofLog::read(std::uint64_t& place) const {
  const std::optional<Bytes> body = read_entry(place);
  if (!body) throw std::runtime_error(path_.string() + ": its steps cannot be read back");
  return unpack<NodeProof>(*body);
}

void ProofLog::collect(Communicator& ranks) {
  // Rank 0 holds about this much of each rank's at a time.
  constexpr std::uint64_t kRoundBytes = 1 << 20;
  const bool is_root = ranks.rank() == 0;
  std::uint64_t place = is_root ? end_ : 0;
  while (on_any_rank(ranks, !is_root && place < end_)) {
    std::vector<Bytes> bodies;
    for (const std::uint64_t last = std::min(end_, place + kRoundBytes);
         !is_root && place < last;) {
      if (std::optional<Bytes> body = read_entry(place)) {
        bodies.push_back(std::move(*body));
      } else {
        note_failure();
        place = end_;
      }
    }
    const std::vector<Bytes> all = ranks.gather(pack(bodies));
    for (std::size_t rank = 1; is_root && rank < all.size(); ++rank) {
      for (const Bytes& body : unpack<std::vector<Bytes>>(all[rank])) write_entry(body);
    }
  }
  if (!is_root) end_ = 0;
  if (lasts_ && fsync(fileno(file_.get())) != 0) note_failure();
  if (on_any_rank(ranks, !error_.empty())) error_ = std::ranges::max(gather_values(ranks, error_));
}

}  // namespace mewc
