#pragma once

#include <mpi.h>

#include <vector>

#include "parallel/ranks/lone_communicator.hpp"

namespace mewc {

/// Ranks of MPI. Every call is non-blocking underneath, because blocking MPI calls spin. The
/// constructors throw InputError if MPI's thread level does not let this thread call it while
/// others work.
class MpiCommunicator final : public RealCommunicator {
 public:
  /// All ranks of the job. Starts MPI and ends it, unless it is running already.
  MpiCommunicator();
  /// Works on a duplicate, so that the caller's messages stay apart. Collective.
  explicit MpiCommunicator(MPI_Comm ranks);
  MpiCommunicator(const MpiCommunicator&) = delete;
  MpiCommunicator& operator=(const MpiCommunicator&) = delete;
  ~MpiCommunicator() override;

  /// Whether this process has started MPI and not ended it.
  static bool is_running();

  [[nodiscard]] int rank() const override { return rank_; }
  [[nodiscard]] int size() const override { return size_; }
  void send(int destination, int tag, Bytes body) override;
  std::optional<Message> try_receive() override;
  void broadcast(std::span<std::byte> data) override { broadcast_from(0, data); }
  void multicast(std::byte* data, std::size_t size, std::span<const int> members) override;
  std::vector<Bytes> all_gather(const Bytes& mine) override;
  std::vector<Bytes> gather(const Bytes& mine) override;
  std::int64_t sum(std::int64_t mine) override;

  void abort(int exit_status);

 private:
  struct Transfer {
    MPI_Request request = MPI_REQUEST_NULL;
    Message message;
  };

  void join(MPI_Comm ranks, bool duplicate);
  void forget_finished_sends();
  void wait(MPI_Request& request, double longest_pause);
  void broadcast_from(int root, std::span<std::byte> data);
  void gather_by_messages(std::span<const std::byte> mine, std::span<const int> counts,
                          std::span<std::byte> joined);
  /// These give their results on rank 0. The sizes must add up to what one call can move.
  std::vector<std::uint64_t> gather_sizes(const Bytes& mine);
  Bytes gather_joined(const Bytes& mine, std::span<const std::uint64_t> sizes);

  MPI_Comm comm_ = MPI_COMM_NULL;
  bool started_mpi_ = false;
  int rank_ = 0;
  int size_ = 1;
  std::vector<Transfer> sends_;
  /// One at a time, which keeps the order.
  std::optional<Transfer> receive_;
};

}  // namespace mewc
