// Integers of 128 bits whose every operation either is exact or throws.
#pragma once

#include <compare>
#include <cstdint>
#include <stdexcept>

namespace checker {

/// The certificate does not prove its claim. Any other exception says nothing about the claim.
struct Rejection : std::runtime_error {
  using std::runtime_error::runtime_error;
};

inline void require(bool holds, const char* otherwise) {
  if (!holds) throw Rejection(otherwise);
}

struct Integer {
  __int128 value = 0;

  Integer() = default;
  Integer(__int128 number) : value(number) {}

  friend Integer operator+(Integer a, Integer b) { return a += b; }
  friend Integer operator-(Integer a, Integer b) {
    require(!__builtin_sub_overflow(a.value, b.value, &a.value), kOverflow);
    return a;
  }
  friend Integer operator*(Integer a, Integer b) {
    require(!__builtin_mul_overflow(a.value, b.value, &a.value), kOverflow);
    return a;
  }
  Integer operator-() const { return Integer() - *this; }
  Integer& operator+=(Integer b) {
    require(!__builtin_add_overflow(value, b.value, &value), kOverflow);
    return *this;
  }
  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 takes the implied 0 for a pointer.
  auto operator<=>(const Integer&) const = default;

  [[nodiscard]] Integer positive_part() const { return value > 0 ? value : 0; }
  [[nodiscard]] Integer magnitude() const { return value < 0 ? -*this : *this; }
  /// Rounds down.
  [[nodiscard]] Integer divided_by(Integer divisor) const {
    require(divisor > 0, "a denominator must be positive");
    return value / divisor.value - (value % divisor.value < 0 ? 1 : 0);
  }
  [[nodiscard]] std::int64_t within(std::int64_t least, std::int64_t most) const {
    require(value >= least && value <= most, "a number is out of range");
    return static_cast<std::int64_t>(value);
  }

  static constexpr const char* kOverflow = "a number needs more than 128 bits";
};

}  // namespace checker
