// Greedy colouring on bitsets: each class takes the lowest uncoloured vertices that fit. The rows
// hold each vertex's non-neighbours, without the vertex itself.
#pragma once

#include <bit>
#include <cstddef>

#include "exact/core/frame.hpp"

namespace mewc {

/// Calls visit(vertex, word, bit) for the members of a greedy independent subset of `set`, lowest
/// first. The visitor may change `set`. Inlined with a constant `words`, it works in registers.
template <std::size_t kMostWords, class Visit>
[[gnu::always_inline]] inline void take_independent_set(const Word* non_neighbour_rows,
                                                        std::size_t words, const Word* set,
                                                        Visit&& visit) {
  Word free[kMostWords];
  for (std::size_t w = 0; w < words; ++w) free[w] = set[w];
#pragma GCC unroll 4
  for (std::size_t w = 0; w < words; ++w) {
    while (free[w] != 0) {
      const std::size_t v = w * kWordBits + std::countr_zero(free[w]);
      const Word bit = free[w] & (0 - free[w]);
      for (std::size_t x = w; x < words; ++x) free[x] &= non_neighbour_rows[v * words + x];
      visit(v, w, bit);
    }
  }
}

/// Empties `open` into classes. `add(v)` returns whether the class had room for v; `close()`
/// follows each class.
template <class Add, class Close>
void colour_greedily(const Word* non_neighbour_rows, std::size_t words, Word* open, Add&& add,
                     Close&& close) {
  for (std::size_t first = 0; first < words; ++first) {
    while (open[first] != 0) {
      take_independent_set<words_for(kMostFrameVertices) + 1>(
          non_neighbour_rows, words, open, [&](std::size_t v, std::size_t w, Word bit) {
            if (add(v)) open[w] ^= bit;
          });
      close();
    }
  }
}

}  // namespace mewc
