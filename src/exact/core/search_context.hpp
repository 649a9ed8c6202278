#pragma once

#include "mewc/options.hpp"
#include "mewc/problem.hpp"
#include "search/clique_sink.hpp"
#include "search/technique_log.hpp"

namespace mewc {

class Maximality;
class ProofSink;
class SharedLoops;
class TreeGrowth;
struct Tuning;

/// What a tree search is to deliver, of the cliques of an allowed size that pass the threshold.
struct SearchGoal {
  /// Choose branches by the pivot rule, not by a bound. Subtrees then carry `excluded`, so they
  /// cannot move between the two kinds of search.
  bool bron_kerbosch = false;
  /// Only cliques that are maximal in the graph. Without it, the Bron-Kerbosch search may still
  /// skip others when the problem is monotone.
  bool maximal_only = false;
  /// Count them in SearchCounters::cliques and offer none.
  bool count_only = false;
  /// One heaviest clique is enough, so a clique may be dropped for a strictly heavier one.
  bool heaviest_only = false;
  /// It may be dropped for an equally heavy one too. The checking mode forbids that.
  bool breaks_ties = false;
  /// Nothing may depend on the clock.
  bool repeatable = false;
  /// For a certificate: the relaxations hand it their proofs, and use nothing that it cannot state.
  ProofSink* proofs = nullptr;
};

/// What one thread's searches work with. All of it outlives them.
struct SearchContext {
  const Problem& problem;
  SearchGoal goal;
  /// A path that this processor has.
  Simd simd;
  const Tuning& tuning;
  const TreeGrowth& growth;
  /// Needed only for SearchGoal::maximal_only.
  const Maximality* maximality;
  CliqueSink& sink;
  TechniqueLog& log;
  /// Needed only for the semidefinite bound and the scheduler.
  SharedLoops* loops = nullptr;
};

}  // namespace mewc
