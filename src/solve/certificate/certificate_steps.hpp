// Puts the steps of a certificate together, once the optimum is known.
//
// If the proofs of nodes make up a whole tree, that tree is written. Otherwise the colouring search
// has ended the run, and the checker will repeat it: the steps then only divide its work.
#pragma once

#include <functional>
#include <string_view>

#include "graph/wide.hpp"
#include "mewc/problem.hpp"
#include "solve/certificate/proof_log.hpp"

namespace mewc {

/// The steps show that no clique of an allowed size weighs more than `threshold`. A search is
/// divided by `levels` vertices, from 0 to 2.
void write_steps(const Problem& problem, WideWeight threshold, const ProofLog& log, int levels,
                 const std::function<void(std::string_view)>& write);

}  // namespace mewc
