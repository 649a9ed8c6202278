// The commands. Each returns the exit status.
#pragma once

#include "cli/session.hpp"

namespace mewc::cli {

inline constexpr int kExitOrderly = 0;
inline constexpr int kExitFailure = 1;
inline constexpr int kExitBadInput = 2;

// On every rank.
int solve_command(const Session& session);
int enumerate_command(const Session& session);

// On rank 0 only.
int verify_command(const Session& session);
int info_command(const Session& session);
int convert_command(const Session& session);
int generate_command(const Session& session);

}  // namespace mewc::cli
