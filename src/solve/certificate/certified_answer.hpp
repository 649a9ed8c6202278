#pragma once

#include "solve/call.hpp"

namespace mewc {

/// Collective. The exact search with Options::certificate. Before it starts, it throws InputError
/// for a problem or options that no certificate can cover.
void answer_certified(Call& call, Result& result);

}  // namespace mewc
