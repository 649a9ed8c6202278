// Standard error: notes, and the table of progress. On a terminal the table has one row, which is
// rewritten; in a log it gains a row now and then.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "mewc/result.hpp"

namespace mewc::cli {

class Console {
 public:
  /// A silent console prints nothing, but keeps its notes.
  explicit Console(bool silent);
  Console(const Console&) = delete;
  Console& operator=(const Console&) = delete;
  virtual ~Console() { erase_live_row(); }

  void line(std::string_view text);
  /// Says each thing once.
  void note(std::string_view text);
  /// A note that even a silent console prints, since the result is misleading without it.
  virtual void warning(std::string_view text);
  [[nodiscard]] const std::vector<std::string>& notes() const { return notes_; }

  /// For when results stream to the same terminal.
  void avoid_live_row() { live_ = false; }
  /// Starts the table of a run. Enumeration shows a count in place of weights.
  virtual void start_table(const WeightScale& scale, bool counting);
  virtual void improved(const Improvement& improvement);
  virtual void progress(const Progress& now);
  void erase_live_row();

 private:
  struct Table {
    WeightScale scale;
    bool counting = false;
    bool has_header = false;
    bool improved = false;
    std::string found_by{};
    /// The time of the last row.
    double shown_seconds = 0;
    /// The last row, or else the first report: a resumed run does not start from zero nodes.
    std::optional<Progress> rate_start{};
  };

  [[nodiscard]] bool row_is_due(double seconds) const;
  [[nodiscard]] std::string row(const Progress& now) const;

  bool silent_;
  bool live_;
  bool live_row_stands_ = false;
  std::vector<std::string> notes_;
  Table table_;
};

/// On standard error, in one piece.
void print_error(std::string_view message);

}  // namespace mewc::cli
