#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

namespace mewc {

/// 64-bit FNV-1a.
class Checksum {
 public:
  void add_bytes(std::span<const std::byte> bytes) {
    for (const std::byte byte : bytes) {
      value_ = (value_ ^ static_cast<std::uint64_t>(byte)) * 0x100000001b3;
    }
  }
  void add(auto number) { add_bytes(std::as_bytes(std::span(&number, 1))); }
  [[nodiscard]] std::uint64_t value() const { return value_; }

 private:
  std::uint64_t value_ = 0xcbf29ce484222325;
};

inline std::uint64_t checksum(std::span<const std::byte> bytes) {
  Checksum sum;
  sum.add_bytes(bytes);
  return sum.value();
}

}  // namespace mewc
