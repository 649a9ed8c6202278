#include "search/wire.hpp"

namespace mewc {

void WireWriter::append(const void* data, std::size_t size) {
  const auto* first = static_cast<const std::byte*>(data);
  bytes_.insert(bytes_.end(), first, first + size);
}

void WireReader::extract(void* data, std::size_t size) {
  if (size > rest_.size()) throw WireError();
  if (size > 0) std::memcpy(data, rest_.data(), size);
  rest_ = rest_.subspan(size);
}

}  // namespace mewc
