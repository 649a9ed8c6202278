#include "parallel/ranks/mpi_communicator.hpp"

#include <algorithm>
#include <climits>
#include <cstdint>
#include <numeric>
#include <stdexcept>
#include <utility>

#include "mewc/diagnostic.hpp"

namespace mewc {
namespace {

#ifdef MEWC_SIMGRID
constexpr bool kSimulated = true;
#else
constexpr bool kSimulated = false;
#endif

/// MPI counts are ints.
constexpr std::size_t kLargestPiece = std::size_t{1} << 30;
/// The highest that every MPI has.
constexpr int kCollectiveTag = 32767;
/// Data moves only while MPI is called, so pauses are short once all ranks have arrived.
constexpr double kPauseForRanks = 1e-3;
constexpr double kPauseForData = 1e-4;

bool is_complete(MPI_Request& request) {
  // SimGrid never reports a finished request as complete again.
  if (request == MPI_REQUEST_NULL) return true;
  int complete = 0;
  MPI_Test(&request, &complete, MPI_STATUS_IGNORE);
  return complete != 0;
}

/// Other threads work beside this one, but never call MPI.
bool allows_this_thread() {
  int level = MPI_THREAD_SINGLE;
  int is_main = 0;
  MPI_Query_thread(&level);
  MPI_Is_thread_main(&is_main);
  return level >= (is_main != 0 ? MPI_THREAD_FUNNELED : MPI_THREAD_SERIALIZED);
}

std::vector<Bytes> cut_up(std::span<const std::byte> joined, std::span<const std::uint64_t> sizes) {
  std::vector<Bytes> parts;
  parts.reserve(sizes.size());
  for (const std::uint64_t size : sizes) {
    parts.emplace_back(joined.data(), joined.data() + size);
    joined = joined.subspan(size);
  }
  return parts;
}

}  // namespace

bool MpiCommunicator::is_running() {
  int started = 0;
  int ended = 0;
  MPI_Initialized(&started);
  MPI_Finalized(&ended);
  return started != 0 && ended == 0;
}

MpiCommunicator::MpiCommunicator() {
  started_mpi_ = !is_running();
  int provided = 0;
  if (started_mpi_) MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  join(MPI_COMM_WORLD, !started_mpi_);
}

MpiCommunicator::MpiCommunicator(MPI_Comm ranks) { join(ranks, true); }

void MpiCommunicator::join(MPI_Comm ranks, bool duplicate) {
  if (!kSimulated && !allows_this_thread()) {
    if (!started_mpi_) {
      throw InputError(
          "MPI was started with too low a thread level; give MPI_Init_thread MPI_THREAD_FUNNELED, "
          "or MPI_THREAD_SERIALIZED if another thread calls the solver");
    }
    MPI_Finalize();
    throw InputError("this MPI allows no threads; use one that provides MPI_THREAD_FUNNELED");
  }
  comm_ = ranks;
  if (duplicate) MPI_Comm_dup(ranks, &comm_);
  MPI_Comm_set_errhandler(comm_, MPI_ERRORS_ARE_FATAL);
  MPI_Comm_rank(comm_, &rank_);
  MPI_Comm_size(comm_, &size_);
}

MpiCommunicator::~MpiCommunicator() {
  int ended = 0;
  MPI_Finalized(&ended);
  if (ended != 0) return;
  for (Transfer& transfer : sends_) wait(transfer.request, kPauseForRanks);
  if (started_mpi_) {
    MPI_Finalize();
  } else {
    MPI_Comm_free(&comm_);
  }
}

void MpiCommunicator::abort(int exit_status) { MPI_Abort(comm_, exit_status); }

void MpiCommunicator::send(int destination, int tag, Bytes body) {
  if (body.size() > INT_MAX) throw std::length_error("a message between ranks is over 2 GB");
  Transfer& transfer = sends_.emplace_back();
  Bytes& kept = transfer.message.body = std::move(body);
  MPI_Isend(kept.data(), static_cast<int>(kept.size()), MPI_BYTE, destination, tag, comm_,
            &transfer.request);
}

void MpiCommunicator::forget_finished_sends() {
  std::erase_if(sends_, [](Transfer& transfer) { return is_complete(transfer.request); });
}

std::optional<Message> MpiCommunicator::try_receive() {
  forget_finished_sends();
  // Open MPI looks for a match first and reads the network afterwards, so it takes two probes to
  // see what has just arrived.
  for (int misses = 0; misses < (kSimulated ? 1 : 2) && !receive_;) {
    int arrived = 0;
    MPI_Status status;
    MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, comm_, &arrived, &status);
    if (arrived == 0) {
      ++misses;
      continue;
    }
    int size = 0;
    MPI_Get_count(&status, MPI_BYTE, &size);
    Transfer& transfer = receive_.emplace(Transfer{});
    transfer.message = {status.MPI_SOURCE, status.MPI_TAG, Bytes(size)};
    MPI_Irecv(transfer.message.body.data(), size, MPI_BYTE, status.MPI_SOURCE, status.MPI_TAG,
              comm_, &transfer.request);
    // SMPI moves a message only once it is asked for; a real one that a probe sees is here.
    if (kSimulated) wait(transfer.request, 0);
  }
  if (!receive_ || !is_complete(receive_->request)) return std::nullopt;
  Message message = std::move(receive_->message);
  receive_.reset();
  return message;
}

void MpiCommunicator::wait(MPI_Request& request, double longest_pause) {
  if (kSimulated && request != MPI_REQUEST_NULL) MPI_Wait(&request, MPI_STATUS_IGNORE);
  const double start = now();
  while (!is_complete(request)) sleep(pause_after(now() - start, longest_pause));
}

void MpiCommunicator::broadcast_from(int root, std::span<std::byte> data) {
  // In SimGrid, a non-blocking collective call of one rank never completes.
  while (size_ > 1 && !data.empty()) {
    const std::size_t size = std::min(data.size(), kLargestPiece);
    if (kSimulated) {
      // This one uses a tree, as Open MPI's MPI_Ibcast does. SimGrid's sends all from the root.
      MPI_Bcast(data.data(), static_cast<int>(size), MPI_BYTE, root, comm_);
    } else {
      MPI_Request request = MPI_REQUEST_NULL;
      MPI_Ibcast(data.data(), static_cast<int>(size), MPI_BYTE, root, comm_, &request);
      wait(request, size > 65536 ? kPauseForData : kPauseForRanks);
    }
    data = data.subspan(size);
  }
}

// A binomial tree: in each round, all that have the data send it to as many more.
void MpiCommunicator::multicast(std::byte* data, std::size_t size, std::span<const int> members) {
  if (size > kLargestPiece || std::ssize(members) == size_)
    return Communicator::multicast(data, size, members);
  // After this no rank is in try_receive(), which would take the data for a message.
  sum(0);
  const std::size_t place = std::ranges::find(members, rank_) - members.begin();
  for (std::size_t have = 1; place < members.size() && have < members.size(); have *= 2) {
    MPI_Request request = MPI_REQUEST_NULL;
    const auto count = static_cast<int>(size);
    if (place < have && place + have < members.size()) {
      MPI_Isend(data, count, MPI_BYTE, members[place + have], kCollectiveTag, comm_, &request);
    } else if (place >= have && place < 2 * have) {
      MPI_Irecv(data, count, MPI_BYTE, members[place - have], kCollectiveTag, comm_, &request);
    }
    wait(request, kPauseForData);
  }
}

std::int64_t MpiCommunicator::sum(std::int64_t mine) {
  std::int64_t total = mine;
  if (size_ == 1) return total;
  if (kSimulated) {
    // As for a broadcast, only SimGrid's blocking call uses a tree.
    MPI_Allreduce(&mine, &total, 1, MPI_INT64_T, MPI_SUM, comm_);
  } else {
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Iallreduce(&mine, &total, 1, MPI_INT64_T, MPI_SUM, comm_, &request);
    wait(request, kPauseForRanks);
  }
  return total;
}

// SimGrid's own gather sends the same messages, but takes its host hours on 4,096 ranks.
void MpiCommunicator::gather_by_messages(std::span<const std::byte> mine,
                                         std::span<const int> counts, std::span<std::byte> joined) {
  std::vector<MPI_Request> requests(rank_ == 0 ? size_ + 1 : 1);
  MPI_Isend(mine.data(), static_cast<int>(mine.size()), MPI_BYTE, 0, kCollectiveTag, comm_,
            &requests.back());
  for (int source = 0; rank_ == 0 && source < size_; ++source) {
    MPI_Irecv(joined.data(), counts[source], MPI_BYTE, source, kCollectiveTag, comm_,
              &requests[source]);
    joined = joined.subspan(counts[source]);
  }
  for (MPI_Request& request : requests) wait(request, kPauseForData);
}

std::vector<std::uint64_t> MpiCommunicator::gather_sizes(const Bytes& mine) {
  const std::uint64_t own_size = mine.size();
  std::vector<std::uint64_t> sizes(size_);
  if (kSimulated) {
    const std::vector<int> counts(size_, sizeof own_size);
    gather_by_messages(std::as_bytes(std::span(&own_size, 1)), counts,
                       std::as_writable_bytes(std::span(sizes)));
    return sizes;
  }
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Igather(&own_size, 1, MPI_UINT64_T, sizes.data(), 1, MPI_UINT64_T, 0, comm_, &request);
  wait(request, kPauseForRanks);
  return sizes;
}

Bytes MpiCommunicator::gather_joined(const Bytes& mine, std::span<const std::uint64_t> sizes) {
  const std::vector<int> counts(sizes.begin(), sizes.end());
  std::vector<int> starts(size_);
  std::exclusive_scan(counts.begin(), counts.end(), starts.begin(), 0);
  Bytes joined(starts.back() + counts.back());
  if (kSimulated) {
    gather_by_messages(mine, counts, joined);
    return joined;
  }
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Igatherv(mine.data(), static_cast<int>(mine.size()), MPI_BYTE, joined.data(), counts.data(),
               starts.data(), MPI_BYTE, 0, comm_, &request);
  wait(request, kPauseForData);
  return joined;
}

std::vector<Bytes> MpiCommunicator::all_gather(const Bytes& mine) {
  if (size_ == 1) return {mine};
  // As in multicast(), no rank may still be in try_receive().
  if (kSimulated) sum(0);
  std::vector<std::uint64_t> sizes = gather_sizes(mine);
  broadcast(std::as_writable_bytes(std::span(sizes)));

  std::vector<Bytes> all(size_);
  const std::uint64_t total = std::reduce(sizes.begin(), sizes.end());
  if (total > kLargestPiece) {
    for (int root = 0; root < size_; ++root) {
      all[root] = root == rank_ ? mine : Bytes(sizes[root]);
      broadcast_from(root, all[root]);
    }
  } else if (total > 0) {
    Bytes joined = gather_joined(mine, sizes);
    broadcast(joined);
    all = cut_up(joined, sizes);
  }
  return all;
}

std::vector<Bytes> MpiCommunicator::gather(const Bytes& mine) {
  const auto total = static_cast<std::size_t>(sum(std::ssize(mine)));
  if (size_ == 1 || total == 0 || total > kLargestPiece) return all_gather(mine);
  const std::vector<std::uint64_t> sizes = gather_sizes(mine);
  const Bytes joined = gather_joined(mine, sizes);
  return rank_ == 0 ? cut_up(joined, sizes) : std::vector<Bytes>{};
}

}  // namespace mewc
