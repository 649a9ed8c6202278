#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "heuristics/core/method.hpp"

namespace mewc {

/// The single methods, in the order of the manual.
std::vector<MethodEntry> method_table();

/// Throws InputError if no method has this name.
MethodEntry find_method(std::string_view name);

/// The method's parameters: those of `given` that carry its name, and defaults for the rest.
Parameters parameters_of(const AlgorithmInfo& method,
                         const std::map<std::string, std::string>& given);

}  // namespace mewc
