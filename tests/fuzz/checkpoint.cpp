// Random bytes never pass a checkpoint's checksum. So the input says which bits of a sound file to
// flip, or what to add to it, and the checksum is then made right again.
#include <cstddef>
#include <cstdint>

#include "mewc/io.hpp"
#include "search/wire.hpp"
#include "solve/checkpoint/checkpoint_format.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace mewc;
  static const Problem problem(parse_graph("1 2 5\n2 3 1\n1 3 2\n3 4 7\n", "g").graph);
  static const RunIdentity identity(problem, {});
  Bytes bytes = encode_checkpoint(identity, {{}, {{{0, 1}, 5}}, {{{2}, {0, 1}, {1}, {3}}}});
  bytes.resize(bytes.size() - sizeof(std::uint64_t));
  if (size > bytes.size()) bytes.resize(size);
  for (std::size_t i = 0; i < size; ++i) bytes[bytes.size() - size + i] ^= std::byte{data[i]};

  std::uint64_t fnv1a = 0xcbf29ce484222325;
  for (const std::byte byte : bytes)
    fnv1a = (fnv1a ^ static_cast<std::uint64_t>(byte)) * 0x100000001b3;
  for (const std::byte byte : pack(fnv1a)) bytes.push_back(byte);
  try {
    check_saved_search(decode_checkpoint(bytes, identity, problem), problem);
  } catch (const InputError&) {
    // The sound file itself must pass, or this target would test nothing.
    if (size == 0) throw;
  }
  return 0;
}
