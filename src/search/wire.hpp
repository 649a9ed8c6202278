// Values as bytes, for messages and checkpoints. Numbers are little-endian and as wide as their
// type; a list is a 64-bit length and then its items. A struct takes part by listing its fields,
// once for both directions:
//
//   void wire_fields(auto& wire, Like<Clique> auto& clique) { wire(clique.weight, ...); }
#pragma once

#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <vector>

#include "mewc/constraint.hpp"
#include "search/subtree.hpp"

namespace mewc {

static_assert(std::endian::native == std::endian::little && sizeof(std::size_t) == 8);

using Bytes = std::vector<std::byte>;

template <class Actual, class Type>
concept Like = std::same_as<std::remove_const_t<Actual>, Type>;

template <class Type>
concept Scalar = std::is_arithmetic_v<Type> || std::is_enum_v<Type> || std::same_as<Type, Cost>;

template <class Type>
concept List = requires(Type list) {
  list.resize(0);
};

template <class Type>
concept Maybe = requires(Type maybe) {
  maybe.has_value();
};

class WireWriter {
 public:
  void operator()(const auto&... values) { (put(values), ...); }
  [[nodiscard]] Bytes take() { return std::move(bytes_); }

 private:
  template <class Type>
  void put(const Type& value) {
    if constexpr (Scalar<Type>) {
      append(&value, sizeof value);
    } else if constexpr (List<Type>) {
      put(std::uint64_t{value.size()});
      if constexpr (Scalar<typename Type::value_type>) {
        append(value.data(), value.size() * sizeof(typename Type::value_type));
      } else {
        for (const auto& item : value) put(item);
      }
    } else if constexpr (Maybe<Type>) {
      put(value.has_value());
      if (value) put(*value);
    } else {
      wire_fields(*this, value);
    }
  }

  void append(const void* data, std::size_t size);

  Bytes bytes_;
};

/// The bytes end before the value does.
class WireError : public std::runtime_error {
 public:
  WireError() : std::runtime_error("the data ends too early") {}
};

class WireReader {
 public:
  explicit WireReader(std::span<const std::byte> bytes) : rest_(bytes) {}
  void operator()(auto&... values) { (get(values), ...); }
  [[nodiscard]] bool at_end() const { return rest_.empty(); }

 private:
  template <class Type>
  void get(Type& value) {
    if constexpr (std::same_as<Type, bool>) {
      value = next<std::uint8_t>() != 0;
    } else if constexpr (Scalar<Type>) {
      extract(&value, sizeof value);
    } else if constexpr (List<Type>) {
      using Item = typename Type::value_type;
      const auto size = next<std::uint64_t>();
      if constexpr (Scalar<Item>) {
        if (size > rest_.size() / sizeof(Item)) throw WireError();
        value.resize(size);
        extract(value.data(), size * sizeof(Item));
      } else {
        value.clear();
        while (value.size() < size) get(value.emplace_back());
      }
    } else if constexpr (Maybe<Type>) {
      value.reset();
      if (next<bool>()) value = next<typename Type::value_type>();
    } else {
      wire_fields(*this, value);
    }
  }

  template <class Type>
  Type next() {
    Type value{};
    get(value);
    return value;
  }

  void extract(void* data, std::size_t size);

  std::span<const std::byte> rest_;
};

Bytes pack(const auto&... values) {
  WireWriter writer;
  writer(values...);
  return writer.take();
}

template <class Type>
Type unpack(std::span<const std::byte> bytes) {
  Type value{};
  WireReader{bytes}(value);
  return value;
}

void wire_fields(auto& wire, Like<Diagnostic> auto& diagnostic) {
  wire(diagnostic.message, diagnostic.severity, diagnostic.file, diagnostic.line);
}

// Checkpoints store a hash of these.
void wire_fields(auto& wire, Like<LinearConstraint::Term> auto& term) {
  wire(term.vertex, term.coefficient);
}

void wire_fields(auto& wire, Like<LinearConstraint> auto& constraint) {
  wire(constraint.name, constraint.terms, constraint.least, constraint.most, constraint.exponent,
       constraint.is_budget, constraint.group);
}

// The newest version of the checkpoint format stores these two as they stand here. So a
// Subtree's warm start is left out.

void wire_fields(auto& wire, Like<Clique> auto& clique) { wire(clique.weight, clique.vertices); }

void wire_fields(auto& wire, Like<Subtree> auto& subtree) {
  wire(subtree.bound, subtree.fraction, subtree.clique, subtree.candidates, subtree.branches,
       subtree.excluded, subtree.mode);
}

}  // namespace mewc
