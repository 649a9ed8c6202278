// Every command and option, declared once. The parser, --help, the man page and the bash
// completion are all made from these tables.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "cli/options/request.hpp"

namespace mewc::cli {

struct CommandSpec {
  Command command;
  std::string_view name;
  /// As the usage line shows them; an optional one is in brackets.
  std::vector<std::string> operands;
  std::string_view summary;
  std::vector<std::string> examples;
};

struct OptionSpec {
  std::string name;
  /// What the help calls its value; empty for a flag.
  std::string_view value;
  std::string help;
  /// The commands that take it.
  unsigned commands = 0;
  /// Throws BadValue. Null for a parameter of a method or a generator, which the library checks.
  void (*apply)(Request&, const std::string& value) = nullptr;
  /// The values that it allows, if they can be listed.
  std::vector<std::string> choices{};
  char letter = 0;
};

struct OptionGroup {
  std::string title;
  std::vector<OptionSpec> options;
};

std::vector<CommandSpec> command_table();
std::vector<OptionGroup> option_table();
/// A group for each method, and for each kind of graph, whose title is "name: summary".
std::vector<OptionGroup> method_table();
std::vector<OptionGroup> generator_table();
/// The options of all three tables. A name may come more than once.
std::vector<OptionSpec> all_options();

}  // namespace mewc::cli
