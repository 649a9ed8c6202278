#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "search/wire.hpp"

namespace mewc {

struct Message {
  int source = 0;
  int tag = 0;
  Bytes body;
};

/// The ranks of one run. Only the thread that made it may call it, except for now().
/// Collective calls wait by sleeping, not by spinning, and take data of any size.
class Communicator {
 public:
  virtual ~Communicator() = default;

  [[nodiscard]] virtual int rank() const = 0;
  [[nodiscard]] virtual int size() const = 0;
  /// Equal for the ranks of one machine, real or simulated. By default all are on one.
  [[nodiscard]] virtual std::string host_name() const { return {}; }

  /// Returns at once. Messages from one rank to another arrive in order.
  virtual void send(int destination, int tag, Bytes body) = 0;
  virtual std::optional<Message> try_receive() = 0;

  /// Overwrites `data`, which has one size everywhere, with rank 0's.
  virtual void broadcast(std::span<std::byte> data) = 0;
  /// The same among some ranks, which are in increasing order from 0. The others call it too, with
  /// the same size, but their `data` may be null.
  virtual void multicast(std::byte* data, std::size_t size, std::span<const int> members) {
    const bool is_member = std::ranges::binary_search(members, rank());
    Bytes dropped(is_member ? 0 : size);
    broadcast({is_member ? data : dropped.data(), size});
  }
  /// Every rank's bytes, by rank. Its time grows with the ranks, and that of sum() hardly does.
  virtual std::vector<Bytes> all_gather(const Bytes& mine) = 0;
  /// The same on rank 0. The others need not get anything.
  virtual std::vector<Bytes> gather(const Bytes& mine) { return all_gather(mine); }
  /// Of every rank's number.
  virtual std::int64_t sum(std::int64_t mine) = 0;

  /// Time goes through here so that a simulator can supply it.
  [[nodiscard]] virtual double now() const = 0;
  virtual void sleep(double seconds) = 0;
};

/// Whether it holds on any rank. Collective.
inline bool on_any_rank(Communicator& ranks, bool holds) { return ranks.sum(holds ? 1 : 0) > 0; }

/// Collective.
inline bool is_same_on_all_ranks(Communicator& ranks, std::uint64_t mine) {
  const auto own = static_cast<std::int64_t>(mine);
  return !on_any_rank(ranks, ranks.sum(ranks.rank() == 0 ? own : 0) != own);
}

/// How long to sleep before looking again: waiting adds an eighth to the delay, at most.
inline double pause_after(double seconds_waited, double longest = 1e-3) {
  return std::clamp(seconds_waited / 8, 2e-6, longest);
}

}  // namespace mewc
