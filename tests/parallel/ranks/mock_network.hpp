// Ranks in one process. A message is held back for a random number of looks, and overtaken by
// those of other senders, which is all that Communicator allows.
#pragma once

#include <barrier>
#include <cstdint>
#include <deque>
#include <functional>
#include <memory>
#include <mutex>
#include <numeric>
#include <thread>
#include <vector>

#include "graph/random.hpp"
#include "parallel/ranks/collectives.hpp"
#include "parallel/ranks/lone_communicator.hpp"

namespace mewc::testing {

class MockNetwork {
 public:
  MockNetwork(int size, std::uint64_t seed)
      : size_(size), random_(seed), inboxes_(size), gathered_(size), barrier_(size) {}

  std::unique_ptr<Communicator> connect(int rank) { return std::make_unique<Rank>(*this, rank); }

  /// Runs each rank on a thread of its own.
  void run(const std::function<void(std::unique_ptr<Communicator>)>& body) {
    std::vector<std::jthread> threads;
    threads.reserve(size_);
    for (int rank = 0; rank < size_; ++rank) threads.emplace_back(body, connect(rank));
  }

 private:
  struct Delayed {
    Message message;
    std::size_t looks_left = 0;
  };

  class Rank final : public RealCommunicator {
   public:
    Rank(MockNetwork& network, int rank) : network_(network), rank_(rank) {}

    [[nodiscard]] int rank() const override { return rank_; }
    [[nodiscard]] int size() const override { return network_.size_; }
    [[nodiscard]] std::string host_name() const override { return std::to_string(rank_ / 3); }

    void send(int destination, int tag, Bytes body) override {
      const std::lock_guard lock(network_.mutex_);
      Random& random = network_.random_;
      network_.inboxes_[destination].push_back(
          {{rank_, tag, std::move(body)}, random.below(random.chance(0.1) ? 30 : 3)});
    }

    std::optional<Message> try_receive() override {
      const std::lock_guard lock(network_.mutex_);
      std::deque<Delayed>& inbox = network_.inboxes_[rank_];
      std::vector<bool> blocked(size());
      for (auto next = inbox.begin(); next != inbox.end(); ++next) {
        if (next->looks_left == 0 && !blocked[next->message.source]) {
          Message message = std::move(next->message);
          inbox.erase(next);
          return message;
        }
        if (next->looks_left > 0) --next->looks_left;
        blocked[next->message.source] = true;
      }
      return std::nullopt;
    }

    void broadcast(std::span<std::byte> data) override {
      std::ranges::copy(all_gather({data.begin(), data.end()}).front(), data.begin());
    }

    std::int64_t sum(std::int64_t mine) override {
      const std::vector<std::int64_t> all = gather_values(*this, mine);
      return std::reduce(all.begin(), all.end());
    }

    std::vector<Bytes> all_gather(const Bytes& mine) override {
      network_.gathered_[rank_] = mine;
      network_.barrier_.arrive_and_wait();
      std::vector<Bytes> all = network_.gathered_;
      network_.barrier_.arrive_and_wait();
      return all;
    }

   private:
    MockNetwork& network_;
    int rank_;
  };

  int size_;
  std::mutex mutex_;
  Random random_;
  std::vector<std::deque<Delayed>> inboxes_;
  std::vector<Bytes> gathered_;
  std::barrier<> barrier_;
};

}  // namespace mewc::testing
