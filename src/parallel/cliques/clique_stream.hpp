#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <mutex>
#include <span>
#include <vector>

#include "parallel/cliques/clique_counts.hpp"
#include "parallel/cliques/clique_route.hpp"

namespace mewc {

/// Cliques end to end.
struct CliqueBatch {
  std::vector<Weight> weights;
  std::vector<std::uint32_t> sizes;
  std::vector<Vertex> vertices;

  void append(const CliqueBatch& other);
  void clear();
  void for_each(const std::function<void(std::span<const Vertex>, Weight)>& visit) const;
};

/// Carries the cliques of an enumeration to rank 0. A rank may have only a few batches on their
/// way, so a slow reader slows the search and does not fill the memory.
class CliqueStream final : public CliqueRoute {
 public:
  /// Several threads may call it at once.
  using Reader = std::function<void(const CliqueBatch&)>;

  /// Only cliques above `threshold` are wanted. `inspect` sees them where they are found, and then
  /// `reader` on rank 0; on the other ranks it is empty.
  CliqueStream(unsigned workers, Weight threshold, Reader inspect, Reader reader);

  CliqueSink& sink(unsigned worker) override { return buffers_[worker]; }
  void end_slice(unsigned worker) override;
  [[nodiscard]] bool is_jammed() const override;
  void dispatch(CountedChannel& channel, bool pausing) override;
  void receive(const Message& message) override;

  /// Of the cliques that this rank has only counted. The workers must rest.
  [[nodiscard]] SubsetTally tally() const;

 private:
  struct alignas(64) Buffer final : CliqueSink {
    [[nodiscard]] Weight threshold() const override { return fixed_threshold; }
    void offer(std::span<const Vertex> vertices, Weight weight, std::string_view) override;
    void count(std::size_t size, std::size_t optional) override { tally.add(size, optional); }

    Weight fixed_threshold = kMinusInfinity;
    CliqueBatch batch;
    SubsetTally tally;
  };

  Reader inspect_;
  Reader reader_;
  std::vector<Buffer> buffers_;
  std::mutex mutex_;
  CliqueBatch unsent_;
  std::atomic<std::size_t> unsent_vertices_ = 0;
  int batches_on_their_way_ = 0;
  /// On rank 0: the sender of each batch that is read but not yet acknowledged.
  std::vector<int> creditors_;
};

}  // namespace mewc
