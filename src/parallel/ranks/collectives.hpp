// Collective calls for any values that search/wire.hpp can pack.
#pragma once

#include <span>
#include <type_traits>
#include <vector>

#include "parallel/ranks/communicator.hpp"
#include "search/wire.hpp"

namespace mewc {

template <class Type>
std::vector<Type> unpack_each(const std::vector<Bytes>& all) {
  std::vector<Type> values;
  values.reserve(all.size());
  for (const Bytes& bytes : all) values.push_back(unpack<Type>(bytes));
  return values;
}

/// Every rank's value, by rank. Collective.
template <class Type>
std::vector<Type> gather_values(Communicator& ranks, const Type& mine) {
  return unpack_each<Type>(ranks.all_gather(pack(mine)));
}

/// Overwrites the values with rank 0's. Collective.
void broadcast_values(Communicator& ranks, auto&... values) {
  if (ranks.size() == 1) return;
  Bytes bytes = ranks.rank() == 0 ? pack(values...) : Bytes{};
  std::size_t size = bytes.size();
  ranks.broadcast(std::as_writable_bytes(std::span(&size, 1)));
  bytes.resize(size);
  ranks.broadcast(bytes);
  if (ranks.rank() != 0) WireReader{bytes}(values...);
}

/// Rank 0 calls summarise() with every rank's value, by rank, and all get the result. That spares
/// a thousand ranks from each reading what all the others have sent. Collective.
template <class Type, class Summarise>
auto summarise_values(Communicator& ranks, const Type& mine, Summarise summarise) {
  std::invoke_result_t<Summarise, std::vector<Type>> summary{};
  const std::vector<Bytes> all = ranks.gather(pack(mine));
  if (ranks.rank() == 0) summary = summarise(unpack_each<Type>(all));
  broadcast_values(ranks, summary);
  return summary;
}

}  // namespace mewc
