// Checks a certificate against a graph. docs/certificate-format.md has the format, and the argument
// for each step.
#pragma once

#include <functional>
#include <string>

#include "problem.hpp"

namespace checker {

struct Settings {
  Rules rules;
  std::size_t threads = 1;
  /// Of the steps that take work, every `parts`-th is checked, from the `part`-th on.
  std::size_t part = 1;
  std::size_t parts = 1;
  /// Hears every few seconds how many bytes of the certificate have been read.
  std::function<void(std::size_t)> on_progress{};
  /// The vertex table, if there is one.
  std::istream* table = nullptr;
};

/// Returns the statement that it has checked. Throws a Rejection that names the line at fault, or
/// another exception if a file cannot be read.
std::string check(std::istream& graph, std::istream& certificate, const Settings& settings);

}  // namespace checker
