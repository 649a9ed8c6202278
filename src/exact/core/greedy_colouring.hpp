#pragma once

#include <bit>
#include <cstddef>

#include "exact/core/frame.hpp"

namespace mewc {

/// Empties `open` into independent sets, one after the other, each taking the lowest vertices that
/// fit. `add(v)` returns whether the set has room for more; `close()` follows each set.
template <class Add, class Close>
void colour_greedily(const Word* non_neighbour_rows, std::size_t words, Word* open, Add&& add,
                     Close&& close) {
  Word free[words_for(kMostFrameVertices) + 1];
  for (std::size_t first = 0; first < words; ++first) {
    while (open[first] != 0) {
      const Word* allowed = open;
      bool has_room = true;
      for (std::size_t w = first; w < words; ++w) {
        while (has_room && allowed[w] != 0) {
          const std::size_t v = w * kWordBits + std::countr_zero(allowed[w]);
          open[w] ^= bit_of(v);
          for (std::size_t x = w; x < words; ++x) {
            free[x] = allowed[x] & non_neighbour_rows[v * words + x];
          }
          free[w] &= ~bit_of(v);
          allowed = free;
          has_room = add(v);
        }
      }
      close();
    }
  }
}

}  // namespace mewc
