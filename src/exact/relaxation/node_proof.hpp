// What the search on a relaxation writes down of each node, so that a certificate can be put
// together when the run ends. A proof holds for its node whoever made it and whenever, so nothing
// depends on their order, and one that is lost or made twice does no harm.
#pragma once

#include <compare>
#include <cstdint>
#include <string>
#include <vector>

#include "search/wire.hpp"

namespace mewc {

/// A hash of a node's clique and candidates, in whatever order.
struct NodeKey {
  std::uint64_t first = 0;
  std::uint64_t second = 0;

  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 takes the implied 0 for a pointer.
  auto operator<=>(const NodeKey&) const = default;
};

inline NodeKey key_of(const Subtree& node) {
  // The finaliser of SplitMix64.
  const auto mixed = [](std::uint64_t x) {
    x = (x ^ x >> 30) * 0xbf58476d1ce4e5b9;
    x = (x ^ x >> 27) * 0x94d049bb133111eb;
    return x ^ x >> 31;
  };
  NodeKey key;
  const auto add = [&](std::uint64_t number) {
    key.first += mixed(2 * number + 1);
    key.second += mixed(2 * number + 2);
  };
  for (const std::uint64_t v : node.clique) add(2 * v);
  for (const std::uint64_t v : node.candidates) add(2 * v + 1);
  return key;
}

/// Text in the format of docs/certificate-format.md, from which the checker gets this bound or a
/// lower one.
struct ProvedBound {
  Weight bound = kPlusInfinity;
  std::string text{};
};

/// For the cliques of a node that hold a vertex, or that do not. The text is that of the vector.
struct Exclusion {
  Vertex vertex = 0;
  bool is_chosen = false;
  ProvedBound proved{};
};

struct NodeProof {
  enum class Kind : std::uint8_t {
    /// A tree starts at this node, which has no clique and these `candidates`.
    kRoot,
    /// The colouring search has it.
    kSearched,
    /// It has only `multipliers`.
    kBounded,
    /// After the `fixings`, the `children` are left: none, one, or one for each of the `sides`.
    kBranched,
  };

  Kind kind = Kind::kSearched;
  NodeKey key{};
  /// Of the candidates. Every child has fewer.
  std::uint64_t size = 0;
  std::vector<Vertex> candidates{};
  ProvedBound multipliers{};
  std::vector<Exclusion> fixings{};
  /// With the vertex that it branches on, and without.
  std::vector<Exclusion> sides{};
  std::vector<NodeKey> children{};
};

void wire_fields(auto& wire, Like<NodeKey> auto& key) { wire(key.first, key.second); }

void wire_fields(auto& wire, Like<Exclusion> auto& exclusion) {
  wire(exclusion.vertex, exclusion.is_chosen, exclusion.proved.bound, exclusion.proved.text);
}

void wire_fields(auto& wire, Like<NodeProof> auto& proof) {
  wire(proof.kind, proof.key, proof.size, proof.candidates, proof.multipliers.bound,
       proof.multipliers.text, proof.fixings, proof.sides, proof.children);
}

class ProofSink {
 public:
  virtual ~ProofSink() = default;
  /// Any thread may call it.
  virtual void add(const NodeProof& proof) = 0;
};

}  // namespace mewc
