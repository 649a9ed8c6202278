#include "parallel/cliques/clique_stream.hpp"

#include <utility>

namespace mewc {
namespace {

constexpr int kMostBatchesOnTheirWay = 2;
constexpr std::size_t kMostUnsentVertices = std::size_t{1} << 16;

}  // namespace

void CliqueBatch::append(const CliqueBatch& other) {
  weights.insert(weights.end(), other.weights.begin(), other.weights.end());
  sizes.insert(sizes.end(), other.sizes.begin(), other.sizes.end());
  vertices.insert(vertices.end(), other.vertices.begin(), other.vertices.end());
}

void CliqueBatch::clear() {
  weights.clear();
  sizes.clear();
  vertices.clear();
}

void CliqueBatch::for_each(
    const std::function<void(std::span<const Vertex>, Weight)>& visit) const {
  std::span<const Vertex> rest = vertices;
  for (std::size_t i = 0; i < weights.size(); ++i) {
    visit(rest.first(sizes[i]), weights[i]);
    rest = rest.subspan(sizes[i]);
  }
}

void CliqueStream::Buffer::offer(std::span<const Vertex> vertices, Weight weight,
                                 std::string_view /*found_by*/) {
  batch.weights.push_back(weight);
  batch.sizes.push_back(static_cast<std::uint32_t>(vertices.size()));
  batch.vertices.insert(batch.vertices.end(), vertices.begin(), vertices.end());
}

CliqueStream::CliqueStream(unsigned workers, Weight threshold, Reader inspect, Reader reader)
    : inspect_(std::move(inspect)), reader_(std::move(reader)), buffers_(workers) {
  for (Buffer& buffer : buffers_) buffer.fixed_threshold = threshold;
}

void CliqueStream::end_slice(unsigned worker) {
  CliqueBatch& batch = buffers_[worker].batch;
  if (batch.weights.empty()) return;
  inspect_(batch);
  if (reader_) {
    reader_(batch);
  } else {
    const std::lock_guard lock(mutex_);
    unsent_.append(batch);
    unsent_vertices_ = unsent_.vertices.size();
  }
  batch.clear();
}

SubsetTally CliqueStream::tally() const {
  SubsetTally all;
  for (const Buffer& buffer : buffers_) all.add(buffer.tally);
  return all;
}

bool CliqueStream::is_jammed() const {
  return unsent_vertices_.load(std::memory_order_relaxed) > kMostUnsentVertices;
}

void CliqueStream::dispatch(CountedChannel& channel, bool pausing) {
  for (const int rank : std::exchange(creditors_, {})) channel.send(rank, Tag::kCredit);
  if (unsent_vertices_ == 0 || (batches_on_their_way_ >= kMostBatchesOnTheirWay && !pausing)) {
    return;
  }
  const std::lock_guard lock(mutex_);
  channel.send(0, Tag::kCliques, pack(unsent_.weights, unsent_.sizes, unsent_.vertices));
  ++batches_on_their_way_;
  unsent_.clear();
  unsent_vertices_ = 0;
}

void CliqueStream::receive(const Message& message) {
  if (tag_of(message) == Tag::kCredit) {
    --batches_on_their_way_;
    return;
  }
  CliqueBatch batch;
  WireReader{message.body}(batch.weights, batch.sizes, batch.vertices);
  reader_(batch);
  creditors_.push_back(message.source);
}

}  // namespace mewc
