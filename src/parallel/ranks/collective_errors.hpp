#pragma once

#include <functional>

#include "parallel/ranks/communicator.hpp"

namespace mewc {

/// Runs `body` on every rank, so that all return or all throw, and no message is left over.
///
/// A rank whose body throws rethrows that exception. On the others, the next receive or
/// collective call ends the body, and they throw an InputError or a std::runtime_error with the
/// same text. Bodies use the Communicator that they are given, and tags from 1.
void run_collectively(Communicator& ranks, const std::function<void(Communicator&)>& body);

}  // namespace mewc
