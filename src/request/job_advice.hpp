// From an estimate to a job for the scripts in jobs/.
#pragma once

#include "mewc/answer.hpp"

namespace mewc {

/// A job needs some minutes to start and to stop.
inline constexpr double kShortestJobSeconds = 600;

/// As a shell's command line has it, which is how a job gives its options.
std::string spelt_as_flag(const Setting& setting);

/// `setup_seconds` is what reading the graph took.
JobAdvice advise(const Request& request, const Answer& answer, double setup_seconds);

}  // namespace mewc
