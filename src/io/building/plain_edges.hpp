// Nearly all lines of a large file are two numbers and perhaps a weight. Those are read ahead, on
// all threads. Any other line, or one with any fault, is left to the format's own reader, which
// meets it in its turn. So the graph, the warnings and the errors do not depend on the threads.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "io/reading.hpp"

namespace mewc::io {

class IdIndex;

/// What a plain line looks like.
struct PlainForm {
  /// The first word, as DIMACS's "e", or 0.
  char letter = 0;
  /// A space stands for any run of spaces and tabs.
  char delimiter = ' ';
  bool weighted = false;
  /// An edge's ends are its ids less `first_id`, and are below `id_count`. No id starts with 0.
  std::uint64_t first_id = 0;
  std::uint64_t id_count = 0;
  /// If given, the ends are added to it, and replaced with their places.
  IdIndex* ids = nullptr;
};

class PlainEdges {
 public:
  PlainEdges(Reading& in, const PlainForm& form);
  ~PlainEdges();
  PlainEdges(const PlainEdges&) = delete;
  PlainEdges& operator=(const PlainEdges&) = delete;

  /// If the scanner's next lines are plain, moves it past some and returns their edges, which
  /// last until the builder has copied them. Between calls, the caller must read each line that is
  /// left to it.
  std::optional<EdgeRun> take(Scanner& scanner);

 private:
  class Piece;

  void read_ahead(std::string_view text);

  Reading& in_;
  PlainForm form_;
  std::vector<Piece> pieces_;
  std::size_t next_piece_ = 0;
  /// How much of the text is behind the pieces.
  std::size_t bytes_left_ = SIZE_MAX;
};

}  // namespace mewc::io
