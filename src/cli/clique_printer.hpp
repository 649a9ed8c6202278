// Cliques are printed as they are found, in JSON too, since there may be more than memory holds.
#pragma once

#include <unistd.h>

#include <algorithm>
#include <climits>
#include <exception>
#include <utility>

#include "cli/console.hpp"
#include "cli/signals.hpp"
#include "request/report_json.hpp"

namespace mewc::cli {

inline constexpr std::string_view kCliquesOpening = "{\n  \"cliques\": [";

class CliquePrinter {
 public:
  explicit CliquePrinter(bool json) : json_(json) {}

  /// Runs inside the search, which it stops if the output fails.
  void print(const Problem& problem, std::span<const Vertex> vertices, Weight weight) {
    if (failure_) return;
    clique_.vertices.assign(vertices.begin(), vertices.end());
    clique_.weight = weight;
    std::ranges::sort(clique_.vertices);
    try {
      if (json_) {
        add(fmt::format("{}\n    {}", started_ ? "," : kCliquesOpening,
                        json_object(clique_json(problem, clique_)).text));
      } else {
        add(vertex_list(problem.labels(), clique_.vertices) + "\n");
      }
      started_ = true;
    } catch (const std::exception&) {
      failure_ = std::current_exception();
      stop_requested() = true;
    }
  }

  void flush() {
    if (failure_) std::rethrow_exception(failure_);
    write_output(std::exchange(pending_, {}));
  }

  /// Leaves a JSON document open for more members.
  void finish() {
    flush();
    if (json_) write_output(fmt::format("{}\n  ],\n", started_ ? "" : kCliquesOpening));
  }

 private:
  /// Each write ends with a clique, and is small enough for a pipe to take whole or not at all.
  void add(const std::string& clique) {
    if (pending_.size() + clique.size() > PIPE_BUF) flush();
    pending_ += clique;
    if (to_terminal_) flush();
  }

  bool json_;
  bool to_terminal_ = isatty(STDOUT_FILENO) != 0;
  std::string pending_;
  bool started_ = false;
  Clique clique_;
  std::exception_ptr failure_;
};

}  // namespace mewc::cli
