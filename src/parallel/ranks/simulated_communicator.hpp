#pragma once

#include "parallel/ranks/mpi_communicator.hpp"

namespace mewc {

/// The ranks of SimGrid's SMPI, on its clock.
///
/// What a rank computes between two calls is timed on this machine, and the rank then sleeps that
/// long in simulated time. SMPI can do this itself, but it changes ranks at every MPI call and
/// every look at the clock, which costs more than a short slice of the search.
class SimulatedCommunicator final : public Communicator {
 public:
  SimulatedCommunicator();

  [[nodiscard]] int rank() const override { return mpi_.rank(); }
  [[nodiscard]] int size() const override { return mpi_.size(); }
  [[nodiscard]] std::string host_name() const override;
  void send(int destination, int tag, Bytes body) override;
  std::optional<Message> try_receive() override;
  void broadcast(std::span<std::byte> data) override;
  void multicast(std::byte* data, std::size_t size, std::span<const int> members) override;
  std::vector<Bytes> all_gather(const Bytes& mine) override;
  std::vector<Bytes> gather(const Bytes& mine) override;
  std::int64_t sum(std::int64_t mine) override;
  [[nodiscard]] double now() const override;
  void sleep(double seconds) override;

 private:
  /// Lets the simulation reach now(), after a call that takes this long.
  void catch_up(double call_seconds);
  void resume();
  auto collective(auto call);

  MpiCommunicator mpi_;
  double clock_cost_;
  mutable double last_read_ = 0;
  mutable double seconds_owed_ = 0;
};

}  // namespace mewc
