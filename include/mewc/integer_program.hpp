#pragma once

#include <filesystem>
#include <string_view>
#include <vector>

#include "mewc/problem.hpp"

namespace mewc {

/// The format's name, and its extension.
inline constexpr std::string_view kIntegerProgramFormat = "lp";

/// Whether the name ends in .lp, packed or not.
bool names_integer_program(const std::filesystem::path& path);

/// Writes the problem for a MIP solver, in CPLEX LP format; "-" is standard output. Returns notes
/// on weights that such a solver may not take as they are meant. Throws InputError.
std::vector<Diagnostic> write_integer_program(const std::filesystem::path& path,
                                              const Problem& problem);

}  // namespace mewc
