#include "io/building/plain_edges.hpp"

#include <bit>
#include <cstring>

#include "io/building/vertex_index.hpp"

namespace mewc::io {
namespace {

/// So much may be read past a line.
constexpr std::size_t kLineOverrun = 8;

/// Moves past up to 16 digits, and returns how many. It takes eight at once, since a loop's end
/// could not be foreseen.
[[gnu::always_inline]] inline std::size_t take_digits(const char*& text, std::uint64_t& value) {
  constexpr std::uint64_t kBytes = 0x0101010101010101;
  constexpr std::size_t kMostDigits = 16;
  std::uint64_t word = 0;
  std::memcpy(&word, text, sizeof word);
  if constexpr (std::endian::native == std::endian::big) word = __builtin_bswap64(word);
  word ^= '0' * kBytes;
  // A byte over 9 sets its top bit. A carry only harms those after the first such byte.
  const std::uint64_t others = (word | (word + (0x80 - 10) * kBytes)) & 0x80 * kBytes;
  std::size_t length = std::countr_zero(others) / 8;
  if (length == 0) return 0;
  word <<= 64 - 8 * length;
  word = (word * 10 + (word >> 8)) & 0x00ff00ff00ff00ff;
  word = (word * 100 + (word >> 16)) & 0x0000ffff0000ffff;
  value = (word * 10000 + (word >> 32)) & 0xffffffff;
  if (others == 0) {
    for (; length < kMostDigits && is_digit(text[length]); ++length) {
      value = value * 10 + (text[length] - '0');
    }
  }
  text += length;
  return length;
}

[[gnu::always_inline]] inline bool take_delimiter(const char*& text, char delimiter) {
  if (delimiter != ' ') return *text++ == delimiter;
  if (*text != ' ' && *text != '\t') return false;
  for (++text; *text == ' ' || *text == '\t';) ++text;
  return true;
}

[[gnu::always_inline]] inline bool take_line_end(const char*& text) {
  while (*text == '\r' || *text == ' ') ++text;
  return *text++ == '\n';
}

[[gnu::always_inline]] inline bool take_vertex(const char*& text, const PlainForm& form,
                                               Vertex& v) {
  const char first = *text;
  std::uint64_t id = 0;
  const std::size_t length = take_digits(text, id);
  v = static_cast<Vertex>(id - form.first_id);
  return length != 0 && (first != '0' || length == 1) && id - form.first_id < form.id_count;
}

}  // namespace

/// Some whole lines, and the runs of plain ones among them.
class alignas(64) PlainEdges::Piece {
 public:
  void read(std::string_view text, const PlainForm& given, const Reading& in) {
    constexpr std::size_t kShortestLine = sizeof("1 2");
    const PlainForm form = given;
    const std::uint64_t longest_line = in.options.limits.line_bytes;
    weights_.emplace(in.weights);
    has_met_whole_ = truncated_ = false;
    runs_.clear();
    exponents_.clear();
    next_run_ = count_ = 0;
    const char* const end = text.data() + text.size();
    try {
      for (const char* line = text.data(); line != end;) {
        Run& run = runs_.emplace_back(Run{line, line, count_, count_});
        for (const char* next = line; line != end; line = next) {
          if (count_ == edges_.size())
            edges_.resize(std::min(2 * count_ + 1024, count_ + text.size() / kShortestLine + 1));
          if (!take_line(next, form, edges_[count_]) ||
              next > line + std::min<std::uint64_t>(longest_line, end - line))
            break;
          run.end = next;
          run.end_edge = ++count_;
        }
        if (run.end == run.start) runs_.pop_back();
        if (line != end) line = static_cast<const char*>(std::memchr(line, '\n', end - line)) + 1;
      }
    } catch (const InputError&) {
      // The format's reader will come to that weight, and knows its line.
      if (runs_.back().end == runs_.back().start) runs_.pop_back();
    }
    if (!exponents_.empty()) exponents_.resize(count_);
    new_ends_.clear();
    if (form.ids == nullptr) return;
    for (Run& run : runs_) {
      run.highest_place =
          form.ids->place_known_ends({edges_.data(), run.end_edge}, run.first_edge, new_ends_);
    }
  }

  [[nodiscard]] std::size_t edge_count() const { return count_; }

  /// Drops the plain lines before this one, and says whether any are left.
  bool has_run_from(const char* line) {
    for (; next_run_ < runs_.size(); ++next_run_) {
      Run& run = runs_[next_run_];
      if (run.end <= line) continue;
      for (; run.start < line; ++run.first_edge) run.start = std::find(run.start, line, '\n') + 1;
      return true;
    }
    return false;
  }

  /// After has_run_from().
  std::optional<EdgeRun> take(Scanner& scanner, const PlainForm& form) {
    const Run& run = runs_[next_run_];
    if (run.start != scanner.unread().data()) return std::nullopt;
    const std::size_t count = run.end_edge - run.first_edge;
    EdgeRun taken{std::span(edges_).subspan(run.first_edge, count),
                  {},
                  form.weighted,
                  truncated_,
                  scanner.line_number() + 1,
                  run.highest_place,
                  /*is_kept=*/true};
    if (!exponents_.empty()) taken.exponents = std::span(exponents_).subspan(run.first_edge, count);
    for (auto end = std::ranges::lower_bound(new_ends_, 2 * run.first_edge);
         end != new_ends_.end() && *end < 2 * run.end_edge; ++end) {
      // Another thread has written the edges, and the ids are all over the table.
      constexpr std::ptrdiff_t kAhead = 12;
      if (new_ends_.end() - end > 2 * kAhead) {
        __builtin_prefetch(&id_at(end[2 * kAhead]), /*rw=*/1);
        form.ids->prefetch(id_at(end[kAhead]));
      }
      Vertex& id = id_at(*end);
      id = form.ids->add(id);
      taken.highest_place = std::max(taken.highest_place, id);
    }
    scanner.skip_lines(count, run.end - run.start);
    return taken;
  }

 private:
  struct Run {
    const char* start;
    const char* end;
    std::size_t first_edge;
    std::size_t end_edge;
    /// Of the ends that had a place when it was read.
    Vertex highest_place = 0;
  };

  Vertex& id_at(std::size_t end) { return end % 2 == 0 ? edges_[end / 2].u : edges_[end / 2].v; }

  [[gnu::always_inline]] bool take_line(const char*& text, const PlainForm& form, Edge& edge) {
    if (form.letter != 0 && (*text++ != form.letter || !take_delimiter(text, form.delimiter))) {
      return false;
    }
    if (!take_vertex(text, form, edge.u) || !take_delimiter(text, form.delimiter) ||
        !take_vertex(text, form, edge.v) || edge.u == edge.v) {
      return false;
    }
    edge.weight = 1;
    if (!form.weighted) return take_line_end(text);
    if (!take_delimiter(text, form.delimiter)) return false;
    const char* const start = text;
    std::uint64_t whole = 0;
    if (has_met_whole_ && take_digits(text, whole) != 0 && take_line_end(text)) {
      edge.weight = static_cast<Weight>(whole);
      return true;
    }
    text = take_any_weight(start, form.delimiter, edge);
    return text != nullptr;
  }

  /// Returns the next line, or null. A weight that shows something new about the file's decimal
  /// mark is not plain, since the file's own parser must see it too.
  [[gnu::noinline]] const char* take_any_weight(const char* start, char delimiter, Edge& edge) {
    const auto is_in_number = [delimiter](char c) {
      return is_digit(c) || (c != delimiter && (c == '.' || c == ',' || c == '-' || c == '+' ||
                                                c == 'e' || c == 'E'));
    };
    const char* text = start;
    while (is_in_number(*text)) ++text;
    const std::string_view word(start, text);
    if (word.empty() || !take_line_end(text)) return nullptr;
    const int findings = weights_->findings();
    const Decimal weight = weights_->parse(word, /*line=*/1);
    has_met_whole_ = has_met_whole_ || (weight.exponent == 0 && parse_whole(word));
    if (weights_->findings() != findings) return nullptr;
    edge.weight = weight.digits;
    truncated_ |= weight.truncated;
    if (weight.exponent != 0) {
      exponents_.resize(count_);
      exponents_.push_back(static_cast<std::int16_t>(weight.exponent));
    }
    return text;
  }

  std::optional<WeightParser> weights_;
  bool has_met_whole_ = false;
  bool truncated_ = false;
  std::vector<Edge> edges_;
  std::size_t count_ = 0;
  std::vector<std::int16_t> exponents_;
  /// As IdIndex::place_known_ends leaves them.
  std::vector<std::size_t> new_ends_;
  std::vector<Run> runs_;
  std::size_t next_run_ = 0;
};

PlainEdges::PlainEdges(Reading& in, const PlainForm& form) : in_(in), form_(form) {}

PlainEdges::~PlainEdges() { in_.builder.copy_runs_alone(); }

std::optional<EdgeRun> PlainEdges::take(Scanner& scanner) {
  const std::string_view unread = scanner.unread();
  if (unread.size() <= bytes_left_) read_ahead(unread);
  for (; next_piece_ < pieces_.size(); ++next_piece_) {
    Piece& piece = pieces_[next_piece_];
    if (piece.has_run_from(unread.data())) return piece.take(scanner, form_);
  }
  return std::nullopt;
}

void PlainEdges::read_ahead(std::string_view text) {
  // One thread's edges stay in its cache. Several need enough work to be worth waking.
  constexpr std::size_t kLonePieceBytes = 1 << 16;
  constexpr std::size_t kPieceBytes = 1 << 17;
  constexpr std::size_t kPiecesForAThread = 16;
  constexpr std::size_t kMostPieces = 512;
  constexpr std::size_t kBytesForAnItem = 16;
  in_.builder.copy_runs();
  const Parts& parts = in_.builder.parts();
  const std::size_t threads = parts.threads_for(text.size() / kBytesForAnItem);
  const std::size_t most = threads == 1 ? 1 : std::min(threads * kPiecesForAThread, kMostPieces);

  std::vector<std::string_view> texts;
  std::string_view safe = text.substr(0, text.size() - std::min(text.size(), kLineOverrun));
  std::size_t bytes = 0;
  while (texts.size() < most) {
    std::size_t last = safe.find('\n', threads == 1 ? kLonePieceBytes : kPieceBytes);
    if (last == std::string_view::npos) last = safe.rfind('\n');
    if (last == std::string_view::npos) break;
    bytes += texts.emplace_back(safe.substr(0, last + 1)).size();
    safe.remove_prefix(last + 1);
  }
  pieces_.resize(texts.size());
  next_piece_ = 0;
  parts.run(texts.size(), bytes / kBytesForAnItem, [&](std::size_t i, const StopPoll& /*poll*/) {
    pieces_[i].read(texts[i], form_, in_);
  });

  std::size_t edges = 0;
  for (const Piece& piece : pieces_) edges += piece.edge_count();
  // Where no line is plain, the next ones are unlikely to be.
  constexpr std::size_t kPause = 8;
  bytes_left_ =
      bytes == 0 ? 0 : text.size() - std::min(text.size(), edges == 0 ? kPause * bytes : bytes);
}

}  // namespace mewc::io
