#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "heuristics/core/serial_run.hpp"
#include "heuristics/method_table.hpp"
#include "search/incumbent.hpp"

namespace mewc::testing {

inline const std::vector<std::string> kTabuPhases{
    "moves", "penalties", "plateaus", "pushes", "edge-weighting", "size-pushes", "quasi-cliques"};

/// The best clique of a method of the table on one thread; without vertices if it found none.
inline Clique run_method(std::string_view name, const SearchGraph& graph, std::uint64_t iterations,
                         const std::map<std::string, std::string>& parameters = {},
                         std::uint64_t seed = 1) {
  const MethodEntry entry = find_method(name);
  Incumbent incumbent(graph.problem());
  CliqueState state(graph);
  SerialRun run(entry.make(graph, Parameters(entry.info.parameters, parameters)),
                {state, incumbent, name, [] { return false; }}, seed);
  while (run.iterations() < iterations && !run.finished()) run.step();
  return incumbent.cliques().empty() ? Clique{} : incumbent.cliques().front();
}

}  // namespace mewc::testing
